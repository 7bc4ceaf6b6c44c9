#include "io/detect/body_models.hpp"

#include "io/base/text.hpp"

namespace unmatrix::io {

std::optional<Skeleton> body_model(std::size_t joints) {
  if (joints != 22 && joints != 24) {
    return std::nullopt;
  }
  Skeleton body;
  const std::vector<std::string_view> names = split(
      "pelvis left_hip right_hip spine1 left_knee right_knee spine2 left_ankle right_ankle spine3 "
      "left_foot right_foot neck left_collar right_collar head left_shoulder right_shoulder "
      "left_elbow right_elbow left_wrist right_wrist left_hand right_hand",
      ' ');
  body.names.assign(names.begin(), names.end());
  body.parents = {-1, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 12, 13, 14, 16, 17, 18, 19, 20, 21};
  body.names.resize(joints);
  body.parents.resize(joints);
  return body;
}

}  // namespace unmatrix::io
