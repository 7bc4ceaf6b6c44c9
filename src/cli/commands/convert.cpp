#include "tools/convert.hpp"

#include "cli/parts_run.hpp"
#include "io/base/failure.hpp"

namespace unmatrix::cli {
namespace {

std::string describe_converted(const io::Contents& contents, const io::PartsHeader& header,
                               std::uint64_t count, io::Vectors /*found*/) {
  return fmt::format("rotations in the shape {} from {} to {}, {}",
                     io::to_text(contents.extent.final_shape(count)),
                     name(contents.rotations ? contents.rotations->form : Rotation::matrix),
                     name(header.options.rotation), name(header.precision));
}

Exit run_convert(const Arguments& given) {
  Arguments arguments = given;
  arguments.reading.keep_rotations = true;
  arguments.reading.labels = false;
  const tools::RotationConversion job(arguments.policy, arguments.target_form);
  return run_parts(arguments, {job, Outputs::unmarked, describe_converted});
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Write only the rotations of an input in another form",
          "Rotations, poses, matrices or animation, folders of them, or - for standard input",
          {"unmatrix convert wave.bvh --to 6d-columns -o features.npy",
           "unmatrix convert features.npy --from 6d-columns --to euler:ZXY:degrees --continuous",
           "unmatrix convert captures --to 6d-columns --merge -o features.npz"},
          {Takes::many_inputs, Takes::target_form, Takes::output, Takes::output_format,
           Takes::merging, Takes::continuity, Takes::noise, Takes::reading, Takes::space,
           Takes::backend, Takes::reproducible, Takes::threads},
          run_convert};
}

}  // namespace unmatrix::cli
