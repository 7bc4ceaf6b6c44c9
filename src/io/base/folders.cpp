#include "io/base/folders.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// The paths within `folder` whose name fits `pattern`.
std::vector<std::string> fitting_paths(const std::string& folder, const std::string& pattern) {
  std::vector<std::string> paths;
  if (!has_wildcards(pattern)) {
    const std::string path = joined(folder, pattern);
    if (system::facts_of(path).kind != system::Kind::absent) {
      paths.push_back(path);
    }
    return paths;
  }
  const std::string place = folder.empty() ? "." : folder;
  const std::u32string wanted = to_utf32(system::folded(pattern));
  system::Error error;
  for (const std::string& name : visible_names(place, error)) {
    if (matches(to_utf32(system::folded(name)), wanted)) {
      paths.push_back(joined(folder, name));
    }
  }
  if (error && leads_to_folder(place)) {
    fail("{}: cannot list the folder: {}", place, error.message());
  }
  return paths;
}

}  // namespace

bool leads_to_file(const std::string& path) {
  return system::facts_of(path).kind == system::Kind::file;
}

bool leads_to_folder(const std::string& path) {
  return system::facts_of(path).kind == system::Kind::folder;
}

bool same_folder(const std::string& a, const std::string& b) {
  const system::Facts first = system::facts_of(a);
  return first.kind == system::Kind::folder && first.identity == system::facts_of(b).identity;
}

std::vector<std::string> visible_names(const std::string& folder, system::Error& error) {
  std::vector<std::string> names = system::names_in(folder, error);
  const auto hidden = [](const std::string& name) { return starts_with(name, "."); };
  names.erase(std::remove_if(names.begin(), names.end(), hidden), names.end());
  std::sort(names.begin(), names.end());
  return names;
}

void make_folders(const std::string& path) {
  std::vector<std::string> missing{without_last_separators(path)};
  while (!file_name_of(missing.back()).empty() &&
         system::facts_of(folder_of(missing.back())).kind == system::Kind::absent) {
    missing.push_back(parent_of(missing.back()));
  }
  for (auto folder = missing.rbegin(); folder != missing.rend(); ++folder) {
    // Another thread or process may have been quicker.
    if (system::Error error = system::make_folder(*folder); error && !leads_to_folder(*folder)) {
      if (error == std::errc::file_exists) {
        error = std::make_error_code(std::errc::not_a_directory);
      }
      fail("{}: cannot make the folder: {}", path, error.message());
    }
  }
}

std::vector<std::string> paths_matching(const std::string& pattern) {
  std::string start = without_last_separators(pattern);
  std::vector<std::string> steps;
  for (; has_wildcards(start); start = parent_of(start)) {
    steps.push_back(file_name_of(start));
  }
  if (!pattern.empty() && is_separator(pattern.back())) {
    steps.emplace(steps.begin());
  }
  std::vector<std::string> paths{start};
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    std::vector<std::string> deeper;
    for (const std::string& folder : paths) {
      if (folder.empty() || leads_to_folder(folder)) {
        const std::vector<std::string> found = fitting_paths(folder, *step);
        deeper.insert(deeper.end(), found.begin(), found.end());
      }
    }
    paths = std::move(deeper);
  }
  return paths;
}

bool has_wildcards(const std::string& path) {
  return path.find_first_of("*?", drive_of(path).size()) != std::string::npos;
}

}  // namespace unmatrix::io
