#include "io/clip/rig.hpp"

#include <cmath>

#include "io/clip/on_skeleton.hpp"

namespace unmatrix::io {
namespace {

/// Of a scene that declares none, if its keys come evenly and are close enough to be frames.
std::optional<double> rate_of(const std::vector<double>& times) {
  constexpr double least_rate = 10;
  constexpr double slack = 0.01;  // of a frame
  if (times.size() < 3) {
    return std::nullopt;
  }
  const double rate = static_cast<double>(times.size() - 1) / (times.back() - times.front());
  for (std::size_t frame = 0; frame < times.size(); ++frame) {
    if (!(std::abs((times[frame] - times.front()) * rate - static_cast<double>(frame)) < slack)) {
      return std::nullopt;
    }
  }
  const double whole = std::round(rate);
  return whole < least_rate ? std::nullopt
                            : std::optional(std::abs(rate - whole) < 1e-4 * whole ? whole : rate);
}

/// A body model is in the axes and the unit that its poses had in their own file. Of an animation
/// that cannot be known, since it may have been baked in the new ones.
ReadOptions with_rig_converted(ReadOptions options, const Contents& input) {
  if (input.skeleton && input.skeleton->converted_by && options.rig->is_model) {
    ReadOptions earlier;
    earlier.axes = NewAxes{input.skeleton->converted_by->from};
    earlier.length_scale = input.skeleton->converted_by->factor;
    const auto rig = std::make_shared<Contents>(*options.rig);
    BasisChange(*rig, earlier, options.skeleton).apply(*rig);
    options.rig = rig;
  }
  return options;
}

}  // namespace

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
  MatrixBlock first;
  reader.read(first);
  if (!rig->frame_time && !rig->frame_rate) {
    rig->frame_rate = rate_of(first.times);
  }
  const bool replaces =
      skeleton.rest && skeleton.rest->has_channels && !skeleton.rest->positions_add;
  for (std::size_t joint = 0; replaces && joint < std::min(skeleton.names.size(), first.count);
       ++joint) {
    const std::array<double, 16> m = first.matrix(joint);
    rig->first_places.push_back({m[12], m[13], m[14]});
  }
  if (!skeleton.rest) {
    if (first.count == 0 || lacks_lengths(*rig, first)) {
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
    const ReadOptions fitting = with_rig_converted(options, source->contents());
    source = on_skeleton(std::move(source), reopen, fitting, file);
    // That source replays itself.
    again = nullptr;
  }
  return options.joints.empty() ? std::move(source)
                                : with_joints(std::move(source), again, options, file);
}

}  // namespace unmatrix::io
