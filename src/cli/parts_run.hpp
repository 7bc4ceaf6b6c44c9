// What decompose and convert do with their inputs: one file, an output for each of many, or a
// merge.
#ifndef UNMATRIX_CLI_PARTS_RUN_HPP
#define UNMATRIX_CLI_PARTS_RUN_HPP

#include <string>

#include "cli/destination.hpp"
#include "tools/parts_job.hpp"

namespace unmatrix::cli {

struct PartsCommand {
  const tools::PartsJob& job;
  /// If they are unmarked, an NPY holds only the rotations, and so does a CSV that is no merge.
  Outputs outputs;
  /// The start of the closing line, for `count` matrices that were `found` for such vectors.
  std::string (*describe)(const io::Contents& contents, const io::PartsHeader& header,
                          std::uint64_t count, io::Vectors found);
};

Exit run_parts(const Arguments& arguments, const PartsCommand& command);

}  // namespace unmatrix::cli

#endif
