// What a command is, and what it is given.
#ifndef UNMATRIX_CLI_COMMAND_HPP
#define UNMATRIX_CLI_COMMAND_HPP

#include <map>
#include <string>
#include <vector>

#include "tools/file_ledger.hpp"
#include "tools/options/table.hpp"

namespace unmatrix::cli {

enum class Exit { done = 0, finding = 1, failure = 2 };

/// The reports of check. A path that is empty was not given.
struct Checking {
  bool json = false;
  std::string junit;
  std::string html;
};

/// The options of a call, with those that only the program has.
struct Settings : tools::Settings {
  /// "-" is standard output.
  std::string output = "-";
  /// Empty: go by the output's extension.
  std::string format;
  /// The stored parts that verify is to check.
  std::string parts;
  /// The names of the parts that compose is to leave out.
  std::vector<std::string> dropped;
  /// The names of the parts that decompose is to write, as given. Empty: all.
  std::vector<std::string> kept;
  /// What convert is to write.
  RotationFormat target_form;
  /// Where interpolate is to blend.
  double at = 0;
  bool skip_existing = false;
  bool merge = false;
  bool world_positions = false;
  /// The options for reading and for the engine that may change a number, by name.
  std::map<std::string, std::string> given;
  Checking checking;
  /// For check and bake. Empty: none.
  std::string depfile;
};

struct Arguments : Settings {
  std::vector<std::string> inputs;
  /// The one of the whole call, which `reading` reports to.
  tools::FileLedger* ledger = nullptr;
};

/// The sets of options that commands share.
enum class Takes {
  one_input,
  optional_input,
  many_inputs,
  two_inputs,
  output,
  output_format,
  resuming,
  merging,
  world_positions,
  reading,
  space,
  rotation,
  target_form,
  tolerance,
  gate,
  page,
  baking,
  depfile,
  mirror,
  continuity,
  noise,
  keep,
  drop,
  side,
  fraction,
  backend,
  reproducible,
  threads,
  stored_parts,
};

struct Command {
  const char* name;
  const char* summary;
  /// What INPUT is.
  const char* input;
  /// Calls to show in the help, a line each.
  std::vector<const char*> examples;
  std::vector<Takes> takes;
  /// Throws io::Failure for what ends with Exit::failure.
  Exit (*run)(const Arguments& arguments);
};

Command decompose_command();
Command compose_command();
Command convert_command();
Command interpolate_command();
Command check_command();
Command view_command();
Command bake_command();
Command verify_command();
Command info_command();

/// Parses the words of a call and runs the one of `commands` that it names.
Exit run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace unmatrix::cli

#endif
