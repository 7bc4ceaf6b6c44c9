#include "io/detect/body_poses.hpp"

#include <algorithm>
#include <array>

#include "io/base/text.hpp"
#include "io/detect/body_models.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::io {
namespace {

/// A name may start with that of its model, as "smplx_body_pose" does.
bool is_called(std::string_view name, std::string_view patterns) {
  return is_one_of(name.substr(matches(name, "smpl*_*") ? name.find('_') + 1 : 0), patterns);
}

const Member* called(const Members& members, std::string_view patterns) {
  const auto found = std::find_if(members.begin(), members.end(), [&](const Member& member) {
    return is_called(member.name, patterns);
  });
  return found == members.end() ? nullptr : &*found;
}

bool holds_3x3s(const Member& member) {
  return item_count(member.shape) % 9 == 0 && are_transforms(first_items(member, 9));
}

/// Empty unless so many numbers are the joints of a model in a form of more than 3.
std::string sign_of_another_form(std::uint64_t numbers) {
  for (const std::uint64_t size : {4U, 6U, 9U}) {
    if (numbers % size == 0 && body_model(numbers / size)) {
      return fmt::format("its {} numbers are more likely {} rotations of {} than {} of 3", numbers,
                         numbers / size, size, numbers / 3);
    }
  }
  return "";
}

/// Adds the hands, and with them the face, to a body of 22 joints with `size` numbers for each.
void add_hands_and_face(const Members& beside, std::uint64_t size, BodyPoses& body) {
  Names unread;
  const auto part = [&](std::string_view patterns, std::size_t joints) {
    const Member* found = called(beside, patterns);
    if (found != nullptr) {
      unread.push_back(found->name);
    }
    // A hand may also be a few principal components, which only the model makes rotations of.
    return BodyPart(found != nullptr && item_count(found->shape) == joints * size ? found : nullptr,
                    joints);
  };
  const auto pair = [&](std::string_view both, std::string_view left, std::string_view right,
                        std::size_t joints) {
    const BodyPart whole = part(both, 2 * joints);
    return whole.first != nullptr ? std::vector{whole}
                                  : std::vector{part(left, joints), part(right, joints)};
  };
  const auto is_there = [](const BodyPart& each) { return each.first != nullptr; };
  std::vector<BodyPart> face = pair("pose_eye", "leye_pose", "reye_pose", 1);
  face.insert(face.begin(), part("jaw_pose pose_jaw", 1));
  const std::vector<BodyPart> hands =
      pair("pose_hand hand_pose", "left_hand_pose lhand_pose", "right_hand_pose rhand_pose", 15);
  if (!std::all_of(hands.begin(), hands.end(), is_there)) {
    body.remark = unread.empty() ? "" : "; not read, for want of the 15 rotations of each hand: ";
    body.remark += unread.empty() ? "" : listed_names(unread);
    return;
  }
  body.leading.back() = 52;
  if (std::any_of(face.begin(), face.end(), is_there)) {
    body.parts.insert(body.parts.end(), face.begin(), face.end());
    body.leading.back() = 55;
  }
  body.parts.insert(body.parts.end(), hands.begin(), hands.end());
}

}  // namespace

bool is_body_position(const std::string& name) {
  return is_called(name, "trans transl translation translations root_trans*");
}

std::optional<BodyPoses> body_poses_in(const Member& member, const Members& beside,
                                       const ReadOptions& options) {
  constexpr std::uint64_t fewest_joints = 15;
  const Member* root =
      options.array.empty() ? called(beside, "global_orient root_orient root_pose") : nullptr;
  // A hand by itself, as MANO has it, stands in the place of the body.
  const Member* limbs = called(beside, "body_pose pose_body poses pose full_pose fullpose");
  const bool split = root != nullptr &&
                     is_called(member.name, limbs != nullptr ? "body_pose pose_body" : "hand_pose");
  const bool whole =
      is_called(member.name, "poses pose full_pose fullpose") &&
      (root != nullptr || called(beside, "trans transl betas mocap_frame*") != nullptr);
  if (!options.columns.empty() || (!split && !whole)) {
    return std::nullopt;
  }
  BodyPoses body;
  body.form = options.from.value_or(
      RotationFormat{holds_3x3s(member) ? Rotation::matrix : Rotation::axis_angle});
  const std::size_t size = component_count(body.form.form);
  Shape frames = leading_shape_of(member, size).value_or(Shape());
  const std::uint64_t joints = frames.empty() ? 0 : frames.back();
  if (!split && (joints < fewest_joints || joints > most_joints_in_row ||
                 (frames.size() == 1 && member.shape.size() > 1))) {
    return std::nullopt;
  }
  frames.resize(frames.empty() ? 0 : frames.size() - 1);
  frames.erase(std::remove(frames.begin(), frames.end(), 1), frames.end());
  frames.resize(std::max<std::size_t>(frames.size(), 1), 1);
  body.leading = joined(frames, {joints});
  body.parts = {{&member, joints}};
  if (split || (root != nullptr && !body_model(joints) && body_model(joints + 1))) {
    body.parts.insert(body.parts.begin(), {root, 1});
    body.leading.back() += 1;
    if (joints < fewest_joints || joints > most_joints_in_row ||
        item_count(root->shape) != item_count(frames) * size) {
      body.fault = fmt::format("the shape {} and that of {}, {}, are not of rotations as {}",
                               to_text(member.shape), excerpt(root->name), to_text(root->shape),
                               name(body.form.form));
    } else if (joints == 21) {
      add_hands_and_face(beside, item_count(root->shape), body);
    }
  }
  if (!options.from && !split && size == 3 && !body_model(body.leading.back())) {
    body.fault += sign_of_another_form(member.shape.back());
  }
  body.fault +=
      body.fault.empty() ? "" : fmt::format("; {} gives their form", options.spell("from"));
  return body;
}

Columns no_turn(const RotationFormat& form) {
  std::array<double, 3> none{};
  std::array<double, 9> numbers{};
  expect_success(convert(1, Components<double>::aos(none.data(), sizeof none),
                         {Rotation::axis_angle},
                         Components<double>::aos(numbers.data(), sizeof numbers), form));
  Columns columns(component_count(form.form));
  std::transform(numbers.begin(), numbers.begin() + static_cast<std::ptrdiff_t>(columns.size()),
                 columns.begin(), [](double each) { return each == 0 ? zero_column : one_column; });
  return columns;
}

}  // namespace unmatrix::io
