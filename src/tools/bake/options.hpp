// What a caller chooses about baking, and what it is told.
#ifndef UNMATRIX_TOOLS_BAKE_OPTIONS_HPP
#define UNMATRIX_TOOLS_BAKE_OPTIONS_HPP

#include <optional>
#include <set>
#include <string>

#include "io/base/failure.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::tools {

enum class BakeFormat { glb, gltf, bvh };

/// Frames a second, for an input without times.
inline constexpr double default_fps = 30;

/// How far glTF is from its source at most, unless another error or a rate is asked for.
inline constexpr double default_max_error = 0.01;

/// Keys are floats, whose roundings add up to nearly this along a skeleton.
inline constexpr double least_max_error = 1e-5;

struct BakeOptions {
  /// Keys are always continuous, and without a given mirror they take the nearest.
  Policy policy;
  /// Otherwise an extra parent node keeps it in glTF, and it stops BVH.
  bool drop_shear = false;
  BakeFormat format = BakeFormat::glb;
  /// The rotation channels of BVH, as it lists them. Empty: those of a BVH input, or else ZXY.
  std::optional<EulerOrder> channel_order;
  /// How far glTF may be from its source at any time, as ErrorMetric measures it: from
  /// least_max_error to below 1. With 0 it is default_max_error, and no key of the source is left
  /// out.
  double max_error = 0;
  /// Otherwise the clips of a glTF input get no keys for players that blend quaternions linearly.
  bool divides_arcs = true;
  /// The path of a glTF character that is to get the clips. Empty: none.
  std::string onto;
  /// Inputs that were only found in a folder, and are passed over if they hold no matrices.
  std::set<std::string> found;
};

struct BakeCounts {
  /// With a character, those of its nodes that an input has too.
  std::size_t nodes = 0;
  std::size_t clips = 0;
  /// In the glTF channels that were made.
  std::uint64_t keys = 0;
  /// The largest that was measured. Only with BakeOptions::max_error.
  std::optional<double> error;
};

/// A share as a percentage with two digits or more, such as "0.87%" or "141%".
inline std::string describe_error(double share) {
  return share < 0.1 ? fmt::format("{:.2g}%", 100 * share) : fmt::format("{:.0f}%", 100 * share);
}

/// Frames that BVH cannot take as they are: they have no one rate, or are too few for their curves.
class UnevenTimes : public io::Failure {
 public:
  UnevenTimes(const std::string& text, double fitting_fps,
              std::optional<io::TimeRange> whole_frames = std::nullopt)
      : Failure(text), fps(fitting_fps), range(whole_frames) {}

  /// A rate at which to read the clip again.
  double fps;
  /// Where that is its own rate, and only an end lies between two frames: whole frames that hold
  /// it.
  std::optional<io::TimeRange> range;
};

}  // namespace unmatrix::tools

#endif
