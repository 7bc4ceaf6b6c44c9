// What a source with curves knows of a clip before it is played.
#ifndef UNMATRIX_IO_STREAM_CLIP_PLAN_HPP
#define UNMATRIX_IO_STREAM_CLIP_PLAN_HPP

#include <cstdint>
#include <functional>
#include <vector>

namespace unmatrix::io {

/// A time in seconds, on two clocks. The one is the other plus ClipPlan::origin, but a sum may
/// round to the wrong side of a step.
struct Moment {
  double in_clip = 0;
  double on_curves = 0;
  /// From here on, a joint that is scaled to 0 at rest shows how it is turned.
  bool unhidden = false;
};

struct ClipPlan {
  /// Those that the clip can move, rising. All others stay at rest.
  std::vector<std::size_t> joints;
  /// The frames that reading the clip would give.
  std::uint64_t frames = 0;
  std::function<Moment(std::uint64_t frame)> frame;
  /// Every time at which a curve has a key, rising, on the clock of the curves.
  std::vector<double> keys;
  double origin = 0;
};

}  // namespace unmatrix::io

#endif
