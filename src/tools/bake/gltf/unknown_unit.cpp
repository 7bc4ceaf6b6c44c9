#include "tools/bake/gltf/unknown_unit.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

/// The longest side of the box around the joints and end sites at rest. The offset of a root only
/// says where it stands.
double size_at_rest(const io::Skeleton& skeleton) {
  using Point = std::array<double, 3>;
  const std::vector<io::RestJoint>& joints = skeleton.rest->joints;
  Point least{};
  Point most{};
  const auto reach = [&](Point place, const Point& offset) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      place[axis] += std::isfinite(offset[axis]) ? offset[axis] : 0;
      least[axis] = std::min(least[axis], place[axis]);
      most[axis] = std::max(most[axis], place[axis]);
    }
    return place;
  };
  std::vector<Point> places(joints.size());
  for (std::size_t joint = 0; joint < places.size(); ++joint) {
    if (const std::int32_t parent = skeleton.parents[joint]; parent >= 0) {
      places[joint] = reach(places[static_cast<std::size_t>(parent)], joints[joint].offset);
    }
    for (const io::EndSite& end : joints[joint].end_sites) {
      reach(places[joint], end.offset);
    }
  }
  return std::max({most[0] - least[0], most[1] - least[1], most[2] - least[2]});
}

}  // namespace

void tell_of_unknown_unit(const io::MatrixReader& input) {
  const std::optional<io::Skeleton>& skeleton = input.contents().skeleton;
  if (!skeleton || !skeleton->rest || !skeleton->rest->has_channels ||
      input.contents().unit_and_axes || input.options().length_scale) {
    return;
  }
  const double size = size_at_rest(*skeleton);
  input.tell(
      "its unit is unknown, so a player takes its lengths for metres{}; {} gives the metres in "
      "one unit",
      size > 0 ? fmt::format(" and the skeleton for {:.4g} m", size) : "",
      input.options().spell("length_scale"));
}

}  // namespace unmatrix::tools
