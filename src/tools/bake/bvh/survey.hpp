// The first pass over a clip for BVH, whose header depends on every frame.
#ifndef UNMATRIX_TOOLS_BAKE_BVH_SURVEY_HPP
#define UNMATRIX_TOOLS_BAKE_BVH_SURVEY_HPP

#include "io/formats/bvh/header.hpp"
#include "tools/bake/bvh/frame_clock.hpp"
#include "tools/bake/options.hpp"
#include "tools/shear.hpp"

namespace unmatrix::tools {

/// What a joint does in the whole clip.
struct JointSurvey {
  /// In the first frame.
  Triple translation{};
  /// How far it gets from that.
  Triple travel{};
  /// Up to this, a change of its translation is the rounding of a float and no motion.
  double rounding = 0;
  /// Its scale, which is the same on all axes and in all frames.
  double size = 1;
  /// It turns in a way that the channels of its own header cannot.
  bool outgrows_channels = false;

  [[nodiscard]] bool moves(std::size_t axis) const { return travel[axis] > rounding; }
};

struct Survey {
  std::vector<JointSurvey> joints;
  std::uint64_t frames = 0;
  FrameClock clock;
};

/// Reads the first clip, and throws at what BVH cannot hold. `own` is the input's header or null.
/// The poses are appended to `poses`, each block a PoseBlock. Without that file the input's own
/// values will be written, and only have to be numbers.
Survey survey_clip(io::MatrixReader& reader, const BakeOptions& options, const io::bvh::Header* own,
                   const std::optional<io::File>& poses);

}  // namespace unmatrix::tools

#endif
