// The curves of an input, thinned out to what a page has room for.
#ifndef UNMATRIX_TOOLS_CHECK_SKETCH_HPP
#define UNMATRIX_TOOLS_CHECK_SKETCH_HPP

#include "io/stream/matrix_reader.hpp"
#include "tools/check/findings.hpp"
#include "tools/check/packed_curve.hpp"

namespace unmatrix::tools {

struct SketchedNode {
  Named node;
  std::int32_t parent = -1;
  bool is_bone = true;
  std::vector<std::array<double, 3>> end_sites;
  /// The x, y and z of the translation, the three angles in degrees, the three scales and the three
  /// shears. Then the three scales that its author gave it, if the file has them.
  std::vector<PackedCurve> curves;
};

struct SketchedClip {
  /// Its name is empty in a file without clips.
  Named clip;
  std::uint64_t frames = 0;
  /// The curves have every frame at this distance, and all around findings.
  std::uint64_t stride = 1;
  /// Their members of Moment. The text of one that they lack is empty.
  PackedCurve sampled_frames;
  PackedCurve seconds;
  PackedCurve source_frames;
  /// Those with findings, their causes, and as many others as there is room for, with their
  /// ancestors. They are in the order of the file.
  std::vector<SketchedNode> nodes;
};

struct Sketch {
  /// How many the input has.
  std::size_t node_count = 0;
  std::size_t clip_count = 0;
  /// Of the curves.
  io::Space space = io::Space::local;
  EulerOrder order = EulerOrder::xyz;
  std::optional<io::UnitAndAxes> unit_and_axes;
  /// Where there is no room for all, those with findings are kept.
  std::vector<SketchedClip> clips;
};

/// Plays again what `reader` has read, whose clips have so many `frames`. The curves take about
/// `room` bytes at most.
Sketch sketch_of(const io::MatrixReader& reader, const std::vector<std::uint64_t>& frames,
                 const std::vector<Finding>& findings, const Options& options, std::size_t room);

}  // namespace unmatrix::tools

#endif
