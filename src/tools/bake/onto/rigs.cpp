#include "tools/bake/onto/rigs.hpp"

#include <algorithm>
#include <unmatrix/hierarchy.hpp>

#include "io/formats/gltf/bind_matrices.hpp"

namespace unmatrix::tools {
namespace {

/// Of a file's clips, so many are enough to find a pose in common.
constexpr std::size_t most_clip_starts = 8;

Rig rig_with(const std::vector<std::int32_t>& parents) {
  Rig rig{parents, {}, {}};
  const Hierarchy hierarchy(parents.data(), parents.size());
  for (std::size_t position = 0; position < parents.size(); ++position) {
    rig.order.push_back(hierarchy.sorted(position));
  }
  return rig;
}

/// `pose` with the joints that a clip moves as they are a share of the way through it.
Poses posed(Poses pose, const io::ClipPlan& plan, double share) {
  const double start = plan.frame(0).on_curves;
  const double time = start + share * (plan.frame(plan.frames - 1).on_curves - start);
  for (const std::size_t joint : plan.joints) {
    pose[joint] = divided_by_m44(plan.pose_of(joint, time).matrix);
  }
  return pose;
}

io::Matrix change_to_gltf(const io::UnitAndAxes& own) {
  io::Matrix change{};
  change[15] = 1;
  for (std::size_t to = 0; to < 3; ++to) {
    change[4 * io::index_of(own.axes[to]) + to] = own.axes[to] < 0 ? -own.meters : own.meters;
  }
  return change;
}

class ClipRigMaker {
 public:
  ClipRigMaker(const io::MatrixReader& input, const Rest& rest, const io::ReadOptions& asked)
      : input_(input), rig_{rig_with(input.contents().skeleton.value().parents), {}, false, {}} {
    const io::NewAxes axes = asked.axes.value_or(io::NewAxes());
    rig_.to_gltf = change_to_gltf(input.contents().unit_and_axes.value_or(
        io::UnitAndAxes{asked.length_scale.value_or(1), axes.from}));
    const auto& declared = input.contents().unit_and_axes;
    rig_.axes_open = !(declared && declared->declares_axes) && !asked.axes;
    rig_.activities.resize(rig_.parents.size());
    for (const Track& track : rest.tracks) {
      rest_.push_back(pose_at(track, 0));
    }
  }

  ClipRig make() {
    std::size_t clip = 0;
    for (; clip < input_.contents().clips.size(); ++clip) {
      const std::optional<io::ClipPlan> plan = input_.plan(clip);
      if (!plan) {
        break;
      }
      look_at(*plan);
    }
    if (clip == 0) {
      look_at_frames();
    }
    if (const io::BindPose& bound = input_.contents().skeleton.value().bind_pose; !bound.empty()) {
      rig_.references.push_back(
          {ReferencePose::Kind::bind, rig_.world_of(rest_, rig_.to_gltf, bound), true});
    }
    add(ReferencePose::Kind::rest, rest_);
    for (const Poses& start : starts_) {
      add(ReferencePose::Kind::clip_start, start);
    }
    return std::move(rig_);
  }

 private:
  void add(ReferencePose::Kind kind, const Poses& local) {
    rig_.references.push_back({kind, rig_.world_of(local, rig_.to_gltf)});
  }

  void look_at(const io::ClipPlan& plan) {
    constexpr int samples = 12;
    for (int sample = 0; sample < samples; ++sample) {
      // Multiples of the golden ratio spread evenly, and fall in step with no cycle.
      look_at(posed(rest_, plan, std::fmod(0.6180339887 * sample, 1.0)), sample == 0);
    }
    for (const std::size_t joint : plan.joints) {
      rig_.activities[joint].keyed = true;
    }
  }

  void look_at_frames() {
    io::MatrixReader frames = input_.replay(0);
    io::MatrixBlock block;
    frames.read(block);
    Poses pose(rig_.parents.size());
    for (std::size_t first = 0; first < block.count; first += pose.size()) {
      poses_in(block, first, pose);
      look_at(pose, first == 0);
    }
    rest_.resize(pose.size(), io::identity);
    for (Activity& activity : rig_.activities) {
      activity.keyed = true;
    }
  }

  void look_at(const Poses& pose, bool is_start) {
    constexpr double rounding = 1e-4;
    if (rest_.empty()) {
      rest_ = pose;
    }
    if (is_start && starts_.size() < most_clip_starts) {
      starts_.push_back(pose);
    }
    const auto differ = [](const Triple& a, const Triple& b, double size) {
      return length_of(difference(a, b)) > rounding * size;
    };
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      const io::Matrix& now = pose[joint];
      const io::Matrix& still = rest_[joint];
      const double size = length_of(axis_lengths(still));
      Activity& activity = rig_.activities[joint];
      activity.shifts = activity.shifts || differ(origin_of(now), origin_of(still),
                                                  size + length_of(origin_of(still)));
      activity.scales = activity.scales || differ(axis_lengths(now), axis_lengths(still), size);
      activity.moves = activity.moves || activity.shifts || activity.scales ||
                       differ(turned({1, 2, 3}, now), turned({1, 2, 3}, still), 10 * size);
    }
  }

