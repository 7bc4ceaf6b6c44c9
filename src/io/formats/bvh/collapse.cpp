#include "io/formats/bvh/collapse.hpp"

#include "io/base/elementary.hpp"

namespace unmatrix::io::bvh {
namespace {

/// With each of its position channels at its value, or without values at 0.
bool collapses(const Joint& joint, const double* values) {
  constexpr double least_share = 0.1;
  Point place = joint.offset;
  for (std::size_t n = 0; n < joint.channels.size(); ++n) {
    if (joint.channels[n].kind == Channel::position) {
      place[joint.channels[n].axis] = values == nullptr ? 0 : values[n];
    }
  }
  const auto& [x, y, z] = joint.offset;
  return place != joint.offset &&
         length_of(place[0], place[1], place[2]) < least_share * length_of(x, y, z);
}

}  // namespace

Collapse::Collapse(const Header& header, const double* values) {
  for (std::size_t index = 0, column = 0; index < header.joints.size(); ++index) {
    const Joint& joint = header.joints[index];
    if (header.skeleton.parents[index] >= 0 && collapses(joint, nullptr)) {
      ++movable;
      if (values != nullptr && collapses(joint, values + column)) {
        names.push_back(header.skeleton.names[index]);
      }
    }
    column += joint.channels.size();
  }
}

}  // namespace unmatrix::io::bvh
