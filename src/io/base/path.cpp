#include "io/base/path.hpp"

#include <algorithm>
#include <vector>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

constexpr std::string_view separators = system::is_windows ? "/\\" : "/";

std::size_t start_of_name(std::string_view path) {
  return std::max(path.find_last_of(separators) + 1, drive_of(path).size());
}

std::vector<std::string> steps_of(std::string_view path) {
  const std::string rest = with_slashes(path.substr(drive_of(path).size()));
  std::vector<std::string> steps;
  for (const std::string_view step : split(rest, '/')) {
    if (!step.empty()) {
      steps.emplace_back(step);
    }
  }
  return steps;
}

}  // namespace

std::string_view drive_of(std::string_view path) {
  if (!system::is_windows || path.size() < 2) {
    return {};
  }
  if (!is_separator(path[0]) || !is_separator(path[1])) {
    return path.substr(0, is_letter(path[0]) && path[1] == ':' ? 2 : 0);
  }
  const bool long_share = lower_case(with_slashes(path.substr(0, 8))) == "//?/unc/";
  const std::size_t server_end = path.find_first_of(separators, long_share ? 8 : 2);
  return server_end == std::string_view::npos
             ? path
             : path.substr(0, path.find_first_of(separators, server_end + 1));
}

std::string file_name_of(std::string_view path) {
  return std::string(path.substr(start_of_name(path)));
}

std::string stem_of(std::string_view path) {
  const std::string name = file_name_of(path);
  const std::size_t dot = name.rfind('.');
  return name.substr(0, dot == 0 || name == ".." ? name.size() : dot);
}

std::string parent_of(std::string_view path) {
  return without_last_separators(path.substr(0, start_of_name(path)));
}

std::string folder_of(std::string_view path) {
  const std::string parent = parent_of(path);
  return parent.empty() ? "." : parent;
}

std::string without_last_separators(std::string_view path) {
  const std::size_t root = drive_of(path).size() + 1;
  while (path.size() > root && is_separator(path.back())) {
    path.remove_suffix(1);
  }
  return std::string(path);
}

std::string joined(std::string_view folder, std::string_view rest) {
  if (folder.empty() || !drive_of(rest).empty()) {
    return std::string(rest);
  }
  const bool from_root = !rest.empty() && is_separator(rest.front());
  std::string path(from_root ? drive_of(folder) : folder);
  // "C:" is the current folder of that drive, and "C:\" its root.
  const bool bare_drive = folder.size() == 2 && !drive_of(folder).empty();
  if (!from_root && !bare_drive && !is_separator(folder.back())) {
    path += '/';
  }
  path += rest;
  if (system::is_windows && folder.find('\\') != std::string_view::npos) {
    std::replace(path.begin(), path.end(), '/', '\\');
  }
  return path;
}

std::string with_slashes(std::string_view path) {
  std::string result(path);
  std::replace_if(result.begin(), result.end(), is_separator, '/');
  return result;
}

std::string relative_path(std::string_view path, std::string_view folder) {
  if (lower_case(drive_of(path)) != lower_case(drive_of(folder))) {
    return "";
  }
  const std::vector<std::string> to = steps_of(path);
  const std::vector<std::string> from = steps_of(folder);
  auto [down, up] = std::mismatch(to.begin(), to.end(), from.begin(), from.end());
  std::string way;
  for (; up != from.end(); ++up) {
    way += "../";
  }
  for (; down != to.end(); ++down) {
    way += *down + '/';
  }
  return way.empty() ? "." : without_last_separators(way);
}

}  // namespace unmatrix::io
