// What the player needs to know of a scene, however its format works out a pose.
#ifndef UNMATRIX_IO_SCENE_OUTLINE_HPP
#define UNMATRIX_IO_SCENE_OUTLINE_HPP

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/scene/curve.hpp"
#include "io/stream/contents.hpp"
#include "io/stream/morph_curve.hpp"

namespace unmatrix::io {

/// From a time to one that is not earlier, in seconds.
using Span = std::pair<double, double>;

inline Span hull(const Span& a, const Span& b) {
  return {std::min(a.first, b.first), std::max(a.second, b.second)};
}

/// The keys of a curve that may repeat them.
struct Cycle {
  Series times;
  Extrapolation before;
  Extrapolation after;
};

struct ClipOutline {
  std::string name;
  /// The times of each curve's keys. Curves with the same times should share them.
  std::vector<Series> key_times;
  /// The part of the curves' time that it plays. Empty: from the first key to the last.
  std::optional<Span> span;
  /// The span that the file declares, where most of the motion lies outside it.
  std::optional<Span> overruled_span;
  /// The frames a second that its author saw. Empty: its frames are its keys.
  std::optional<double> frame_rate;
  /// Where its frames are its keys, so are the repeats of these.
  std::vector<Cycle> cycles;
  /// Its times are whole ticks of a fine clock, and not rounded to floats.
  bool exact_times = false;
  /// Nothing in it moves, so it is read only if it is named. Such clips come last.
  bool idle = false;
  /// Motion of nodes that it holds and is not read, or not read faithfully.
  std::vector<std::string> warnings;
  /// Animation that is not read and would move no node, and other notes that are no fault.
  std::vector<std::string> asides;
  std::vector<MorphCurve> morphs;

  /// From the first of `key_times` to the last, if there are any.
  [[nodiscard]] std::optional<Span> keyed_span() const;
};

struct SceneOutline {
  Skeleton skeleton;
  UnitAndAxes unit_and_axes;
  /// The format stores its keys as floats, whose rounding the matrices no longer show.
  bool has_float_keys = false;
  std::optional<double> frame_rate;
  Facts facts;
  std::vector<std::string> warnings;
  /// As the warnings and the asides of a clip.
  std::vector<std::string> unread;
  std::vector<std::string> asides;
  std::shared_ptr<Original> original;

  /// One without a name gets its number, and none is a bone yet. Throws, naming `file`, beyond a
  /// limit.
  void add_joint(std::string_view name, std::int32_t parent, const std::string& file);
};

/// Adds `warning` unless it is there already.
void warn_once(std::vector<std::string>& warnings, std::string warning);

}  // namespace unmatrix::io

#endif
