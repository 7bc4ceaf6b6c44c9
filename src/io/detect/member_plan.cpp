// How one array is read, and which arrays beside it are its position, its scale and its clock.
#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/body_models.hpp"
#include "io/detect/body_poses.hpp"

namespace unmatrix::io {
namespace {

Shape squeezed(Shape shape) {
  shape.erase(std::remove(shape.begin(), shape.end(), 1), shape.end());
  return shape;
}

class MemberPlanner {
 public:
  MemberPlanner(const Member& member, const Members& beside, const std::string& name,
                const ReadOptions& options)
      : member_(member), beside_(beside), name_(name), options_(options) {}

  MemberPlan plan() {
    const bool position_in_row = !options_.position.empty() &&
                                 is_digit(options_.position.front()) &&
                                 named(options_.position) == nullptr;
    if (columns_apply(member_, options_) || position_in_row || !take_whole()) {
      take_rows();
    }
    for (const Member& other : beside_) {
      const bool is_step = is_one_of(plain_name(other.name), "dt frametime timestep");
      if ((is_step || is_rate_name(other.name)) && item_count(other.shape) == 1 &&
          !(is_step && other.in_records)) {
        const double number = first_items(other, 1).at(0)[0];
        std::optional<double>& rate = plan_.arrangement.clip.rate;
        rate = is_step ? rate.value_or(1 / number) : number;
      }
    }
    plan_.arrangement.clip.in_world = has_word(member_.name, "world global");
    return plan_;
  }

 private:
  [[nodiscard]] bool has_3x3s_in_a_row() const {
    return member_.matrix() == nullptr && leading_shape_of(member_, 9) &&
           are_transforms(first_items(member_, 9));
  }

  /// False where neither a name, the shape nor the user says what the array holds.
  bool take_whole() {
    if (const std::optional<BodyPoses> body = body_poses_in(member_, beside_, options_)) {
      take_body(*body);
    } else if (options_.from && (wants_poses(options_) || has_3x3s_in_a_row())) {
      take_rotations(*options_.from, "");
    } else if (const auto form = options_.from ? std::nullopt : quaternion_form_of(member_)) {
      take_rotations(*form, form->form == Rotation::quaternion
                                ? "poses: the quaternions x, y, z, w"
                                : "poses: the quaternions w, x, y, z");
    } else if (const MatrixShape* matrix = member_.matrix()) {
      take_matrices(*matrix);
    }
    return !plan_.shares.empty();
  }

  [[nodiscard]] const Member* named(const std::string& name) const {
    const auto found = std::find_if(beside_.begin(), beside_.end(),
                                    [&](const Member& other) { return other.name == name; });
    return found == beside_.end() ? nullptr : &*found;
  }

  /// Returns how many numbers those last axes hold.
  std::size_t split_shape(std::size_t item_axes) {
    const auto end = member_.shape.end() - static_cast<std::ptrdiff_t>(item_axes);
    plan_.leading.assign(member_.shape.begin(), end);
    return item_count({end, member_.shape.end()});
  }

  [[nodiscard]] Sheet sheet_of(std::size_t width) const {
    Sheet sheet;
    sheet.file = sheet.place = name_;
    sheet.width = width;
    sheet.numeric = run_of(0, width);
    sheet.rows = first_items(member_, width);
    return sheet;
  }

  void take_rows() {
    constexpr std::uint64_t widest = 1024;
    const bool told = !options_.columns.empty() || options_.from;
    const std::string shape =
        fmt::format("{}: an array of shape {} holds no matrices", name_, to_text(member_.shape));
    if (member_.shape.empty() || member_.shape.back() == 0 || member_.shape.back() > widest) {
      fail(
          "{}; its last axis must have from 1 to {} numbers, unless {} makes it a rotation for "
          "each joint",
          shape, widest, options_.spell("from"));
    }
    Sheet sheet = sheet_of(split_shape(1));
    sheet.place = told ? name_ : shape;
    add_share(member_, sheet.width);
    const Arrangement& found = plan_.arrangement = arrange(sheet, options_);
    plan_.leading.resize(plan_.leading.size() + (found.joints > 1 ? 1 : 0), found.joints);
    const Columns unread = without(sheet.numeric, found.columns);
    if (!told && !unread.empty()) {
      plan_.arrangement.account += fmt::format("; not carried: {}", ranges_text(unread));
    }
    if (!unread.empty() && unread[0] == 0 && member_.shape.size() == 2) {
      plan_.time = {0, "column_1"};
    }
  }

  void take_body(const BodyPoses& body) {
    if (!body.fault.empty()) {
      fail("{}: {}", name_, body.fault);
    }
    plan_.leading = body.leading;
    const std::size_t joints = body.leading.back();
    const std::optional<Skeleton> model = body_model(joints);
    lay_out(body.parts, body.form, {});
    plan_.arrangement.clip.skeleton = body.leading.size() == 2 ? model : std::nullopt;
    give_account(fmt::format("{}: {} joints as {} from",
                             member_.name == "poses" ? "AMASS" : "a body model", joints,
                             name(body.form.form)));
    plan_.arrangement.account += body.remark;
  }

