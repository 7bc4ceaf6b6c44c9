#include "tools/bake/bvh/layout.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "io/base/text.hpp"
#include "io/formats/bvh/angles.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

using io::Channel;
using io::bvh::Joint;
using Axes = std::vector<std::uint8_t>;

/// Channels turn about moving axes, so an order of fixed ones is listed backwards.
Axes axes_of(EulerOrder order) {
  Axes axes;
  for (const char letter : io::lower_case(name(order))) {
    axes.push_back(static_cast<std::uint8_t>(letter - 'x'));
  }
  if (order < EulerOrder::XYZ) {
    std::reverse(axes.begin(), axes.end());
  }
  return axes;
}

/// They stand where the first rotation channel stood.
void set_rotations(Joint& joint, const Axes& axes) {
  std::vector<Channel>& channels = joint.channels;
  const auto turns = [](Channel channel) { return channel.kind == Channel::rotation; };
  auto place = std::find_if(channels.begin(), channels.end(), turns) - channels.begin();
  channels.erase(std::remove_if(channels.begin(), channels.end(), turns), channels.end());
  for (const std::uint8_t axis : axes) {
    channels.insert(channels.begin() + place++, {Channel::rotation, axis});
  }
}

bool has_position(const Joint& joint, std::uint8_t axis) {
  return std::count(joint.channels.begin(), joint.channels.end(),
                    Channel{Channel::position, axis}) != 0;
}

/// Readers differ in whether a position channel replaces the OFFSET or adds to it, so that becomes
/// zero.
void add_positions(Joint& joint) {
  auto place = joint.channels.begin();
  for (std::uint8_t axis = 0; axis < 3; ++axis) {
    if (!has_position(joint, axis)) {
      place = joint.channels.insert(place, {Channel::position, axis}) + 1;
      joint.offset[axis] = 0;
    }
  }
}

/// True if the joint needed more channels than it had.
bool fit_channels(Joint& joint, const JointSurvey& survey, std::optional<EulerOrder> order) {
  bool moves = false;
  for (std::uint8_t axis = 0; axis < 3; ++axis) {
    if (has_position(joint, axis)) {
      continue;
    }
    moves = moves || survey.moves(axis);
    if (!(std::abs(survey.translation[axis] - joint.offset[axis]) <= survey.rounding)) {
      joint.offset[axis] = survey.translation[axis];
    }
  }
  if (moves) {
    add_positions(joint);
  }
  Axes axes = io::bvh::rotation_axes(joint);
  if (order && (!axes.empty() || survey.outgrows_channels)) {
    set_rotations(joint, axes_of(*order));
  } else if (survey.outgrows_channels || joint.channels.size() > io::max_channels) {
    for (const std::uint8_t axis : axes_of(EulerOrder::ZXY)) {
      if (axes.size() < 3 && std::count(axes.begin(), axes.end(), axis) == 0) {
        axes.push_back(axis);
      }
    }
    set_rotations(joint, axes);
  }
  return moves || survey.outgrows_channels;
}

BvhLayout keep_layout(const io::MatrixReader& input, const Survey& survey,
                      const io::bvh::Header& own, std::optional<EulerOrder> order) {
  BvhLayout layout{own, {}};
  std::vector<std::string> grown;
  for (std::size_t joint = 0; joint < own.joints.size(); ++joint) {
    layout.origins.push_back({joint});
    layout.header.skeleton.names[joint] = node_name(input.contents(), joint);
    if (fit_channels(layout.header.joints[joint], survey.joints[joint], order)) {
      grown.push_back(node_name(input.contents(), joint));
    }
  }
  if (!grown.empty()) {
    input.tell("channels are added to {}, whose own cannot hold these frames",
               io::listed_names(grown));
  }
  return layout;
}

Joint new_joint(const JointSurvey& survey, double stretch, bool is_root, EulerOrder order) {
  Joint joint;
  set_rotations(joint, axes_of(order));
  if (is_root || survey.moves(0) || survey.moves(1) || survey.moves(2)) {
    add_positions(joint);
  } else {
    std::transform(survey.translation.begin(), survey.translation.end(), joint.offset.begin(),
                   [&](double length) { return length * stretch + 0.0; });
  }
  return joint;
}

