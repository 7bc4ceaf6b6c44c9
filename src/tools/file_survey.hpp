// What many files hold, and which of them fit together.
#ifndef UNMATRIX_TOOLS_FILE_SURVEY_HPP
#define UNMATRIX_TOOLS_FILE_SURVEY_HPP

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/stream/matrix_reader.hpp"
#include "tools/input_files.hpp"
#include "tools/remarks.hpp"

namespace unmatrix::tools {

/// A file's io::Contents, without what it shares with its kind.
struct SurveyedFile {
  InputFile input;
  /// Its place among the inputs of the survey.
  std::size_t number = 0;
  const char* format = "";
  std::uint64_t bytes = 0;
  /// 0 if it does not say.
  std::uint64_t likely_frames = 0;
  io::Precision precision{};
  Layout layout{};
  bool vectors_guessed = false;
  bool has_scales = false;
  bool has_quadrants = false;
  std::vector<std::string> labels;
  /// At least one, each with its name in a dataset. Equal poses at rest are one object.
  std::vector<io::ClipName> clips;
  /// Frames a second as they are read, such as "120". Empty if it has no rate.
  std::string rate;
  /// Of a pipe, which can be read only once.
  std::optional<io::File> copy;
};

/// Files with the same joints or shape, the same unit and axes, and all or none with a clock.
struct FileKind {
  /// Of the first.
  io::Contents contents;
  /// Places in FileSurvey::files.
  std::vector<std::size_t> files;
};

struct FileSurvey {
  /// Those that hold matrices, in the order of the inputs.
  std::vector<SurveyedFile> files;
  /// The commonest first.
  std::vector<FileKind> kinds;
  /// Why each of the others cannot be read, unless it was passed over.
  std::vector<std::string> failures;
  /// What ReadOptions::depends_on was told.
  std::vector<std::string> dependencies;
};

/// Is given an input's number and its reader, on any thread. What it throws is that file's failure.
using Inspect = std::function<void(std::size_t number, io::MatrixReader& reader)>;

/// Opens each input in silence, on all of the threads that `reading` allows, and closes it again.
/// `remarks` hears of those that were found in a folder and hold something else.
FileSurvey survey_files(const std::vector<InputFile>& inputs, const io::ReadOptions& reading,
                        Remarks& remarks, const Inspect& inspect = {});

bool is_same_kind(const io::Contents& a, const io::Contents& b);

/// "31 joints", and with a `usual` kind that is another, the first thing in which it differs.
std::string describe_kind(const io::Contents& kind, const io::Contents& usual,
                          const io::ReadOptions& reading);

/// Four digits tell 29.97 from 30.
std::string describe_rate(double rate);

/// The paths of the files that have each rate, the commonest first.
std::vector<std::pair<std::string, std::vector<std::string>>> files_by_rate(
    const FileSurvey& survey);

}  // namespace unmatrix::tools

#endif
