#include "tools/remarks.hpp"

#include <algorithm>

#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

/// Up to so many files keep their own lines where those differ, and so many are named in a count.
constexpr std::size_t few = 3;

std::string pattern_of(std::string_view text) {
  std::string pattern;
  bool quoted = false;
  for (const char c : text) {
    quoted = quoted != (c == '"');
    if (!quoted && !io::is_digit(c) && c != '.') {
      pattern += c;
    }
  }
  return pattern;
}

}  // namespace

std::string first_few(const std::vector<std::string>& paths) {
  if (paths.size() <= few + 1) {
    return io::listed(paths);
  }
  std::vector<std::string> named(paths.begin(), paths.begin() + few);
  named.push_back(fmt::format("{} more", paths.size() - few));
  return io::listed(named);
}

void Remarks::add(const std::string& path, const FileNotes& notes) {
  for (const std::string& line : notes.lines) {
    const std::string text = line.substr(io::starts_with(line, path) ? path.size() : 0);
    const std::size_t place = notes.damaged
                                  ? groups_.size()
                                  : places_.emplace(pattern_of(text), groups_.size()).first->second;
    if (place == groups_.size()) {
      groups_.push_back({{}, {path}, text, false});
    }
    Group& group = groups_[place];
    if (group.paths.back() != path) {
      group.paths.push_back(path);
    }
    group.varies = group.varies || text != group.text;
    if (group.paths.size() <= few) {
      group.lines.push_back(line);
    }
  }
}

void Remarks::tell(const io::Notify& notify) {
  places_.clear();
  for (Group& group : std::exchange(groups_, {})) {
    if (group.paths.size() == 1 || (group.varies && group.paths.size() <= few)) {
      std::for_each(group.lines.begin(), group.lines.end(), notify);
      continue;
    }
    group.paths.erase(group.paths.begin());
    notify(fmt::format(
        "{} ({} in {}: {})", group.lines.front(), group.varies ? "likewise" : "the same",
        io::counted(group.paths.size(), "other file", "other files"), first_few(group.paths)));
  }
}

}  // namespace unmatrix::tools
