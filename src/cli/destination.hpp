// Decides where each input's result goes, before anything is written.
#ifndef UNMATRIX_CLI_DESTINATION_HPP
#define UNMATRIX_CLI_DESTINATION_HPP

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/dataset.hpp"

namespace unmatrix::cli {

struct Job {
  Input input;
  std::string output;
  /// The name of one of io::parts_formats().
  std::string format;
  /// The output goes into a tree of folders that may not be there yet.
  bool in_tree = false;
};

/// One job for each input. Where the output is a folder, it is made, and `walk.bvh` goes to
/// `walk.bvh.csv` in it: a name that does not depend on the other inputs. The files of a folder
/// keep their places in its tree. Throws if two named inputs would share an output, or an output is
/// one of the inputs.
std::vector<Job> plan_jobs(const Arguments& arguments);

void make_folder_for(const Job& job);

/// Throws if an output is one of the inputs.
void protect_inputs(const std::vector<std::string>& inputs,
                    const std::vector<std::string>& outputs);

/// One job for all inputs together. Throws if its output is a folder or one of them.
Job plan_joint_job(const Arguments& arguments);

}  // namespace unmatrix::cli

#endif
