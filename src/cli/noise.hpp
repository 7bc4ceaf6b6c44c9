// What the commands that may be continuous say about noise.
#ifndef UNMATRIX_CLI_NOISE_HPP
#define UNMATRIX_CLI_NOISE_HPP

#include <string>

#include "cli/command.hpp"
#include "tools/describe.hpp"

namespace unmatrix::cli {

/// The end of a summary line, which is mostly empty.
inline std::string remark_on_noise(std::uint64_t jumps, const io::Contents& contents,
                                   const Settings& settings) {
  return jumps == 0 ? "" : "; " + tools::describe_noise_jumps(jumps, contents, settings.reading);
}

}  // namespace unmatrix::cli

#endif
