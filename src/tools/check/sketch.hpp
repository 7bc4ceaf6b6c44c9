// The curves of an input, thinned out to what a picture shows. Its size is bounded.
#ifndef UNMATRIX_TOOLS_CHECK_SKETCH_HPP
#define UNMATRIX_TOOLS_CHECK_SKETCH_HPP

#include "io/stream/matrix_reader.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

struct SketchedCurve {
  /// A level says where a value lies, from 0 for `low` to `top_level` for `high`.
  static constexpr std::uint16_t top_level = 4094;
  /// The level of a column without a finite value.
  static constexpr std::uint16_t gap = 4095;

  /// NaN if it has no finite value.
  double low = 0;
  double high = 0;
  /// One for each column, or where a column has several frames its least and its greatest, so that
  /// no spike is lost. Empty for a constant.
  std::vector<std::uint16_t> levels;
};

struct SketchedNode {
  Named node;
  std::size_t depth = 0;
  /// The x, y and z of the translation, of Euler angles in degrees, and of the scale, and then the
  /// three shears. Empty if there was no room for them.
  std::vector<SketchedCurve> curves;
};

struct SketchedClip {
  /// Its name is empty in a file without clips.
  Named clip;
  std::uint64_t frames = 0;
  /// The first frame of each column.
  std::vector<Moment> columns;
  /// Those with findings and their causes, and as many others as there is room for. They are in the
  /// order of the file.
  std::vector<SketchedNode> nodes;
};

struct Sketch {
  /// How many the input has.
  std::size_t node_count = 0;
  std::size_t clip_count = 0;
  /// Where there is no room for all, those with findings are kept.
  std::vector<SketchedClip> clips;
};

/// Plays again what `reader` has read, whose clips have so many `frames`.
Sketch sketch_of(const io::MatrixReader& reader, const std::vector<std::uint64_t>& frames,
                 const std::vector<Finding>& findings, const Options& options);

}  // namespace unmatrix::tools

#endif
