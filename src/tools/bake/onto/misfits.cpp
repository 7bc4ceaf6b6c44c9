#include "tools/bake/onto/misfits.hpp"

#include <algorithm>

#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

/// The names of the joints that are `wanted`, unless they or any below them are `matched`. One
/// above a match still moves that.
template <class Wanted>
std::vector<std::string> unused(const Rig& rig, const io::Skeleton& skeleton,
                                std::vector<bool> matched, const Wanted& wanted) {
  for (auto joint = rig.order.rbegin(); joint != rig.order.rend(); ++joint) {
    if (const std::int32_t parent = rig.parents[*joint]; parent >= 0 && matched[*joint]) {
      matched[static_cast<std::size_t>(parent)] = true;
    }
  }
  std::vector<std::string> names;
  for (std::size_t joint = 0; joint < matched.size(); ++joint) {
    if (!matched[joint] && wanted(joint)) {
      names.push_back(skeleton.names[joint]);
    }
  }
  return names;
}

}  // namespace

void judge_fit(const io::MatrixReader& input, const io::Skeleton& nodes, const std::string& file,
               const Pairing& pairing, const BoneAxes& axes) {
  const io::Skeleton& joints = input.contents().skeleton.value();
  const auto refuse = [&](const std::string& cause) {
    io::fail("{}: its skeleton does not fit {}: {}; bake does not retarget between different rigs",
             input.file().name(), file, cause);
  };
  std::vector<bool> matched(joints.names.size());
  std::vector<bool> taken(nodes.names.size());
  std::vector<std::string> moved;
  std::size_t bones = 0;
  for (const Pair& pair : pairing.pairs) {
    matched[pair.joint] = taken[pair.node] = true;
    bones += pair.is_bone ? 1 : 0;
    if (pair.is_moved && pair.is_bone && pairing.spans_a_bone(pair)) {
      moved.push_back(joints.names[pair.joint]);
    }
  }
  const std::vector<std::string> lost =
      unused(pairing.clip, joints, matched,
             [&](std::size_t joint) { return pairing.clip.activities[joint].moves; });
  const std::vector<std::string> idle =
      unused(pairing.character, nodes, taken, [&](std::size_t node) { return nodes.bones[node]; });
  // Those between two matches count too, since a toe may share its name where no leg does.
  std::size_t strangers = 0;
  for (std::size_t joint = 0; joint < matched.size(); ++joint) {
    strangers += !matched[joint] && pairing.clip.activities[joint].moves ? 1 : 0;
  }
  if (!lost.empty() && strangers > bones && idle.size() > bones) {
    refuse(fmt::format("the names differ, so {} would be left out, and {} would not move",
                       io::listed_names(lost), io::listed_names(idle)));
  }
  if (4 * moved.size() > bones) {
    refuse(fmt::format("{} {} another parent there", io::listed_names(moved),
                       moved.size() == 1 ? "has" : "have"));
  }
  if (!axes.astray.empty()) {
    std::vector<std::string> names;
    names.reserve(axes.astray.size());
    for (const std::size_t pair : axes.astray) {
      names.push_back(joints.names[pairing.pairs[pair].joint]);
    }
    const bool is_bound = pairing.clip.references.front().is_bound;
    refuse(
        fmt::format("the two rest in different poses, and their bones have other axes, as at {}{}",
                    io::listed_names(names),
                    is_bound ? ""
                             : " (a clip that is exported with its skin, or at rest in the "
                               "character's pose, shows how they differ)"));
  }
  if (lost.empty() && bones > 0 && idle.size() > 4 * bones) {
    input.tell("moves only {} of {}, and not its {}", io::counted(bones, "bone", "bones"), file,
               io::listed_names(idle));
  } else if (!lost.empty()) {
    input.tell("{} lacks {}, whose motion is left out: {}{}", file,
               io::counted(lost.size(), "node", "nodes"), io::listed_names(lost),
               idle.empty() ? "" : "; nothing moves its " + io::listed_names(idle));
  }
}

}  // namespace unmatrix::tools
