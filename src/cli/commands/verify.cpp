#include "tools/verify/verify.hpp"

#include "cli/command.hpp"
#include "cli/report.hpp"
#include "io/base/input_watch.hpp"
#include "io/formats.hpp"
#include "tools/describe.hpp"

namespace unmatrix::cli {
namespace {

/// Parts for column vectors may be those of matrices that were found to be for row vectors.
io::Vectors vectors_of_input(const io::File& input, const io::ReadOptions& reading,
                             io::Vectors stored) {
  if (stored == io::Vectors::row) {
    return stored;
  }
  try {
    return io::open_matrices(input, reading.silenced()).found_vectors();
  } catch (const io::Failure&) {
    return stored;
  }
}

Exit run_verify(const Arguments& arguments) {
  const io::InputWatch watch;
  io::ReadOptions reading = arguments.reading;
  std::unique_ptr<io::PartsReader> stored;
  if (!arguments.parts.empty()) {
    stored = io::open_parts(io::File::open(arguments.parts));
    reading.precision = stored->header().precision;
  } else if (reading.noise) {
    tell("--noise changes nothing without --parts");
  }
  const io::File input = io::open_input(arguments.inputs.front(), reading);
  if (stored) {
    reading.vectors = vectors_of_input(input, reading, stored->header().vectors);
  }
  io::MatrixReader reader = io::open_matrices(input, reading);
  const std::vector<tools::Record> records =
      stored ? std::vector{tools::verify_stored(reader, *stored, arguments.parts,
                                                arguments.policy.options)}
             : tools::verify_backends(reader, arguments.policy.options);
  io::InputWatch::require_unchanged();

  const io::Contents& contents = reader.contents();
  bool holds = true;
  for (const tools::Record& record : records) {
    for (const std::string& line : record.lines(contents)) {
      print(line);
    }
    holds = holds && record.holds();
  }
  tell(fmt::format("{}: {}, {}: the contract {}", input.name(),
                   tools::describe_count(contents, reader.count()), name(contents.precision),
                   holds ? "holds" : "is broken"));
  return holds ? Exit::done : Exit::finding;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Check every back end against the reference and the accuracy contract",
          "Matrices or an animation, or - for standard input",
          {"unmatrix verify wave.bvh", "unmatrix verify poses.npy --rotation euler --order zxz",
           "unmatrix verify wave.bvh --space world --parts wave.npz"},
          {Takes::one_input, Takes::stored_parts, Takes::rotation, Takes::tolerance, Takes::mirror,
           Takes::noise, Takes::reading, Takes::space, Takes::reproducible, Takes::threads},
          run_verify};
}

}  // namespace unmatrix::cli
