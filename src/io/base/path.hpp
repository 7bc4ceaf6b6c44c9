// The text of a path, in UTF-8. Nothing here looks at the disk.
#ifndef UNMATRIX_IO_BASE_PATH_HPP
#define UNMATRIX_IO_BASE_PATH_HPP

#include <string>
#include <string_view>

#include "io/base/system.hpp"

namespace unmatrix::io {

constexpr bool is_separator(char c) { return c == '/' || (system::is_windows && c == '\\'); }

/// On Windows the start that names a disk, such as `C:`, `\\server\share` or `\\?\C:`.
std::string_view drive_of(std::string_view path);

/// What follows the last separator, or the drive.
std::string file_name_of(std::string_view path);

/// The same without its last extension.
std::string stem_of(std::string_view path);

/// What comes before the file's name. Empty if nothing does.
std::string parent_of(std::string_view path);

/// The same, but "." if nothing does.
std::string folder_of(std::string_view path);

/// Without separators at its end, unless they are all that is left of a root.
std::string without_last_separators(std::string_view path);

/// `rest` within `folder`, unless it starts at a root or a drive of its own. It gets backslashes
/// where they separate the folder's names.
std::string joined(std::string_view folder, std::string_view rest);

/// With a slash for each separator.
std::string with_slashes(std::string_view path);

/// The way from `folder` to `path` with slashes, where both are real paths. Empty if there is none,
/// as between two drives.
std::string relative_path(std::string_view path, std::string_view folder);

}  // namespace unmatrix::io

#endif
