// Whether an output that exists is the one that a run would write.
#ifndef UNMATRIX_CLI_UP_TO_DATE_HPP
#define UNMATRIX_CLI_UP_TO_DATE_HPP

#include <map>
#include <string>

#include "io/base/output_file.hpp"
#include "io/stream/parts.hpp"
#include "tools/file_survey.hpp"

namespace unmatrix::cli {

/// Whether `output` is a file, and neither `input` nor a file that belongs to it has been written
/// since. A pipe is always new.
bool is_newer_than_input(const std::string& output, const std::string& input);

/// The same for all files of a survey, and all that they name.
bool is_newer_than_all(const std::string& output, const tools::FileSurvey& survey);

/// A file of parts as a run would write it.
struct PlannedParts {
  std::string path;
  std::string format;
  io::PartsHeader header;
  /// Settings::given.
  std::map<std::string, std::string> given;
};

/// Whether it is there, and was made with those options.
bool has_options(const PlannedParts& planned);

/// Commits it so that has_options() knows it again.
void commit_with_options(io::OutputFile& output, const PlannedParts& planned);

}  // namespace unmatrix::cli

#endif
