#include "tools/bake/onto/fit.hpp"

#include <algorithm>
#include <limits>

namespace unmatrix::tools {
namespace {

/// The identity for a flat matrix, under which nothing can be seen anyway.
io::Matrix undoing(const io::Matrix& m) { return io::inverse_of(m).value_or(io::identity); }

Triple times(const Triple& v, double factor) {
  return {factor * v[0], factor * v[1], factor * v[2]};
}

class Fitter {
 public:
  Fitter(const Pairing& pairing, const CommonPose& pose, const Poses& changes,
         const std::vector<bool>& bones)
      : pairing_(pairing),
        pairs_(pairing.pairs),
        pose_(pose),
        changes_(changes),
        bones_(bones),
        at_rest_(pairing.character.references.front().world),
        reference_(pairing.clip.references.front().world),
        to_world_(io::product(pairing.clip.to_gltf, pose.turn)),
        is_own_(pose.is_exact() || has_same_lengths()),
        size_(is_own_ ? 1 : size_of_character()) {}

  std::vector<NodeFit> fit(const std::vector<bool>& skinned) {
    std::vector<NodeFit> fits;
    // For each pair, the nearest at or above it that it is placed on.
    std::vector<std::optional<std::size_t>> anchors;
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
      const Pair& pair = pairs_[index];
      const std::optional<std::size_t> anchor = pair.parent ? anchors[*pair.parent] : std::nullopt;
      NodeFit fit = anchor ? below(index, *anchor) : topmost(index);
      const auto is_keyed = [&](std::size_t joint) {
        return pairing_.clip.activities[joint].keyed;
      };
      const bool is_driven = std::any_of(fit.chain.begin(), fit.chain.end(), is_keyed);
      const bool follows = pair.is_bone || (is_driven && !skinned[pair.node]);
      // The parts of a prop stay on what holds them, wherever that has been put.
      anchors.push_back(follows || !pairing_.has_bones ? index : anchor);
      if (follows) {
        fits.push_back(std::move(fit));
      }
    }
    return fits;
  }

 private:
  /// Where a pair lies in the space of another on the character: as a pose of the clip would put
  /// it, and at rest.
  [[nodiscard]] Triple offset_in(const Poses& reference, std::size_t from, std::size_t to) const {
    const io::Matrix frame = io::product(changes_[from], reference[pairs_[from].joint]);
    return origin_of(io::product(reference[pairs_[to].joint], undoing(frame)));
  }
  [[nodiscard]] Triple own_offset(std::size_t from, std::size_t to) const {
    return origin_of(io::product(at_rest_[pairs_[to].node], undoing(at_rest_[pairs_[from].node])));
  }

  /// Calls `visit` with the parent and the index of each rigid bone.
  template <class Visit>
  void for_each_bone(const Visit& visit) const {
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
      if (pairs_[index].is_rigid && pairing_.spans_a_bone(pairs_[index])) {
        visit(pairs_[index].parent.value_or(0), index);
      }
    }
  }

  [[nodiscard]] double in_world(const Triple& offset, std::size_t from) const {
    return length_of(turned(offset, at_rest_[pairs_[from].node]));
  }

  [[nodiscard]] bool has_same_lengths() const {
    double longest = 0;
    double worst = 0;
    for_each_bone([&](std::size_t from, std::size_t to) {
      const Triple own = own_offset(from, to);
      longest = std::max(longest, in_world(own, from));
      worst = std::max(worst, in_world(difference(own, offset_in(reference_, from, to)), from));
    });
    return worst <= 5e-3 * longest;
  }

  [[nodiscard]] double height_of(std::size_t pair) const { return at_rest_[pairs_[pair].node][13]; }

