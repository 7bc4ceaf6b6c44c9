#include "io/clip/rig.hpp"

#include "io/clip/on_skeleton.hpp"

namespace unmatrix::io {

std::shared_ptr<const Contents> rig_of(MatrixReader& reader) {
  const auto rig = std::make_shared<Contents>(reader.contents());
  const auto refuse = [&](const char* lacked) {
    fail("{}: has no {} for {}; give an animation, or an NPZ with parents and joint positions",
         reader.file().name(), lacked, reader.options().spell("skeleton"));
  };
  if (!rig->skeleton || !(rig->skeleton->rest || rig->skeleton->has_hierarchy()) ||
      rig->skeleton->parents_lost) {
    refuse("hierarchy");
    return nullptr;
  }
  Skeleton& skeleton = *rig->skeleton;
  skeleton.compositions.clear();
  if (!skeleton.rest) {
    MatrixBlock first;
    if (!reader.read(first) || lacks_lengths(*rig, first)) {
      refuse("lengths of bones");
    }
    RestPose rest;
    for (std::size_t joint = 0; joint < skeleton.names.size(); ++joint) {
      const std::array<double, 16> m = first.matrix(joint);
      rest.joints.push_back({{m[12], m[13], m[14]}, {}, {}});
    }
    skeleton.rest = std::make_shared<RestPose>(std::move(rest));
  }
  return rig;
}

bool lacks_lengths(const Contents& contents, const MatrixBlock& first) {
  const std::uint64_t tracks = contents.extent.tracks();
  for (std::size_t track = 1; track < std::min<std::uint64_t>(tracks, first.count); ++track) {
    if (const std::array<double, 16> m = first.matrix(track);
        m[12] != 0 || m[13] != 0 || m[14] != 0) {
      return false;
    }
  }
  return tracks > 1 && first.count >= tracks;
}

std::unique_ptr<MatrixSource> reshaped(std::unique_ptr<MatrixSource> source, const Reopen& reopen,
                                       const ReadOptions& options, const std::string& file) {
  Reopen again = reopen;
  if (options.rig) {
    source = on_skeleton(std::move(source), reopen, options, file);
    // That source replays itself.
    again = nullptr;
  }
  return options.joints.empty() ? std::move(source)
                                : with_joints(std::move(source), again, options, file);
}

}  // namespace unmatrix::io