BvhLayout new_layout(const io::MatrixReader& input, const Survey& survey, EulerOrder order) {
  const std::optional<io::Skeleton>& skeleton = input.contents().skeleton;
  // The last list holds the roots.
  const std::size_t count = survey.joints.size();
  std::vector<std::vector<std::size_t>> children(count + 1);
  for (std::size_t track = 0; track < count; ++track) {
    const std::int32_t parent = skeleton ? skeleton->parents[track] : -1;
    children[parent < 0 ? count : static_cast<std::size_t>(parent)].push_back(track);
  }
  struct Visit {
    std::size_t track;
    std::int32_t parent;
    double stretch;
  };
  std::vector<Visit> waiting{{children[count].size() == 1 ? children[count][0] : count, -1, 1}};
  BvhLayout layout;
  io::bvh::Header& header = layout.header;
  std::size_t expected = 0;
  bool reordered = false;
  while (!waiting.empty()) {
    const auto [track, parent, stretch] = waiting.back();
    waiting.pop_back();
    const bool added = track == count;
    const JointSurvey joint = added ? JointSurvey() : survey.joints[track];
    const auto index = static_cast<std::int32_t>(header.joints.size());
    layout.origins.push_back({added ? std::nullopt : std::optional(track), stretch});
    header.skeleton.names.push_back(added ? "root" : node_name(input.contents(), track));
    header.skeleton.parents.push_back(parent);
    header.joints.push_back(new_joint(joint, stretch, parent < 0, order));
    if (children[track].empty()) {
      header.joints.back().end_sites.push_back({{}, header.joints.size()});
    }
    for (auto child = children[track].rbegin(); child != children[track].rend(); ++child) {
      waiting.push_back({*child, index, stretch * joint.size});
    }
    reordered = reordered || (!added && track != expected++);
  }
  if (!layout.origins.front().track) {
    input.tell("most readers of BVH take one root, so the {} roots get a parent",
               children[count].size());
  }
  if (reordered) {
    input.tell("the joints change their order, since BVH lists each before its descendants");
  }
  return layout;
}

/// Most readers take one word for a name.
std::string as_word(std::string_view text) {
  // With room for a number that makes it unique.
  std::string name = io::cut_to(text, io::max_name_bytes - 16);
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char c) { return c <= ' ' || c == 0x7f || c == '{' || c == '}'; }, '_');
  return name.empty() ? "joint" : name;
}

/// Players find a joint by its name, so each gets its own. Those that `own` has too stay.
void settle_names(BvhLayout& layout, const io::bvh::Header* own, const io::MatrixReader& input) {
  std::vector<std::string>& names = layout.header.skeleton.names;
  std::set<std::string> taken;
  std::vector<std::size_t> unsettled;
  for (std::size_t joint = 0; joint < names.size(); ++joint) {
    const std::string& name = names[joint];
    if (own != nullptr && name == own->skeleton.names[joint]) {
      taken.insert(name);
    } else if (!layout.origins[joint].track || name != as_word(name) ||
               !taken.insert(name).second) {
      unsettled.push_back(joint);
    }
  }
  std::map<std::string, std::size_t> repeats;
  std::vector<std::string> changes;
  for (const std::size_t joint : unsettled) {
    const std::string word = as_word(names[joint]);
    std::string name = word;
    while (!taken.insert(name).second) {
      name = fmt::format("{}_{}", word, ++repeats[word] + 1);
    }
    if (layout.origins[joint].track) {
      changes.push_back(io::excerpt(names[joint]) + " becomes " + io::excerpt(name));
    }
    names[joint] = name;
  }
  if (!changes.empty()) {
    input.tell("a name in BVH is one word of its own, so {}", io::listed(changes));
  }
}

}  // namespace

BvhLayout lay_out(const io::MatrixReader& input, const Survey& survey, const io::bvh::Header* own,
                  std::optional<EulerOrder> order) {
  if (order && axes_of(*order).front() != io::lower_case(name(*order)).front() - 'x') {
    input.tell("the order {} is about fixed axes, so the channels list it backwards", name(*order));
  }
  BvhLayout layout = own != nullptr ? keep_layout(input, survey, *own, order)
                                    : new_layout(input, survey, order.value_or(EulerOrder::ZXY));
  settle_names(layout, own, input);
  return layout;
}

}  // namespace unmatrix::tools
