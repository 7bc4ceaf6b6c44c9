// What is known of an input before its matrices are read.
#ifndef UNMATRIX_IO_STREAM_CONTENTS_HPP
#define UNMATRIX_IO_STREAM_CONTENTS_HPP

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unmatrix/options.hpp>
#include <utility>
#include <vector>

#include "io/stream/basis_change.hpp"
#include "io/stream/conventions.hpp"
#include "io/stream/numbers.hpp"
#include "io/stream/shape.hpp"
#include "io/stream/skeleton.hpp"
#include "io/stream/unit_and_axes.hpp"

namespace unmatrix::io {

struct ClipName {
  std::string name;
  /// Among all clips of the file.
  std::size_t number = 0;
  /// Where its own clock starts on the file's, in seconds.
  double origin = 0;
  /// Only where the clips come from several files, which need not agree on these.
  std::shared_ptr<const RestPose> rest = nullptr;
  std::optional<double> frame_time = std::nullopt;
};

/// A warning of animation that a file holds, and that is not read or not read faithfully.
struct Unread {
  /// Its place in Contents::clips. Empty: it is about the whole file.
  std::optional<std::size_t> clip;
  std::string text;
  /// The matrices may be wrong without it. Otherwise it is about something else, such as a light.
  bool moves_nodes = true;
};

/// Labelled details of a file, for people.
using Facts = std::vector<std::pair<std::string, std::string>>;

/// A file as its own format sees it, for a writer that keeps more of it than the matrices.
struct Original {
  virtual ~Original() = default;

  /// What still holds of it in other axes and lengths, or null.
  [[nodiscard]] virtual std::shared_ptr<Original> changed(const BasisChange& /*change*/) const {
    return nullptr;
  }
};

class RoundingFinder;

/// A clip is its poses, which come in blocks, with the skeleton and the clock that stand here.
struct Contents {
  Extent extent;
  /// Where the extent is not counted, a guess at its frames that the input has room for, or 0.
  std::uint64_t likely_frames = 0;
  Precision precision = Precision::f64;
  Layout layout = Layout::row_4x4;
  /// The data fits both conventions, and the layout's is only the default.
  bool vectors_guessed = false;
  /// Only with ReadOptions::keep_rotations: the blocks hold such rotations, and no matrices.
  std::optional<RotationFormat> rotations;
  /// From a source whose matrices do not show the rounding of the numbers that they are made of. It
  /// shows those to the finder as it reads, unless it knows the answer.
  std::shared_ptr<RoundingFinder> rounding;
  /// What MatrixReader::allow_noise() has settled.
  std::optional<double> noise;
  /// The blocks have scales.
  bool has_scales = false;
  /// They have BlockPlace::quadrants.
  bool has_quadrants = false;
  /// An animation has one, and its extent is (frames, joints).
  std::optional<Skeleton> skeleton;
  /// It has a clock, so the blocks have a time for each frame. Joints need not have one, and a
  /// table of one track may.
  bool timed = false;
  /// The clips that are read, one after another. Empty for a file without clips.
  std::vector<ClipName> clips;
  /// A scene without animation, whose one frame is its rest pose.
  bool still = false;
  /// The frames a second that a scene was made for, where it says.
  std::optional<double> frame_rate;
  /// The seconds between the frames of a file that stores whole frames, whichever of them are read.
  /// It is as the file has it, which EvenClock takes for what it means.
  std::optional<double> frame_time;
  /// Only in ReadOptions::rig: it is a model's own file, and no animation.
  bool is_model = false;
  /// Only in ReadOptions::rig, of a BVH: the translation of each joint in the first frame.
  std::vector<std::array<double, 3>> first_places;
  std::vector<Unread> unread;
  /// For a format that shows only at its end that it is cut short, which its source then says here.
  /// Empty until then, and for a whole file.
  std::shared_ptr<const std::string> shortfall;
  std::optional<UnitAndAxes> unit_and_axes;
  /// The names of the fields that stand beside each matrix of a table, such as a time.
  std::vector<std::string> labels;
  Facts facts;
  /// Null unless it was asked for, and for a format that has no such writer.
  std::shared_ptr<Original> original;

  /// Where the clips have their own pose at rest and frame time, those of the first count for all.
  void take_from_first_clip() {
    if (!clips.empty() && clips.front().frame_time) {
      frame_time = clips.front().frame_time;
    }
    if (!clips.empty() && clips.front().rest && skeleton) {
      skeleton->rest = clips.front().rest;
    }
  }
};

/// A guess for Contents::likely_frames from what a text file of `bytes` declares. Each value of a
/// frame takes a digit and a space, so a count beyond that is wrong, and tells nothing.
constexpr std::uint64_t plausible_frames(std::uint64_t declared, std::uint64_t values,
                                         std::uint64_t bytes) {
  return values == 0 || declared <= bytes / (2 * values) ? declared : 0;
}

}  // namespace unmatrix::io

#endif
