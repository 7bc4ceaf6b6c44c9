// What a caller chooses about reading, and how a reader speaks to that caller.
#ifndef UNMATRIX_IO_STREAM_READ_OPTIONS_HPP
#define UNMATRIX_IO_STREAM_READ_OPTIONS_HPP

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unmatrix/options.hpp>

#include "io/base/failure.hpp"
#include "io/stream/contents.hpp"

namespace unmatrix::io {

/// How the caller's users write an option, which is named as in tools/options/table.cpp. `value` is
/// empty where a message gives none.
using Spelling = std::string (*)(std::string_view option, std::string_view value);

/// The name of an option in C, C++ and Python.
std::string_view keyword_of(std::string_view option);

/// As a keyword argument: `array=`, `vectors='row'` or `fps=30`.
std::string as_keyword(std::string_view option, std::string_view value);

/// Whether a number may be a noise or a tolerance: it is finite, and 0 or more.
bool is_allowance(double size);

/// Seconds on a clip's clock, with both ends. An end that is empty is the clip's own.
struct TimeRange {
  std::optional<double> start;
  std::optional<double> end;
};

/// Where a scene has its frames if no rate is given.
enum class Frames {
  /// At the rate that the file was made for, or where it gives none as for `keys`.
  native,
  /// At each time at which a curve has a key.
  keys,
  /// At the two ends of the clip or the range, for a caller that follows the curves by a ClipPlan.
  ends,
};

struct ReadOptions {
  /// Empty: find out from bare matrices, and build any others for default_vectors.
  std::optional<Vectors> vectors;
  /// Empty: the file's own.
  std::optional<Precision> precision;
  Space space = Space::local;
  /// The form of the rotations that an array or a table holds in place of matrices.
  /// Rotation::matrix says that they are matrices, of any shape and whatever they look like. Empty:
  /// find out.
  std::optional<RotationFormat> from;
  /// Which array of an NPZ or JSON file, and which columns of a table or of an array's last axis.
  /// Empty: find out.
  std::string array;
  std::string columns;
  /// The array or the three columns that go with a rotation, or "none". Empty: find out.
  std::string position;
  /// A folder is one input, with a frame for each of its files.
  bool stack = false;
  /// A clip's name or number, or "all". Empty: the first, or with `all_clips` every one.
  std::string clip;
  bool all_clips = false;
  /// Empty: as `frames` says.
  std::optional<double> fps;
  Frames frames = Frames::native;
  /// The caller reads no frame of a scene, so a clip may be of any length.
  bool outline_only = false;
  /// Empty: all of each clip. It does not end before it starts.
  std::optional<TimeRange> range;
  /// The names of the joints to keep, or patterns for them. Empty: all.
  std::vector<std::string> joints;
  /// The path of the file on whose skeleton the poses are put. Empty: none.
  std::string skeleton;
  /// What that file holds. open_matrices() finds it.
  std::shared_ptr<const Contents> rig;
  /// Otherwise an output of decompose is refused as NoMatrices, as among the files of a stack.
  bool stored_parts = true;
  /// Empty: add where replacing would collapse most bones.
  std::optional<Offsets> offsets;
  /// For MatrixReader::allow_noise(). Empty: the input's own rounding.
  std::optional<double> noise;
  /// The folder under which a glTF file may name other files. Empty: its own.
  std::string asset_root;
  /// Empty: the file's own.
  std::optional<NewAxes> axes;
  /// Multiplies lengths, after an engine's unit if the file declares one. It is above 0.
  std::optional<double> length_scale;
  /// Fill Contents::original, which holds files open for as long as a copy of it lives.
  bool keep_original = false;
  /// Fill ClipPlan::morphs, and count their keys for the length of a clip.
  bool keep_morphs = false;
  /// Leave rotations in their form, as Contents::rotations says, and make no matrices of them.
  bool keep_rotations = false;
  /// Without this the fields beside the matrices are not read, and never shorten a block.
  bool labels = true;
  /// The most threads that parse a text, or 0 for default_threads().
  int threads = 1;
  /// Is told what a file holds before anything is chosen from it, which may yet fail.
  std::function<void(const Facts&)> survey = [](const Facts& /*facts*/) {};
  /// Is told the path of each file that is read on behalf of the input, such as a buffer of glTF.
  /// It may be told a path more than once.
  std::function<void(const std::string&)> depends_on = [](const std::string& /*path*/) {};
  Notify notify = [](const std::string& /*line*/) {};
  Spelling spelling = as_keyword;

  /// Whether other axes or lengths were asked for, which may turn out to be the file's own.
  [[nodiscard]] bool converts() const { return axes || length_scale; }

  /// For a message.
  [[nodiscard]] std::string spell(std::string_view option, std::string_view value = {}) const {
    return spelling(option, value);
  }

  /// For reading a file again, without saying everything twice.
  [[nodiscard]] ReadOptions silenced() const;
};

}  // namespace unmatrix::io

#endif