  /// The pairs from the lowest leaf upwards.
  [[nodiscard]] std::vector<std::size_t> leg() const {
    std::vector<bool> is_leaf(pairs_.size());
    for_each_bone([&](std::size_t from, std::size_t to) {
      is_leaf[from] = false;
      is_leaf[to] = true;
    });
    std::vector<std::size_t> way;
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
      if (is_leaf[index] && (way.empty() || height_of(index) < height_of(way.front()))) {
        way = {index};
      }
    }
    while (!way.empty() && pairs_[way.back()].is_rigid &&
           pairing_.spans_a_bone(pairs_[way.back()])) {
      way.push_back(pairs_[way.back()].parent.value_or(0));
    }
    return way;
  }

  /// Over that of the clip's rig. It goes by a leg, so that the feet keep to the ground and do not
  /// slide, and without one by all bones.
  [[nodiscard]] double size_of_character() const {
    const std::vector<std::size_t> way = leg();
    std::array<double, 2> all{};
    std::array<double, 2> of_leg{};
    for_each_bone([&](std::size_t from, std::size_t to) {
      const bool is_leg = std::find(way.begin(), way.end(), to) != way.end();
      const std::array lengths{in_world(own_offset(from, to), from),
                               in_world(offset_in(reference_, from, to), from)};
      for (std::size_t side = 0; side < 2; ++side) {
        all[side] += lengths[side];
        of_leg[side] += is_leg ? lengths[side] : 0;
      }
    });
    // The leg of a person with all fingers is a sixth of the bones.
    if (!(of_leg[0] > all[0] / 20 && of_leg[1] > 0)) {
      return all[0] > 0 && all[1] > 0 ? all[0] / all[1] : 1;
    }
    // A leg may be spread in one pose and not in the other, so its long bones count by their
    // lengths.
    double drop = 0;
    double drop_in_clip = 0;
    for (std::size_t step = 1; step < way.size(); ++step) {
      const Triple theirs = pose_.in_character(way[step - 1], way[step]);
      const Triple own = pose_.in_clip(way[step - 1], way[step]);
      drop += theirs[1];
      drop_in_clip += length_of(theirs) > of_leg[0] / 4
                          ? theirs[1] * length_of(own) / length_of(theirs)
                          : own[1];
    }
    const bool stands =
        pose_.likeness != CommonPose::Likeness::none && drop > of_leg[0] / 2 && drop_in_clip > 0;
    return stands ? drop / drop_in_clip : of_leg[0] / of_leg[1];
  }

  [[nodiscard]] io::Matrix above(std::size_t pair) const { return pairing_.above(pairs_[pair]); }

  [[nodiscard]] NodeFit begin(std::size_t index, std::optional<std::size_t> ancestor) const {
    NodeFit fit;
    fit.chain = chain_of(pairing_.clip, pairs_[index].joint, ancestor);
    fit.change = changes_[index];
    fit.size = size_;
    return fit;
  }

  /// It is placed in the world, unless the clip is for a part of the character, such as a hand,
  /// whose place is one on the bone above.
  [[nodiscard]] NodeFit topmost(std::size_t index) const {
    NodeFit fit = begin(index, std::nullopt);
    const Pair& pair = pairs_[index];
    const io::Matrix to_local = undoing(above(index));
    const io::Matrix as_local =
        io::product(undoing(pairing_.clip.to_gltf), undoing(changes_[index]));
    const Triple place = origin_of(reference_[pair.joint]);
    const Triple own_place = origin_of(at_rest_[pair.node]);
    const Triple shift = difference(origin_of(io::product(at_rest_[pair.node], to_local)),
                                    times(turned(place, as_local), size_));
    const bool is_whole = is_under_controls(index, as_local);
    if (is_within_skeleton(pair.node) && !is_whole &&
        length_of(turned(shift, above(index))) <=
            length_of(difference(own_place, times(place, size_))) + 1e-6 * length_of(own_place)) {
      fit.to_anchor = undoing(changes_[index]);
      fit.shift = shift;
    } else {
      // A character that has been moved as a whole stays there.
      const Triple off = difference(own_place, times(turned(place, pose_.turn), size_));
      const Triple moved = origin_of(above(index));
      fit.shift =
          !is_whole && length_of(difference(off, moved)) < length_of(off) / 2 ? moved : Triple();
      fit.to_anchor = to_world_;
      fit.from_anchor = to_local;
    }
    return fit;
  }

  /// Whether the bones above a pair only lead to it, as a control for the hips does, and would turn
  /// the clip out of the way that it stands if it hung on them.
  [[nodiscard]] bool is_under_controls(std::size_t index, const io::Matrix& as_local) const {
    const std::vector<std::int32_t>& parents = pairing_.character.parents;
    const Pair& pair = pairs_[index];
    for (std::size_t node = pair.node; is_within_skeleton(node);
         node = static_cast<std::size_t>(parents[node])) {
      if (std::count(parents.begin(), parents.end(), parents[node]) > 1) {
        return false;
      }
    }
    const io::Matrix standing = io::product(changes_[index], reference_[pair.joint]);
    const auto mean_angle = [&](const io::Matrix& m) {
      double sum = 0;
      for (const Triple& axis : {Triple{1, 0, 0}, Triple{0, 1, 0}, Triple{0, 0, 1}}) {
        sum += angle_between(turned(axis, m), turned(axis, at_rest_[pair.node]));
      }
      return sum / 3;
    };
    constexpr double slack = 30;  // degrees
    return is_within_skeleton(pair.node) &&
           mean_angle(io::product(io::product(standing, as_local), above(index))) >
               mean_angle(io::product(standing, pose_.turn)) + slack;
  }

  /// A bone at the origin above it is a mere root.
  [[nodiscard]] bool is_within_skeleton(std::size_t node) const {
    const std::int32_t parent = pairing_.character.parents[node];
    return parent >= 0 && bones_[static_cast<std::size_t>(parent)] &&
           !is_at_origin(static_cast<std::size_t>(parent), node);
  }

  [[nodiscard]] bool is_at_origin(std::size_t node, std::size_t child) const {
    return length_of(origin_of(at_rest_[node])) <= 0.01 * length_of(origin_of(at_rest_[child]));
  }

  [[nodiscard]] NodeFit below(std::size_t index, std::size_t anchor) const {
    const Pair& pair = pairs_[index];
    const Pair& parent = pairs_[anchor];
    NodeFit fit = begin(index, parent.joint);
    if (pairing_.clip.parents[fit.chain.back()] < 0) {
      fit.undone = chain_of(pairing_.clip, parent.joint, std::nullopt);
    }
    fit.to_anchor = undoing(changes_[anchor]);
    if (pairing_.character.parents[pair.node] != static_cast<std::int32_t>(parent.node)) {
      fit.from_anchor = io::product(at_rest_[parent.node], undoing(above(index)));
    }
    // A bone keeps its own length, but the hips above a root on the ground travel. On its own rig,
    // all that a shift may mend is rounding.
    const Triple own = own_offset(anchor, index);
    const Triple shift = difference(own, times(offset_in(reference_, anchor, index), size_));
    const bool travels = !pair.is_rigid && is_at_origin(parent.node, pair.node);
    if (length_of(shift) <= 1e-4 * length_of(own) || (!is_own_ && !travels)) {
      fit.shift = shift;
    }
    return fit;
  }

  const Pairing& pairing_;
  const std::vector<Pair>& pairs_;
  const CommonPose& pose_;
  const Poses& changes_;
  const std::vector<bool>& bones_;
  /// World matrices, of the character's nodes and of the clip's joints.
  const Poses& at_rest_;
  const Poses& reference_;
  io::Matrix to_world_;
  /// The clip was made on this character.
  bool is_own_;
  double size_;
};

}  // namespace

io::JointPose NodeFit::apply(const std::function<io::JointPose(std::size_t)>& local) const {
  io::JointPose pose = local(chain.front());
  io::Matrix& m = pose.matrix;
  m = io::product(change, m);
  for (auto joint = chain.begin() + 1; joint != chain.end(); ++joint) {
    m = io::product(m, local(*joint).matrix);
  }
  for (auto joint = undone.rbegin(); joint != undone.rend(); ++joint) {
    m = io::product(m, undoing(local(*joint).matrix));
  }
  m = io::product(m, to_anchor);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    m[12 + axis] = size * m[12 + axis] + shift[axis] * m[15];
  }
  m = io::product(m, from_anchor);
  // The signs of the author's scales belong to the author's axes.
  if (!(change[0] > 0 && change[5] > 0 && change[10] > 0)) {
    pose.scale.fill(std::numeric_limits<double>::quiet_NaN());
  }
  return pose;
}

std::vector<NodeFit> fit_nodes(const Pairing& pairing, const CommonPose& pose, const Poses& changes,
                               const std::vector<bool>& bones, const std::vector<bool>& skinned) {
  return Fitter(pairing, pose, changes, bones).fit(skinned);
}

}  // namespace unmatrix::tools
