// What a path leads to, and what a folder holds.
#ifndef UNMATRIX_IO_BASE_FOLDERS_HPP
#define UNMATRIX_IO_BASE_FOLDERS_HPP

#include <string>
#include <vector>

#include "io/base/system.hpp"

namespace unmatrix::io {

/// Whether `path` leads to a regular file.
bool leads_to_file(const std::string& path);
bool leads_to_folder(const std::string& path);
bool same_folder(const std::string& a, const std::string& b);

/// The names in a folder that do not start with a dot, sorted by their bytes.
std::vector<std::string> visible_names(const std::string& folder, system::Error& error);

/// Makes a folder and those above it, as far as they are missing. Throws a Failure if it cannot.
void make_folders(const std::string& path);

/// The paths that fit a pattern, sorted, for where no shell looks for them. Within a name, * stands
/// for any characters and ? for one. Neither finds a name that starts with a dot.
std::vector<std::string> paths_matching(const std::string& pattern);
bool has_wildcards(const std::string& path);

}  // namespace unmatrix::io

#endif
