#include "tools/bake/keys/rest.hpp"

#include <algorithm>

namespace unmatrix::tools {
namespace {

/// As MatrixSource::rest(), for a clip that has left its scene.
class PoseAtRest final : public io::MatrixSource {
 public:
  explicit PoseAtRest(std::shared_ptr<const io::RestPose> rest) : rest_(std::move(rest)) {
    contents_.extent.shape = {1, rest_->joints.size()};
  }

  void read(std::size_t /*count*/, io::MatrixBlock& block) override {
    block.count = std::exchange(done_, true) ? 0 : rest_->joints.size();
    block.numbers.resize(io::Precision::f64, 0);
    for (std::size_t joint = 0; joint < block.count; ++joint) {
      block.append(rest_->matrix(joint));
    }
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t /*clip*/) const override {
    return std::make_unique<PoseAtRest>(rest_);
  }

 private:
  std::shared_ptr<const io::RestPose> rest_;
  bool done_ = false;
};

/// Null if the clip does not move it.
const Track* track_of(const Motion& clip, std::size_t joint) {
  const auto found =
      std::partition_point(clip.tracks.begin(), clip.tracks.end(),
                           [joint](const Track& track) { return track.joint < joint; });
  return found != clip.tracks.end() && found->joint == joint ? &*found : nullptr;
}

}  // namespace

Rest read_rest(const io::MatrixReader& input, const BakeOptions& options) {
  Rest rest;
  const std::optional<io::Skeleton>& skeleton = input.contents().skeleton;
  std::optional<io::MatrixReader> frame = input.rest();
  if (!frame && skeleton && skeleton->rest) {
    frame = input.derived(std::make_unique<PoseAtRest>(skeleton->rest));
  }
  if (frame) {
    const auto place = [](std::uint64_t /*frame*/) { return std::string("the pose at rest"); };
    KeyedMotion keyed =
        make_keys(*frame, {input, options, {}, place, Keep::first_frame, &rest.faults});
    rest.tracks = std::move(keyed.motion.tracks);
    rest.notes = std::move(keyed.notes);
  }
  return rest;
}

void complete_rest(Rest& rest, const std::vector<Motion>& clips) {
  if (rest.tracks.empty()) {
    const std::vector<Track>& all = clips.front().tracks;
    std::transform(all.begin(), all.end(), std::back_inserter(rest.tracks), first_pose);
  }
  for (const auto& [joint, message] : rest.faults) {
    for (auto clip = clips.rbegin(); clip != clips.rend(); ++clip) {
      const Track* track = track_of(*clip, joint);
      if (track == nullptr) {
        throw io::Failure(message);
      }
      rest.tracks[joint] = first_pose(*track);
    }
  }
}

}  // namespace unmatrix::tools
