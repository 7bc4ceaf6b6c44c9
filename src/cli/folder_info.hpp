// What info says of a folder.
#ifndef UNMATRIX_CLI_FOLDER_INFO_HPP
#define UNMATRIX_CLI_FOLDER_INFO_HPP

#include "cli/command.hpp"

namespace unmatrix::cli {

/// Prints the formats, durations, frame rates and skeletons of its clips, as a merge would take
/// them. Files that cannot be read are listed at the end.
Exit describe_folder(const Arguments& arguments);

}  // namespace unmatrix::cli

#endif
