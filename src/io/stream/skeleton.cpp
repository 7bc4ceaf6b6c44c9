#include "io/stream/skeleton.hpp"

#include <algorithm>
#include <unmatrix/hierarchy.hpp>

#include "io/base/failure.hpp"
#include "io/base/limits.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

constexpr std::array<double, 9> unturned{1, 0, 0, 0, 1, 0, 0, 0, 1};

constexpr std::array channel_kinds{"position", "rotation", "scale"};

}  // namespace

std::string name(Channel channel) {
  return "XYZ"[channel.axis] + std::string(channel_kinds[channel.kind]);
}

std::optional<Channel> parse_channel(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::size_t axis = std::string_view("xyz").find(lower.c_str()[0]);
  for (std::size_t kind = 0; axis < 3 && kind < channel_kinds.size(); ++kind) {
    if (lower.substr(1) == channel_kinds[kind]) {
      return Channel{static_cast<Channel::Kind>(kind), static_cast<std::uint8_t>(axis)};
    }
  }
  return std::nullopt;
}

bool may_follow(const std::vector<Channel>& channels, Channel next) {
  return channels.size() < max_channels &&
         (next.kind == Channel::rotation ||
          std::count(channels.begin(), channels.end(), next) == 0);
}

std::size_t RestPose::end_site_count() const {
  std::size_t count = 0;
  for (const RestJoint& joint : joints) {
    count += joint.end_sites.size();
  }
  return count;
}

std::array<double, 16> RestPose::matrix(std::size_t joint) const {
  const std::array<double, 9>& b = bases.empty() ? unturned : bases[joint];
  const auto& [x, y, z] = joints[joint].offset;
  return {b[0], b[1], b[2], 0, b[3], b[4], b[5], 0, b[6], b[7], b[8], 0, x, y, z, 1};
}

void RestPose::set_matrices(const std::vector<std::array<double, 16>>& matrices) {
  joints.resize(matrices.size());
  bases.clear();
  for (const std::array<double, 16>& m : matrices) {
    joints[bases.size()].offset = {m[12], m[13], m[14]};
    bases.push_back({m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]});
  }
  if (std::all_of(bases.begin(), bases.end(), [](const auto& each) { return each == unturned; })) {
    bases.clear();
  }
}

bool Skeleton::has_hierarchy() const {
  return std::any_of(parents.begin(), parents.end(),
                     [](std::int32_t parent) { return parent >= 0; });
}

void Skeleton::check_parents(const std::string& file) const {
  const Hierarchy hierarchy(parents.data(), parents.size());
  if (parents.empty()) {
    fail("{}: has no joints", file);
  }
  if (hierarchy.error() != Error::none) {
    fail(
        "{}: {}: joint {} {}", file,
        hierarchy.error() == Error::cycle ? "the hierarchy has a cycle" : "the hierarchy is broken",
        excerpt(names[hierarchy.culprit()]),
        hierarchy.error() == Error::cycle ? "is its own ancestor"
                                          : "has a parent that is no joint");
  }
}

void Skeleton::expect_parents(const std::string& file, const std::string& option) const {
  if (parents_lost && space == Space::local) {
    fail("{}: holds joints without their parents; {} names a file that has them", file, option);
  }
}

Skeleton unnamed_joints(std::uint64_t count, Space space, const std::string& file) {
  if (count > max_nodes) {
    fail("{}: {} joints are beyond the limit of {}", file, count, max_nodes);
  }
  Skeleton skeleton;
  while (skeleton.names.size() < count) {
    skeleton.names.push_back(fmt::format("joint_{}", skeleton.names.size()));
  }
  skeleton.parents.resize(count, -1);
  skeleton.parents_lost = true;
  skeleton.space = space;
  return skeleton;
}

std::vector<std::int32_t> as_parents(const std::vector<double>& numbers) {
  std::vector<std::int32_t> parents;
  for (const double number : numbers) {
    const bool is_root = number < 0 || number == UINT32_MAX || number == 0x1p64;
    parents.push_back(is_root              ? -1
                      : number < INT32_MAX ? static_cast<std::int32_t>(number)
                                           : INT32_MAX);
  }
  return parents;
}

}  // namespace unmatrix::io
