// The files that the inputs of a call stand for.
#ifndef UNMATRIX_CLI_DATASET_HPP
#define UNMATRIX_CLI_DATASET_HPP

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "tools/input_files.hpp"

namespace unmatrix::cli {

using Input = tools::InputFile;

bool is_folder(const std::string& path);

/// Replaces each folder by its tools::files_in(). With --stack, folders stay as they are.
std::vector<Input> list_inputs(const Arguments& arguments, const std::string& except = "");

/// Whether `input` was found in a folder only because the call has `path` there for another
/// purpose.
bool is_found_as(const Input& input, const std::string& path);

/// The same for an output, which an earlier run may have left there. A link of another name to one
/// of the inputs is not that.
bool is_earlier_output(const Input& input, const std::string& output);

}  // namespace unmatrix::cli

#endif
