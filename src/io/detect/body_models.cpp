// The names and their order are those of smplx/joint_names.py in github.com/vchoutas/smplx, by the
// Max Planck Institute for Intelligent Systems. The parents are the models' kintree_table.
#include "io/detect/body_models.hpp"

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {

std::optional<Skeleton> body_model(std::size_t joints) {
  Skeleton model;
  const auto add = [&](std::string_view names, std::initializer_list<std::int32_t> parents) {
    const std::vector<std::string_view> each = split(names, ' ');
    model.names.insert(model.names.end(), each.begin(), each.end());
    model.parents.insert(model.parents.end(), parents);
  };
  add("pelvis left_hip right_hip spine1 left_knee right_knee spine2 left_ankle right_ankle spine3 "
      "left_foot right_foot neck left_collar right_collar head left_shoulder right_shoulder "
      "left_elbow right_elbow left_wrist right_wrist",
      {-1, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 12, 13, 14, 16, 17, 18, 19});
  if (joints == 24) {
    add("left_hand right_hand", {20, 21});
  } else if (joints == 55) {
    add("jaw left_eye_smplhf right_eye_smplhf", {15, 15, 15});
  }
  for (const auto& [side, wrist] : {std::pair("left_", 20), {"right_", 21}}) {
    for (const char* finger : {"index", "middle", "pinky", "ring", "thumb"}) {
      const auto first = static_cast<std::int32_t>(model.names.size());
      const std::string name = std::string(side) + finger;
      if (joints > 24) {
        add(fmt::format("{0}1 {0}2 {0}3", name), {wrist, first, first + 1});
      }
    }
  }
  return model.names.size() == joints ? std::optional(model) : std::nullopt;
}

}  // namespace unmatrix::io
