#include "cli/parts_run.hpp"
#include "io/base/failure.hpp"
#include "tools/describe.hpp"
#include "tools/write_parts.hpp"

namespace unmatrix::cli {
namespace {

std::string describe_decomposed(const io::Contents& contents, const io::PartsHeader& header,
                                std::uint64_t count, io::Vectors found) {
  return fmt::format(
      "{}, {}, {}{}", tools::describe_count(contents, count), io::name(header.precision),
      tools::describe_vectors(header.vectors, found),
      contents.unit_and_axes ? ", " + tools::describe_unit_and_axes(*contents.unit_and_axes) : "");
}

Exit run_decompose(const Arguments& arguments) {
  const tools::Decomposition job(arguments.policy, arguments.world_positions);
  return run_parts(arguments, {job, Outputs::parts, describe_decomposed});
}

}  // namespace

Command decompose_command() {
  return {"decompose",
          "Take matrices or an animation apart",
          "Files of matrices or animation, folders of them, or - for standard input",
          {"unmatrix decompose wave.bvh --space world -o wave.npz",
           "unmatrix decompose wave.bvh --rotation euler --order ZXY --degrees",
           "unmatrix decompose wave.bvh --keep translation,rotation -o poses.npz",
           "unmatrix decompose poses.npy --vectors column -o poses.csv",
           "unmatrix decompose poses.npy --continuous --mirror nearest --method polar -o poses.npz",
           "unmatrix decompose clips -o parts --format npz --skip-existing",
           "unmatrix decompose captures --merge --fps 30 --world-positions -o set.npz"},
          {Takes::many_inputs, Takes::output, Takes::output_format, Takes::resuming, Takes::merging,
           Takes::keep, Takes::world_positions, Takes::rotation, Takes::tolerance, Takes::mirror,
           Takes::continuity, Takes::noise, Takes::reading, Takes::space, Takes::backend,
           Takes::reproducible, Takes::threads},
          run_decompose};
}

}  // namespace unmatrix::cli