  void take_rotations(RotationFormat form, const std::string& what) {
    const std::size_t size = component_count(form.form);
    const std::optional<Shape> leading = leading_shape_of(member_, size);
    if (!leading) {
      fail(
          "{}: has the shape {}, but a rotation as {} has {} numbers; {} chooses them from the "
          "last axis",
          name_, to_text(member_.shape), name(form.form), size, options_.spell("columns"));
    }
    plan_.leading = *leading;
    follow_angle_unit(unit_in(member_.name, Quantity::angle), form, name_, options_);
    lay_out({}, form, {});
    if (!what.empty() || (position_ != nullptr && options_.position.empty()) || scale_ != nullptr) {
      give_account(what.empty() ? "poses: the rotations" : what);
    }
  }

  void take_matrices(const MatrixShape& matrix) {
    const Sheet sheet = sheet_of(split_shape(matrix.axes.size()));
    if (!options_.columns.empty()) {
      options_.notify(fmt::format("{}: {} changes nothing for this array of matrices", name_,
                                  options_.spell("columns")));
    }
    if (options_.array.empty()) {
      check_not_intrinsics(name_, sheet.rows, options_);
    }
    if (matrix.axes.size() == 1) {
      check_bare_count(sheet, sheet.numeric, sheet.rows, options_);
    } else if (matrix.axes.back() == 4 && !options_.from && !are_transforms(sheet.rows)) {
      // Three or four quaternions have the shape of a matrix.
      if (const Sheet rows = sheet_of(4); find_quaternion(rows.rows)) {
        rows.fail("the rows are not taken for those of a matrix: {}",
                  quaternion_advice(rows, rows.numeric, options_));
      }
    }
    if (sheet.width != 9 && !options_.position.empty() && options_.position != "none") {
      fail("{}: matrices of shape {} have a translation of their own; leave {} out", name_,
           to_text(matrix.axes), options_.spell("position"));
    }
    lay_out({}, {}, matrix.axes);
    if ((position_ != nullptr && options_.position.empty()) || scale_ != nullptr) {
      give_account(fmt::format("poses: the 3x3 matrices for {} vectors",
                               name(options_.vectors.value_or(default_vectors))));
    }
  }

  /// Returns its first column.
  std::size_t add_share(const Member& member, std::size_t width) {
    plan_.shares.emplace_back(member, width);
    return std::exchange(width_, width_ + width);
  }

  [[nodiscard]] bool is_for_each_item(const Member& other) const {
    return squeezed(other.shape) == squeezed(joined(plan_.leading, {3}));
  }

  /// Whether `other` has so many numbers for all joints of a frame together.
  [[nodiscard]] bool is_for_each_frame(const Member& other, std::uint64_t size) const {
    const Shape& all = plan_.leading;
    return all.size() >= 2 && all.back() > 0 && all.back() <= most_joints_in_row &&
           squeezed(other.shape) == squeezed(joined({all.begin(), all.end() - 1}, {size}));
  }

  /// One number for each item, which scales all its axes.
  [[nodiscard]] bool is_even_scale(const Member& other) const {
    return meaning_of(other.name) == Meaning::scale &&
           squeezed(other.shape) == squeezed(plan_.leading);
  }

  [[nodiscard]] bool fits(const Member& other) const {
    return is_for_each_item(other) || is_for_each_frame(other, 3);
  }

  void add_turns(const Member* source, std::size_t joints,
                 const std::optional<RotationFormat>& form, std::size_t size,
                 std::vector<PoseColumns>& poses) {
    if (source == nullptr) {
      return poses.resize(poses.size() + joints, {no_turn(*form)});
    }
    for (std::size_t first = add_share(*source, joints * size); first < width_; first += size) {
      const Columns own = run_of(first, size);
      poses.push_back({source->of_keys && form ? in_order_of(*form, own) : own});
    }
  }

  /// One for each frame goes to the first joint.
  void add_vectors(const Member* source, Columns PoseColumns::*part,
                   std::vector<PoseColumns>& poses) {
    if (source != nullptr && source == scale_ && is_even_scale(*source)) {
      const std::size_t first = add_share(*source, poses.size());
      for (std::size_t joint = 0; joint < poses.size(); ++joint) {
        poses[joint].scale.assign(3, first + joint);
      }
    } else if (source != nullptr) {
      const std::size_t count = is_for_each_item(*source) ? poses.size() : 1;
      const std::size_t first = add_share(*source, 3 * count);
      for (std::size_t joint = 0; joint < count; ++joint) {
        poses[joint].*part = run_of(first + 3 * joint, 3);
      }
    }
  }

