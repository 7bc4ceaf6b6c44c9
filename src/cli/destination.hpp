// Decides where each input's result goes, before anything is written. Each plan enters its outputs
// and inputs in the ledger, and so throws if one would replace the other.
#ifndef UNMATRIX_CLI_DESTINATION_HPP
#define UNMATRIX_CLI_DESTINATION_HPP

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/dataset.hpp"

namespace unmatrix::cli {

struct Conversion {
  Input input;
  std::string output;
  /// The name of the output's format.
  std::string format;
};

/// Stored parts can be told from a user's own file that has the name of an output. Others cannot.
enum class Outputs { parts, unmarked };

struct MergePlan {
  std::vector<Input> inputs;
  std::string output;
  std::string format;
};

/// Whether the inputs are, or stand for, several files.
bool has_many_inputs(const Arguments& arguments);

/// Whether `output` can only be a folder.
bool names_folder(const std::string& output);

/// Makes the output a folder, in which `walk.bvh` goes to `walk.bvh.FORMAT`: a name that does not
/// depend on the other inputs. The files of a folder keep their places in its tree. Throws if two
/// named inputs would share an output.
std::vector<Conversion> plan_folder(const Arguments& arguments, const std::string& format,
                                    Outputs kind = Outputs::unmarked);

/// One conversion to CSV, NPY or NPZ for each input, into a file or as above.
std::vector<Conversion> plan_conversions(const Arguments& arguments, Outputs kind = Outputs::parts);

/// All inputs into one such file. An earlier one that lies among them is left out.
MergePlan plan_merge(const Arguments& arguments);

/// What a message calls them together.
std::string name_of_inputs(const Arguments& arguments);

std::vector<Input> inputs_of(const std::vector<Conversion>& conversions);

/// An input that was found in a folder goes into a tree that may not be there yet.
void make_folder_for(const Conversion& conversion);

/// One conversion for all inputs together. Throws if its output is a folder.
Conversion plan_joint_conversion(const Arguments& arguments);

}  // namespace unmatrix::cli

#endif
