// The files that the inputs of a call stand for.
#ifndef UNMATRIX_CLI_DATASET_HPP
#define UNMATRIX_CLI_DATASET_HPP

#include <string>
#include <vector>

#include "tools/depfile.hpp"

namespace unmatrix::cli {

struct Input {
  std::string path;
  /// What its output is named after: its file name, or its path within a folder.
  std::string name;
  /// It was found in a folder, and not named by the user.
  bool found = false;
  /// Why it cannot be listed, if it is a folder that cannot.
  std::string error;
};

bool is_folder(const std::string& path);

/// Replaces each folder by the files in its tree that have the extension of a known format, in the
/// order of their names. Hidden entries and the folder `except` are left out. Throws for a folder
/// without any. With `stack`, folders stay as they are. The inputs, and every folder that was
/// listed, are added to `dependencies`.
std::vector<Input> list_inputs(const std::vector<std::string>& paths, bool stack,
                               const std::string& except = "",
                               tools::Dependencies* dependencies = nullptr);

}  // namespace unmatrix::cli

#endif
