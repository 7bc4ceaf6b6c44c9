// An option of a command, apart from the parser that finds it among the words of a call.
#ifndef UNMATRIX_CLI_FLAGS_HPP
#define UNMATRIX_CLI_FLAGS_HPP

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace unmatrix::cli {

struct Flag {
  enum class Use { optional, required, repeatable };

  /// Such as "-o,--output".
  std::string names;
  /// Stands for the value in the help. Empty for a flag that takes none.
  std::string placeholder;
  std::string help;
  /// Is called for each value, or once with none. Throws for a wrong one.
  std::function<void(const std::string& value)> store;
  Use use = Use::optional;
  /// An earlier flag that it contradicts, if any.
  std::string excludes;
};

using Flags = std::vector<Flag>;

/// They store into `settings`, which is also that of `table`, and both must outlive them. The
/// inputs are no flags.
Flags flags_of(Takes takes, const tools::OptionTable& table, Settings& settings);

/// An io::Spelling, as a shell would take it: `--asset-root`, `--vectors row` or `--array '*'`.
std::string as_flag(std::string_view option, std::string_view value);

}  // namespace unmatrix::cli

#endif
