// The files that a folder stands for.
#ifndef UNMATRIX_TOOLS_INPUT_FILES_HPP
#define UNMATRIX_TOOLS_INPUT_FILES_HPP

#include <string>
#include <vector>

#include "io/stream/read_options.hpp"

namespace unmatrix::tools {

struct InputFile {
  std::string path;
  /// What its output or its clip is named after: its file name, or its path within a folder.
  std::string name;
  /// It was found in a folder, and not named by the user.
  bool found = false;
  /// Why it cannot be listed, if it is a folder that cannot.
  std::string error;
  /// Its folder holds stored parts and nothing else.
  bool among_parts = false;
};

/// The files in the tree of `folder` that have the extension of a known format, in the order of
/// their names. Hidden entries and the folder `except` are left out. `reading` hears of the other
/// files, and of each folder that is listed. Throws if there is none.
std::vector<InputFile> files_in(const std::string& folder, const io::ReadOptions& reading,
                                const std::string& except = "");

/// Whether files of this extension are as likely to hold something other than matrices.
bool has_general_format(const std::string& path);

/// Throws its error if it has one, and io::NoMatrices for an output of decompose that was found in
/// a folder beside other inputs, from which it is most likely made.
void require_source(const InputFile& input);

}  // namespace unmatrix::tools

#endif
