#include "cli/command.hpp"
#include "cli/destination.hpp"
#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/input_watch.hpp"
#include "io/formats.hpp"
#include "io/stream/library.hpp"
#include "tools/describe.hpp"
#include "tools/flag_counts.hpp"

namespace unmatrix::cli {
namespace {

/// One of the two inputs. A single matrix stands for as many as the other has.
class End {
 public:
  End(const io::File& file, const io::ReadOptions& options)
      : name_(file.name()), reader_(io::open_matrices(file, options)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const io::Extent& extent() const { return reader_.contents().extent; }
  [[nodiscard]] io::Precision precision() const { return reader_.contents().precision; }
  [[nodiscard]] io::Vectors vectors() const { return reader_.found_vectors(); }
  [[nodiscard]] bool single() const {
    return extent().counted && io::item_count(extent().shape) == 1;
  }

  /// The size of the next block.
  std::size_t advance() {
    reader_.read(block_);
    return block_.count;
  }

  template <class T>
  [[nodiscard]] Matrices<T> view(std::size_t count) const {
    const Matrices<T> packed = block_.view<T>();
    return Matrices<T>::strided(block_.numbers.as<T>().data(), count,
                                single() ? 0 : packed.stride(), packed.row_stride(),
                                packed.column_stride(), packed.layout());
  }

 private:
  std::string name_;
  io::MatrixReader reader_;
  io::MatrixBlock block_;
};

/// Both inputs are read in the finer precision. One that fits both conventions takes the other's.
std::pair<io::ReadOptions, io::ReadOptions> readings_of(const io::File& from, const io::File& to,
                                                        io::ReadOptions reading) {
  reading.labels = false;
  const io::ReadOptions quietly = reading.silenced();
  const io::Contents a = io::open_matrices(from, quietly).contents();
  const io::Contents b = io::open_matrices(to, quietly).contents();
  reading.precision = a.precision == b.precision ? a.precision : io::Precision::f64;
  const auto beside = [&](const io::Contents& own, const io::Contents& other) {
    io::ReadOptions settled = reading;
    if (own.vectors_guessed && !other.vectors_guessed) {
      settled.vectors = io::vectors_of(other.layout);
    }
    return settled;
  };
  return {beside(a, b), beside(b, a)};
}

/// The end whose shape the output has.
End& leader_of(End& from, End& to) {
  if (from.single() || to.single()) {
    const bool to_leads =
        !to.single() || (from.single() && to.extent().shape.size() > from.extent().shape.size());
    return to_leads ? to : from;
  }
  io::Shape a = from.extent().shape;
  io::Shape b = to.extent().shape;
  // An animation's frames are counted only as they are read.
  if (!from.extent().counted || !to.extent().counted) {
    a.front() = b.front() = std::max(a.front(), b.front());
  }
  if (a != b) {
    io::fail(
        "{} holds matrices in the shape {} and {} in {}; the shapes must be equal, or one a single "
        "matrix",
        from.name(), io::to_text(a), to.name(), io::to_text(b));
  }
  return from;
}

Exit run_interpolate(const Arguments& arguments) {
  const Conversion conversion = plan_joint_conversion(arguments);
  const io::InputWatch watch;
  const io::File from_file = io::open_input(arguments.inputs[0], arguments.reading);
  const io::File to_file = io::open_input(arguments.inputs[1], arguments.reading);
  const auto [from_reading, to_reading] = readings_of(from_file, to_file, arguments.reading);
  End from(from_file, from_reading);
  End to(to_file, to_reading);
  const io::Precision precision = from.precision();
  const io::Vectors vectors = arguments.reading.vectors.value_or(io::default_vectors);
  Options options = arguments.policy.options;
  options.mirror = arguments.policy.mirror_given ? options.mirror : Mirror::nearest;
  End& leader = leader_of(from, to);
  End& other = &leader == &from ? to : from;
  io::OutputFile output(conversion.output);
  const auto writer = io::create_matrix_writer(output, conversion.format, leader.extent(),
                                               precision, arguments.policy.options.threads);

  io::MatrixBlock out;
  out.layout = io::layout_4x4(vectors);
  std::vector<Status> status;
  tools::FlagCounts flags;
  if (other.single()) {
    other.advance();
  }
  do {
    out.count = leader.advance();
    if (!other.single() && other.advance() != out.count) {
      io::fail("{} and {} have different numbers of frames", from.name(), to.name());
    }
    out.numbers.resize(precision, 16 * out.count);
    status.resize(out.count);
    io::with_type(precision, [&](auto zero) {
      using T = decltype(zero);
      const auto at = static_cast<T>(arguments.at);
      io::expect_success(interpolate(from.view<T>(out.count), to.view<T>(out.count),
                                     Components<T>::aos(&at, 0), out.view<T>(), status.data(),
                                     options));
    });
    flags.add(status);
    writer->write(out);
    out.first += out.count;
  } while (out.count != 0);
  writer->finish();
  output.commit();

  tell(fmt::format(
      "{} to {}: {}, {}, {}, back end {}: {}", from.name(), to.name(),
      tools::describe_count(leader.extent().final_shape(out.first)), name(precision),
      tools::describe_vectors(vectors, from.vectors() == vectors ? to.vectors() : from.vectors()),
      tools::backend_name(options), flags.text()));
  return Exit::done;
}

}  // namespace

Command interpolate_command() {
  return {"interpolate",
          "Blend two arrays of matrices by their parts, as .npy or CSV",
          "FROM and TO: two inputs of one shape, or one of them a single matrix",
          {"unmatrix interpolate poses.npy later.npy --at 0.25 -o between.npy"},
          {Takes::two_inputs, Takes::fraction, Takes::output, Takes::mirror, Takes::reading,
           Takes::space, Takes::backend, Takes::reproducible, Takes::threads},
          run_interpolate};
}

}  // namespace unmatrix::cli