  /// Makes the rows, of the `parts` of a body or else of the member, and of what stands beside. A
  /// row is a whole frame where an array has something for each of those, and otherwise one item.
  void lay_out(std::vector<BodyPart> parts, std::optional<RotationFormat> form, const Shape& axes) {
    const std::size_t size = form ? component_count(form->form) : item_count(axes);
    if ((form || size == 9) && !options_.keep_rotations) {
      find_position_and_scale(parts);
    }
    const auto time = std::find_if(beside_.begin(), beside_.end(), [&](const Member& other) {
      return is_time_name(other.name) && plan_.leading.size() <= 2 &&
             (is_for_each_frame(other, 1) ||
              (other.shape.size() == 1 && other.shape == plan_.leading));
    });
    const auto by_frame = [&](const Member* other) {
      return other != nullptr && !is_for_each_item(*other) &&
             !(other == scale_ && is_even_scale(*other));
    };
    if (parts.empty()) {
      const bool whole = by_frame(position_) || by_frame(scale_) ||
                         (time != beside_.end() && plan_.leading.size() == 2);
      parts.emplace_back(&member_, whole ? plan_.leading.back() : 1);
    }
    std::vector<PoseColumns> poses;
    for (const auto& [source, joints] : parts) {
      add_turns(source, joints, form, size, poses);
    }
    add_vectors(position_, &PoseColumns::position, poses);
    add_vectors(scale_, &PoseColumns::scale, poses);
    if (time != beside_.end()) {
      plan_.time = {add_share(*time, 1), time->name};
    }
    plan_.arrangement = as_poses(poses, form, axes, options_);
    if (position_ != nullptr) {
      plan_.arrangement.clip.length_unit = unit_in(position_->name, Quantity::length);
    }
  }

  [[nodiscard]] const Member* chosen_position() const {
    const Member* found = named(options_.position);
    if (found == nullptr) {
      fail("{}: has no array {} beside it", name_, excerpt(options_.position));
    }
    if (!fits(*found)) {
      fail("{}: the position {} has the shape {}, and the rotations call for {}", name_,
           excerpt(found->name), to_text(found->shape), to_text(joined(plan_.leading, {3})));
    }
    return found;
  }

  void find_position_and_scale(const std::vector<BodyPart>& parts) {
    Names positions;
    Names doubtful;
    Names scales;
    for (const Member& other : beside_) {
      const Meaning meaning = meaning_of(other.name);
      const bool has_vectors = std::count(other.shape.begin(), other.shape.end(), 3) > 0;
      if (other.name == member_.name || other.name == options_.position ||
          (!parts.empty() && meaning != Meaning::scale && !is_body_position(other.name))) {
        continue;
      }
      if (meaning == Meaning::scale) {
        scales.push_back(other.name);
      } else if (meaning == Meaning::position && fits(other)) {
        positions.push_back(other.name);
      } else if (fits(other) ? meaning != Meaning::other
                             : meaning == Meaning::position && has_vectors) {
        doubtful.push_back(other.name);
      }
    }
    if (scales.size() == 1 && has_word(scales[0], "scal* scl") &&
        (fits(*named(scales[0])) ||
         (is_even_scale(*named(scales[0])) &&
          is_one_of(plain_name(scales[0]), "scale scales scl *localscale uniformscale")))) {
      scale_ = named(scales[0]);
    } else if (!scales.empty()) {
      options_.notify(fmt::format("{}: {} is not read", name_, listed_names(scales)));
    }
    if (!options_.position.empty()) {
      position_ = options_.position == "none" ? nullptr : chosen_position();
    } else if (positions.size() > 1) {
      fail("{}: has {} positions beside it, {}; choose one, or none, with {}", name_,
           positions.size(), listed_names(positions), options_.spell("position"));
    } else if (!positions.empty()) {
      position_ = named(positions[0]);
    } else if (!doubtful.empty()) {
      options_.notify(fmt::format("{}: {} is not read, so the translation is 0; {} names one",
                                  name_, listed_names(doubtful), options_.spell("position")));
    }
  }

  void give_account(const std::string& what) {
    plan_.arrangement.account = fmt::format(
        "taken as {}{}, ", what, member_.name.empty() ? "" : " " + excerpt(member_.name));
    plan_.arrangement.account +=
        position_ == nullptr ? "without a position"
                             : fmt::format("with {} as the position{}", excerpt(position_->name),
                                           is_for_each_item(*position_) ? "" : " of joint 0");
    plan_.arrangement.account += scale_ == nullptr ? "" : ", scaled by " + excerpt(scale_->name);
  }

  const Member& member_;
  const Members& beside_;
  const std::string& name_;
  const ReadOptions& options_;
  MemberPlan plan_;
  /// Of the rows so far.
  std::size_t width_ = 0;
  const Member* position_ = nullptr;
  const Member* scale_ = nullptr;
};

}  // namespace

MemberPlan plan_member(const Member& member, const Members& beside, const std::string& name,
                       const ReadOptions& options) {
  const std::optional<Member> pages =
      wants_poses(options) || !options.columns.empty() ? std::nullopt : with_pages_first(member);
  if (pages) {
    options.notify(fmt::format("{}: the shape {} is taken as matrices along the last axis", name,
                               to_text(member.shape)));
  }
  return MemberPlanner(pages ? *pages : member, beside, name, options).plan();
}

}  // namespace unmatrix::io
