#include "tools/bake/keys/rest.hpp"

#include <algorithm>

namespace unmatrix::tools {
namespace {

std::vector<Track> tracks_at(const std::vector<io::RestJoint>& joints) {
  std::vector<Track> tracks;
  for (const io::RestJoint& joint : joints) {
    Key key;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      key.translation[axis] = static_cast<float>(joint.offset[axis]);
      // Position channels may replace an offset that is no number.
      if (!std::isfinite(key.translation[axis])) {
        return {};
      }
    }
    tracks.push_back({tracks.size(), curves_of({key}, nullptr), std::nullopt, joint.offset});
  }
  return tracks;
}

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
  const io::Contents& contents = input.contents();
  if (std::optional<io::MatrixReader> frame = input.rest()) {
    const auto place = [](std::uint64_t /*frame*/) { return std::string("the pose at rest"); };
    KeyedMotion keyed =
        make_keys(*frame, {input, options, {}, place, Keep::first_frame, &rest.faults});
    rest.tracks = std::move(keyed.motion.tracks);
    rest.notes = std::move(keyed.notes);
  } else if (contents.skeleton && contents.skeleton->rest) {
    rest.tracks = tracks_at(contents.skeleton->rest->joints);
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
