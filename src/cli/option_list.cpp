#include "cli/option_list.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "cli/flags.hpp"
#include "io/base/failure.hpp"

namespace unmatrix::cli {
namespace {

/// The commands that take a set of options, or if they are nearly all, those that do not.
std::string takers_of(Takes takes, const std::vector<Command>& commands) {
  std::vector<const char*> with;
  std::vector<const char*> without;
  for (const Command& command : commands) {
    const bool has = std::count(command.takes.begin(), command.takes.end(), takes) > 0;
    (has ? with : without).push_back(command.name);
  }
  return without.size() <= 2 ? fmt::format("all but {}", fmt::join(without, ", "))
                             : fmt::format("{}", fmt::join(with, ", "));
}

struct Section {
  std::string takers;
  std::string rows;
};

}  // namespace

std::string option_list(const std::vector<Command>& commands) {
  Settings unused;
  const tools::OptionTable options = tools::option_table(unused);
  std::vector<Takes> listed;
  std::vector<Section> sections;
  for (const Command& command : commands) {
    for (const Takes takes : command.takes) {
      if (std::count(listed.begin(), listed.end(), takes) > 0) {
        continue;
      }
      listed.push_back(takes);
      const std::string takers = takers_of(takes, commands);
      for (const Flag& flag : flags_of(takes, options, unused)) {
        auto section = std::find_if(sections.begin(), sections.end(),
                                    [&](const Section& each) { return each.takers == takers; });
        if (section == sections.end()) {
          section = sections.insert(section, {takers, ""});
        }
        section->rows +=
            fmt::format("| `{}{}{}` | {} |\n", flag.names, flag.placeholder.empty() ? "" : " ",
                        flag.placeholder, flag.help);
      }
    }
  }
  std::string text = "| Option | Meaning |\n|---|---|\n";
  for (const Section& section : sections) {
    text += fmt::format("| **For {}** | |\n{}", section.takers, section.rows);
  }
  return text;
}

}  // namespace unmatrix::cli