  const io::MatrixReader& input_;
  ClipRig rig_;
  /// Local poses.
  Poses rest_;
  std::vector<Poses> starts_;
};

/// The inverses of a character's inverse bind matrices. They lie in the space of its meshes.
io::BindPose bound_joints(io::gltf::Document& document) {
  io::BindPose bound;
  const auto add = [&](const io::gltf::SkinBinding& skin) {
    for (std::size_t index = 0; index < skin.joints.size(); ++index) {
      if (const auto matrix = io::inverse_of(skin.inverse_binds[index])) {
        bound.emplace(skin.joints[index], *matrix);
      }
    }
  };
  io::gltf::read_bindings(document, add, [](const std::string& /*trouble*/) {});
  return bound;
}

/// Whether one and the same matrix takes all that are `bound` to their places in `world`.
bool stands_as_bound(const Poses& world, const io::BindPose& bound) {
  const auto& [first, own] = *bound.begin();
  const io::Matrix common = io::product(io::inverse_of(own).value_or(own), world[first]);
  double extent = 0;
  double off = 0;
  for (const auto& [node, matrix] : bound) {
    const io::Matrix expected = io::product(matrix, common);
    const auto along = [](const io::Matrix& m) { return turned({1, 2, 3}, m); };
    if (!(length_of(difference(along(expected), along(world[node]))) <=
          1e-3 * length_of(along(expected)))) {
      return false;
    }
    extent =
        std::max(extent, length_of(difference(origin_of(world[node]), origin_of(world[first]))));
    off = std::max(off, length_of(difference(origin_of(expected), origin_of(world[node]))));
  }
  return off <= 1e-3 * extent;
}

/// Where the meshes stood is not recorded. Converters leave them in place, or move their vertices.
void add_bind_poses(const io::BindPose& bound, const Poses& rest, CharacterRig& rig) {
  ReferencePose& at_rest = rig.references.front();
  at_rest.is_bound = !bound.empty() && stands_as_bound(at_rest.world, bound);
  if (bound.empty() || at_rest.is_bound) {
    return;
  }
  Poses places{io::identity};
  if (const auto mesh = std::find(rig.skinned.begin(), rig.skinned.end(), true);
      mesh != rig.skinned.end()) {
    places.push_back(at_rest.world[static_cast<std::size_t>(mesh - rig.skinned.begin())]);
  }
  for (const io::Matrix& place : places) {
    io::BindPose placed = bound;
    for (auto& [node, matrix] : placed) {
      matrix = io::product(matrix, place);
    }
    rig.references.push_back(
        {ReferencePose::Kind::bind, rig.world_of(rest, io::identity, placed), true});
  }
}

}  // namespace

Poses Rig::world_of(Poses local, const io::Matrix& top, const io::BindPose& given) const {
  for (const std::size_t joint : order) {
    const std::int32_t parent = parents[joint];
    const auto own = given.find(joint);
    local[joint] =
        own != given.end()
            ? io::product(own->second, top)
            : io::product(local[joint], parent < 0 ? top : local[static_cast<std::size_t>(parent)]);
  }
  return local;
}

ClipRig rig_of_clips(const io::MatrixReader& input, const Rest& rest,
                     const io::ReadOptions& asked) {
  return ClipRigMaker(input, rest, asked).make();
}

CharacterRig rig_of_character(const io::MatrixReader& character, const TargetSkeleton& target) {
  auto& document = dynamic_cast<io::gltf::Document&>(*character.contents().original);
  CharacterRig rig{rig_with(target.parents), std::vector<bool>(target.parents.size())};
  const io::gltf::Value nodes = document.root()["nodes"];
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    rig.skinned[node] = static_cast<bool>(nodes.at(node)["skin"]);
  }
  Poses rest;
  for (const std::optional<io::Matrix>& local : target.rest) {
    rest.push_back(local.value_or(io::identity));
  }
  rig.references.push_back({ReferencePose::Kind::rest, rig.world_of(rest)});
  add_bind_poses(bound_joints(document), rest, rig);
  for (std::size_t clip = 0; clip < std::min(character.contents().clips.size(), most_clip_starts);
       ++clip) {
    rig.references.push_back({ReferencePose::Kind::clip_start,
                              rig.world_of(posed(rest, character.plan(clip).value(), 0))});
  }
  return rig;
}

}  // namespace unmatrix::tools
