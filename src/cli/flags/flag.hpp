// An option of a command, apart from the parser that finds it among the words of a call.
#ifndef UNMATRIX_CLI_FLAGS_FLAG_HPP
#define UNMATRIX_CLI_FLAGS_FLAG_HPP

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "io/base/failure.hpp"
#include "io/base/text.hpp"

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

/// `parse` turns the value into an optional, which is empty for a wrong value.
template <class Target, class Parse>
Flag value_flag(const std::string& names, const std::string& placeholder, const std::string& help,
                Target& target, Parse parse, Flag::Use use = Flag::Use::optional) {
  const auto store = [names, help, parse, &target](const std::string& text) {
    const auto value = parse(text);
    if (!value) {
      io::fail("{} cannot be {}. {}", names, io::excerpt(text), help);
    }
    target = *value;
  };
  return {names, placeholder, help, store, use, ""};
}

/// A flag without a value, which sets `target` to `state`.
template <class Target>
Flag switch_flag(const std::string& names, const std::string& help, Target& target,
                 bool state = true, const std::string& excludes = "") {
  const auto store = [&target, state](const std::string& /*none*/) { target = state; };
  return {names, "", help, store, Flag::Use::optional, excludes};
}

/// A parser for the names of `values`.
template <class Values>
auto one_of(const Values& values) {
  return [values](const std::string& text) { return io::parse_name(text, values); };
}

std::optional<std::string> parse_path(const std::string& text);
std::optional<double> parse_finite(const std::string& text);
std::optional<double> parse_positive(const std::string& text);

/// They store into `settings`, which must outlive them. The inputs are no flags.
Flags flags_of(Takes takes, Settings& settings);

/// The larger sets, each in a file of its own.
Flags reading_flags(io::ReadOptions& reading);
Flags space_flags(io::ReadOptions& reading);
Flags gate_flags(Settings& settings);
Flags baking_flags(Settings& settings);

/// An io::Spelling, as a shell would take it: `--asset-root`, `--vectors row` or `--array '*'`.
std::string as_flag(io::Option option, std::string_view value);

}  // namespace unmatrix::cli

#endif
