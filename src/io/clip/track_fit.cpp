#include "io/clip/track_fit.hpp"

#include <algorithm>
#include <unmatrix/hierarchy.hpp>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// As a share of a length or a scale: what float32 or a few decimals leave, and no animator means.
constexpr double rounding = 1e-3;

double distance(const Triple& a, const Triple& b) {
  return length_of({a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

/// The least and the most of some lengths. NaN is none.
struct Spread {
  double least = HUGE_VAL;
  double most = 0;

  void add(double length) {
    least = std::min(least, length);
    most = std::max(most, length);
  }
  [[nodiscard]] double width() const { return std::max(most - least, 0.0); }
};

/// What the track of a joint does in all frames.
struct Seen {
  std::optional<Triple> first;
  /// From the origin, from its first place, and from the track of its parent.
  Spread reach;
  Spread travel;
  Spread gap;
  bool scaled = false;

  void add(const Matrix& m, const std::optional<Matrix>& parent) {
    const Triple place = row_of(m, 3);
    first = first || !std::isfinite(dot(place, place)) ? first : place;
    reach.add(length_of(place));
    travel.add(first ? distance(place, *first) : 0);
    if (parent) {
      gap.add(distance(place, row_of(*parent, 3)));
    }
    for (std::size_t row = 0; row < 3; ++row) {
      scaled = scaled || std::abs(length_of(row_of(m, row)) - 1) > rounding;
    }
    scaled = scaled || determinant_of(m) < 0;
  }
};

/// Shows each frame of `source` to `visit`, as a block and the index of its first matrix.
template <class Visit>
void for_each_frame(MatrixSource& source, std::size_t tracks, const Visit& visit) {
  MatrixBlock block;
  do {
    block.layout = source.contents().layout;
    source.read(Extent{{0, tracks}}.block_size(), block);
    for (std::size_t first = 0; first + tracks <= block.count; first += tracks) {
      visit(block, first);
    }
  } while (block.count > 0);
}

std::optional<std::size_t> track_of_parent(const Fit& fit, const FittedJoint& joint) {
  return joint.parent < 0 ? std::nullopt : fit.joints[static_cast<std::size_t>(joint.parent)].track;
}

std::vector<Seen> survey(MatrixSource& source, const Fit& fit) {
  std::vector<Seen> seen(fit.joints.size());
  for_each_frame(source, fit.tracks, [&](const MatrixBlock& block, std::size_t first) {
    for (std::size_t index = 0; index < seen.size(); ++index) {
      const FittedJoint& joint = fit.joints[index];
      const std::optional<std::size_t> above = track_of_parent(fit, joint);
      if (joint.track) {
        seen[index].add(block.matrix(first + *joint.track),
                        above ? std::optional(block.matrix(first + *above)) : std::nullopt);
      }
    }
  });
  return seen;
}

/// A bone keeps its length: from the origin if the tracks are local, and from its parent if they
/// are in the world. Where nothing moves, that is the length which it has at rest.
bool shows_world_space(const Fit& fit, const std::vector<Seen>& seen) {
  std::array<double, 2> change{};
  std::array<double, 2> miss{};
  double size = 0;
  for (std::size_t index = 0; index < seen.size(); ++index) {
    const FittedJoint& joint = fit.joints[index];
    if (const Seen& each = seen[index];
        joint.track && track_of_parent(fit, joint) && each.reach.most > 0) {
      const double bone = length_of(row_of(joint.rest, 3)) / fit.factor;
      change = {change[0] + each.reach.width(), change[1] + each.gap.width()};
      miss = {miss[0] + std::abs(each.reach.most - bone), miss[1] + std::abs(each.gap.most - bone)};
      size += each.reach.most;
    }
  }
  const std::array<double, 2>& evidence = change[0] + change[1] > rounding * size ? change : miss;
  return 4 * evidence[1] < evidence[0];
}

/// As `global_rot_mats` does. SMPL's `global_orient` is only the turn of its root.
bool is_named_as_world(const Contents& contents) {
  return std::any_of(contents.facts.begin(), contents.facts.end(), [](const auto& fact) {
    const std::string name = lower_case(fact.second);
    return fact.first == "chosen" && (matches(name, "*global*") || matches(name, "*world*")) &&
           !matches(name, "*global_orient*");
  });
}

/// A track whose ancestors were folded into it holds them, and so must pass them over.
void bridge_gap(const Fit& fit, FittedJoint& joint) {
  Matrix between = identity;
  for (const FittedJoint* above = &joint; !track_of_parent(fit, *above);) {
    above = &fit.joints[static_cast<std::size_t>(above->parent)];
    between = product(between, above->rest);
  }
  joint.past_gap = inverse_of(between);
}

/// Compares the bones that the tracks have with those of the skeleton. Where neither file names a
/// unit, they show it.
void compare_bones(const std::vector<Seen>& seen, bool units_known, const ReadOptions& options,
                   const std::string& file, Fit& fit) {
  double own = 0;
  double theirs = 0;
  double aligned = 0;
  for (std::size_t index = 0; index < seen.size(); ++index) {
    const FittedJoint& joint = fit.joints[index];
    const Triple place = seen[index].first.value_or(Triple());
    if (const double length = length_of(place);
        length > 0 && joint.place == Place::at_rest && track_of_parent(fit, joint)) {
      own += length;
      theirs += length_of(row_of(joint.rest, 3));
      aligned += dot(place, row_of(joint.rest, 3)) / length;
    }
  }
  // Two actors' bones point within a few degrees of each other, and differ by less than twice.
  constexpr double least_cosine = 0.8;  // about 37 degrees
  if (aligned < least_cosine * theirs) {
    fail(
        "{}: its bones point other ways than those of {}, so its rotations are for other axes or "
        "another pose at rest",
        file, options.skeleton);
  }
  if (!units_known && theirs > 0 && (theirs > 2 * own || own > 2 * theirs)) {
    fit.factor = theirs / own;
  }
}

/// Of a joint below another track.
void settle_place(const Fit& fit, const Seen& seen, bool has_hierarchy, FittedJoint& joint) {
  bool is_own = !fit.world && seen.travel.most > rounding * seen.reach.most;
  if (has_hierarchy && !fit.world && joint.track && !track_of_parent(fit, joint)) {
    bridge_gap(fit, joint);
    is_own = seen.reach.most > 0;
  }
  joint.place = is_own ? Place::own : Place::at_rest;
}

void settle_scale(const Seen& seen, FittedJoint& joint) {
  joint.only_turns = !seen.scaled;
  const double sign = determinant_of(joint.rest) < 0 ? -1 : 1;
  for (std::size_t axis = 0; axis < 3 && joint.only_turns; ++axis) {
    joint.scale[axis] = sign * length_of(row_of(joint.rest, axis));
  }
}

void settle_joints(const Contents& input, const std::vector<Seen>& seen, Fit& fit) {
  const std::optional<Skeleton>& own = input.skeleton;
  const bool has_hierarchy = own && own->has_hierarchy();
  fit.world = (own && own->space == Space::world) ||
              (!has_hierarchy && (is_named_as_world(input) || shows_world_space(fit, seen)));
  std::vector<bool> is_below_track(seen.size());
  std::vector<std::size_t> tops;
  bool has_lengths = false;
  for (const std::size_t index : fit.parents_first) {
    FittedJoint& joint = fit.joints[index];
    const Seen& each = seen[index];
    is_below_track[index] =
        joint.parent >= 0 &&
        (track_of_parent(fit, joint) || is_below_track[static_cast<std::size_t>(joint.parent)]);
    if (is_below_track[index]) {
      has_lengths = has_lengths || each.reach.most > 0;
      settle_place(fit, each, has_hierarchy, joint);
    } else if (each.reach.most > 0) {
      tops.push_back(index);
    }
    settle_scale(each, joint);
  }
  // A body model has joints without lengths, and its translation moves the whole body.
  const bool is_body_model = has_hierarchy && !own->rest && !has_lengths;
  for (const std::size_t index : tops) {
    fit.joints[index].place = is_body_model ? Place::moved_from_rest : Place::own;
  }
}

}  // namespace

Fit fit_tracks(const Contents& input, MatrixSource& frames, std::size_t tracks, const Match& match,
               const ReadOptions& options, const std::string& file) {
  const Contents& rig = *options.rig;
  Fit fit;
  fit.tracks = tracks;
  const std::vector<std::int32_t>& parents = match.skeleton.parents;
  const Hierarchy hierarchy(parents.data(), parents.size());
  for (std::size_t joint = 0; joint < parents.size(); ++joint) {
    fit.joints.push_back({match.tracks[joint], parents[joint], match.skeleton.rest->matrix(joint)});
    fit.parents_first.push_back(hierarchy.sorted(joint));
    // An OFFSET that position channels replace may be anywhere, as for hips below a still root.
    if (rig.first_places.size() == parents.size() && parents[joint] >= 0 &&
        distance(rig.first_places[joint], row_of(fit.joints.back().rest, 3)) >
            rounding * length_of(rig.first_places[joint])) {
      std::copy_n(rig.first_places[joint].begin(), 3, &fit.joints.back().rest[12]);
    }
  }
  if (input.unit_and_axes && rig.unit_and_axes) {
    fit.factor = input.unit_and_axes->meters / rig.unit_and_axes->meters;
  }
  const std::vector<Seen> seen = survey(frames, fit);
  settle_joints(input, seen, fit);
  if (!fit.world) {
    compare_bones(seen, input.unit_and_axes && rig.unit_and_axes, options, file, fit);
  }
  if (fit.world && !(input.skeleton && input.skeleton->space == Space::world)) {
    options.notify(fmt::format("{}: the poses are taken to be in world space, as its {} show", file,
                               is_named_as_world(input) ? "names" : "positions"));
  }
  return fit;
}

}  // namespace unmatrix::io
