#include "tools/bake/gltf/match.hpp"

#include <algorithm>

#include "io/base/elementary.hpp"
#include "io/base/text.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

/// Exporters differ by less than this share of a bone.
constexpr double same_rest = 1e-3;

std::string without_namespace(const std::string& name) {
  return name.substr(name.find_last_of(":|") + 1);
}

double length_of_row(const io::Matrix& m, std::size_t row) {
  return io::length_of(m[4 * row], m[4 * row + 1], m[4 * row + 2]);
}

/// A joint at rest, in the input and on the character.
struct Pair {
  std::size_t joint;
  io::Matrix own;
  io::Matrix theirs;
};

class Matcher {
 public:
  Matcher(const io::MatrixReader& input, io::gltf::Writer& character, const std::string& file)
      : input_(input),
        writer_(character),
        nodes_(character.skeleton()),
        file_(file),
        taken_(nodes_.names.size()),
        seats_(input.contents().extent.tracks()) {
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      names_.push_back(io::to_utf8(node_name(input.contents(), joint)));
    }
  }

  Match match(const Rest& rest) {
    match_same_names();
    match_without_namespaces();
    if (std::count(taken_.begin(), taken_.end(), true) == 0) {
      io::fail("{}: none of its nodes, {}, has the name of one of {}, which are {}",
               input_.file().name(), io::listed_names(names_), file_,
               io::listed_names(nodes_.names));
    }
    bring_shear_parents();
    find_shear_parents();
    Stage stage = stage_at_rest();
    tell_of_unmatched();
    tell_of_other_parents();
    if (!rest.tracks.empty()) {
      take_rest(rest, stage);
    }
    return {std::move(seats_), std::move(stage)};
  }

 private:
  void notify(const std::string& line) const {
    input_.options().notify(input_.file().name() + ": " + line);
  }

  void seat(std::size_t joint, std::size_t node) {
    seats_[joint] = Seat{node, std::nullopt};
    taken_[node] = true;
  }

  void match_same_names() {
    std::map<std::string, std::vector<std::size_t>> free;
    for (std::size_t node = taken_.size(); node-- > 0;) {
      free[nodes_.names[node]].push_back(node);
    }
    const bool by_number = has_same_hierarchy();
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      std::vector<std::size_t>& namesakes = free[names_[joint]];
      if (!namesakes.empty() && (by_number || !is_nameless(joint))) {
        seat(joint, namesakes.back());
        namesakes.pop_back();
      }
    }
  }

  /// Readers call such a node by its number.
  [[nodiscard]] bool is_nameless(std::size_t joint) const {
    return names_[joint] == fmt::format("node_{}", joint);
  }

  /// Only then is it more than chance that two nodes have the same number.
  [[nodiscard]] bool has_same_hierarchy() const {
    for (std::size_t joint = 0; input_.contents().skeleton && joint < names_.size(); ++joint) {
      if (joint >= taken_.size() || names_[joint] != nodes_.names[joint] ||
          (parent_of(joint) >= 0 && parent_of(joint) != nodes_.parents[joint])) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::int32_t parent_of(std::size_t joint) const {
    return input_.contents().skeleton ? input_.contents().skeleton->parents[joint] : -1;
  }

  /// Such a parent holds the place of its child, which would otherwise collapse.
  void bring_shear_parents() {
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      const auto parent = static_cast<std::size_t>(parent_of(joint));
      if (const std::optional<Seat> child = seats_[joint];
          child && parent_of(joint) >= 0 && !seats_[parent] &&
          names_[parent] == shear_name(names_[joint])) {
        taken_.push_back(false);
        seat(parent, writer_.add_parent(child->node, shear_name(nodes_.names[child->node])));
      }
    }
  }

  /// Only where that leaves one joint and one node of a name.
  void match_without_namespaces() {
    std::map<std::string, std::pair<std::vector<std::size_t>, std::vector<std::size_t>>> namesakes;
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      if (!seats_[joint] && !is_nameless(joint)) {
        namesakes[without_namespace(names_[joint])].first.push_back(joint);
      }
    }
    for (std::size_t node = 0; node < taken_.size(); ++node) {
      if (!taken_[node]) {
        namesakes[without_namespace(nodes_.names[node])].second.push_back(node);
      }
    }
    std::vector<std::string> found;
    for (const auto& [name, both] : namesakes) {
      if (!name.empty() && both.first.size() == 1 && both.second.size() == 1) {
        seat(both.first[0], both.second[0]);
        found.push_back(name);
      }
    }
    if (!found.empty()) {
      notify(fmt::format("{} matched without a namespace: {}",
                         io::counted(found.size(), "node is", "nodes are"),
                         io::listed_names(found)));
    }
  }

  /// Those that an earlier bake has added, unless the input has them too.
  void find_shear_parents() {
    std::vector<std::size_t> children(taken_.size());
    for (const std::int32_t parent : nodes_.parents) {
      if (parent >= 0) {
        ++children[static_cast<std::size_t>(parent)];
      }
    }
    for (std::optional<Seat>& seat : seats_) {
      if (!seat || nodes_.parents[seat->node] < 0) {
        continue;
      }
      const auto parent = static_cast<std::size_t>(nodes_.parents[seat->node]);
      if (!taken_[parent] && children[parent] == 1 &&
          nodes_.names[parent] == shear_name(nodes_.names[seat->node])) {
        seat->parent = parent;
        taken_[parent] = true;
      }
    }
  }

  [[nodiscard]] Stage stage_at_rest() const {
    Stage stage{nodes_.parents, {}, {}};
    for (std::size_t node = 0; node < taken_.size(); ++node) {
      stage.rest.emplace_back(matrix_of(writer_.transform(node)));
    }
    for (const std::optional<Seat>& seat : seats_) {
      stage.nodes.push_back(seat ? std::optional(seat->node) : std::nullopt);
      if (seat && seat->parent) {
        stage.rest[seat->node] =
            io::product(stage.rest[seat->node].value(),
                        std::exchange(stage.rest[*seat->parent], std::nullopt).value());
      }
    }
    return stage;
  }

  void tell_of_unmatched() const {
    std::vector<std::string> left_out;
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      if (!seats_[joint]) {
        left_out.push_back(names_[joint]);
      }
    }
    if (!left_out.empty()) {
      notify(fmt::format("{} unmatched in {}, and left out: {}",
                         io::counted(left_out.size(), "node is", "nodes are"), file_,
                         io::listed_names(left_out)));
    }
    std::vector<std::string> idle;
    for (std::size_t node = 0; node < taken_.size(); ++node) {
      if (!taken_[node] && nodes_.bones[node]) {
        idle.push_back(nodes_.names[node]);
      }
    }
    if (!idle.empty()) {
      notify(fmt::format("{} of {} {} unmatched, and at rest: {}",
                         io::counted(idle.size(), "bone", "bones"), file_,
                         idle.size() == 1 ? "is" : "are", io::listed_names(idle)));
    }
  }

  /// What stands above a root, such as an armature, is the character's own business.
  void tell_of_other_parents() const {
    std::vector<std::string> moved;
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      const std::optional<Seat>& seat = seats_[joint];
      std::int32_t above = parent_of(joint);
      while (seat && above >= 0 && !seats_[static_cast<std::size_t>(above)]) {
        above = parent_of(static_cast<std::size_t>(above));
      }
      if (seat && above >= 0 &&
          (above != parent_of(joint) ||
           nodes_.parents[seat->parent.value_or(seat->node)] !=
               static_cast<std::int32_t>(seats_[static_cast<std::size_t>(above)].value().node))) {
        moved.push_back(names_[joint]);
      }
    }
    if (!moved.empty()) {
      notify(fmt::format("{} another parent in {}, and so another motion in the world: {}",
                         io::counted(moved.size(), "node has", "nodes have"), file_,
                         io::listed_names(moved)));
    }
  }

  /// Puts the input's pose on the stage, and tells how it differs from what was there.
  void take_rest(const Rest& rest, Stage& stage) const {
    std::vector<Pair> pairs;
    double longest_bone = 0;
    for (std::size_t joint = 0; joint < seats_.size(); ++joint) {
      if (const auto node = stage.nodes[joint]; node && rest.faults.count(joint) == 0) {
        const io::Matrix own = pose_at(rest.tracks[joint], 0);
        pairs.push_back({joint, own, std::exchange(stage.rest[*node], own).value()});
        longest_bone = std::max(longest_bone, length_of_row(pairs.back().theirs, 3));
      }
    }
    fold_shear_parents(pairs);
    std::vector<std::string> differing;
    std::vector<double> ratios;
    for (const auto& [joint, own, theirs] : pairs) {
      io::Matrix change{};
      std::transform(own.begin(), own.end(), theirs.begin(), change.begin(), std::minus<>());
      const auto longest_axis = [](const io::Matrix& m) {
        return std::max({length_of_row(m, 0), length_of_row(m, 1), length_of_row(m, 2)});
      };
      if (length_of_row(change, 3) > same_rest * longest_bone ||
          longest_axis(change) > same_rest * longest_axis(theirs)) {
        differing.push_back(names_[joint]);
      }
      if (length_of_row(theirs, 3) > same_rest * longest_bone && length_of_row(own, 3) > 0) {
        ratios.push_back(length_of_row(theirs, 3) / length_of_row(own, 3));
      }
    }
    if (!differing.empty()) {
      notify(
          fmt::format("the rest pose of {} differs from that in {}, which the clips override: {}{}",
                      io::counted(differing.size(), "node", "nodes"), file_,
                      io::listed_names(differing), hint_at_unit(ratios)));
    }
  }

  /// A node and its parent for shear count as one, however they share their pose.
  void fold_shear_parents(std::vector<Pair>& pairs) const {
    std::map<std::int32_t, Pair*> by_joint;
    for (Pair& pair : pairs) {
      by_joint[static_cast<std::int32_t>(pair.joint)] = &pair;
    }
    for (Pair& pair : pairs) {
      const auto above = by_joint.find(parent_of(pair.joint));
      if (above != by_joint.end() &&
          names_[above->second->joint] == shear_name(names_[pair.joint])) {
        pair.own = io::product(pair.own, std::exchange(above->second->own, io::identity));
        pair.theirs = io::product(pair.theirs, std::exchange(above->second->theirs, io::identity));
      }
    }
  }

  /// `ratios` are the lengths of the character's bones over the input's.
  [[nodiscard]] std::string hint_at_unit(std::vector<double> ratios) const {
    if (ratios.empty()) {
      return "";
    }
    std::sort(ratios.begin(), ratios.end());
    const double median = ratios[ratios.size() / 2];
    const auto alike = std::count_if(ratios.begin(), ratios.end(), [&](double ratio) {
      return std::abs(ratio / median - 1) < 0.01;
    });
    if (std::abs(median - 1) < 0.01 || 2 * static_cast<std::size_t>(alike) <= ratios.size()) {
      return "";
    }
    const io::ReadOptions& reading = input_.options();
    return fmt::format(
        "; {} gives most bones the character's lengths",
        reading.spell(io::Option::length_scale,
                      fmt::format("{:.4g}", median * reading.length_scale.value_or(1))));
  }

  const io::MatrixReader& input_;
  io::gltf::Writer& writer_;
  const io::Skeleton& nodes_;
  const std::string& file_;
  /// Of the input's joints.
  std::vector<std::string> names_;
  std::vector<bool> taken_;
  Seats seats_;
};

}  // namespace

Match match_nodes(const io::MatrixReader& input, const Rest& rest, io::gltf::Writer& character,
                  const std::string& file) {
  return Matcher(input, character, file).match(rest);
}

}  // namespace unmatrix::tools
