// Every option of every command, as the manual lists them.
#ifndef UNMATRIX_CLI_OPTION_LIST_HPP
#define UNMATRIX_CLI_OPTION_LIST_HPP

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace unmatrix::cli {

/// A Markdown table, grouped by the commands that share options, made of the flags that --help
/// shows. A test holds docs/program.md to it.
std::string option_list(const std::vector<Command>& commands);

}  // namespace unmatrix::cli

#endif
