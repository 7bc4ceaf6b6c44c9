#include "io/detect/members.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/body_poses.hpp"

namespace unmatrix::io {
namespace {

/// Why a member may be the one that is meant, the best reason first.
enum class Claim {
  body_model,
  /// A file may hold both.
  body_model_in_parts,
  matrices,
  /// Only where no array is a matrix, since such keys may be anything's.
  matrices_of_keys,
  quaternions,
  /// Rows that a sheet's own rules may settle.
  rows,
  /// These two are read only if the user says how.
  doubtful,
  intrinsics,
  none,
};

bool has_unit_rows(const Member& member) {
  return !member.shape.empty() && member.shape.back() == 4 &&
         have_unit_length(first_items(member, 4), 0.05);
}

Claim claim_as_matrices(const Member& member, const MatrixShape& matrix) {
  const Meaning meaning = meaning_of(member.name);
  const Grid items = first_items(member, item_count(matrix.axes));
  if (are_intrinsics(items, meaning == Meaning::intrinsics)) {
    return Claim::intrinsics;
  }
  // A flat run, such as 16 shape coefficients, and three or four vectors, fit a shape by chance.
  const bool flat = matrix.axes.size() == 1;
  const bool names_vectors =
      meaning == Meaning::position || meaning == Meaning::scale ||
      (flat && meaning == Meaning::rotation) ||
      has_word(member.name, "r*vec* euler angle* joint* keypoints markers landmarks vert*");
  const bool by_chance = meaning == Meaning::other || (flat && matrix.axes[0] == 16) ||
                         (names_vectors && (flat || matrix.axes[1] == 3));
  if (by_chance && !items.empty() && !are_transforms(items)) {
    return meaning == Meaning::other ? Claim::none : Claim::doubtful;
  }
  return member.of_keys ? Claim::matrices_of_keys : Claim::matrices;
}

Claim claim_of(const Member& member, const Members& all, const ReadOptions& options) {
  if (!options.position.empty() && member.name == options.position) {
    return Claim::none;
  }
  if (const std::optional<BodyPoses> body = body_poses_in(member, all, options)) {
    return body->parts.size() == 1 ? Claim::body_model : Claim::body_model_in_parts;
  }
  if (columns_apply(member, options)) {
    return member.shape.size() > 1 ? Claim::rows : Claim::none;
  }
  if (wants_poses(options)) {
    const Meaning meaning = meaning_of(member.name);
    const bool fits = leading_shape_of(member, component_count(options.from->form)) &&
                      meaning != Meaning::other && meaning != Meaning::intrinsics;
    if (!fits) {
      return Claim::none;
    }
    return meaning == Meaning::rotation ? Claim::quaternions : Claim::rows;
  }
  if (quaternion_form_of(member)) {
    return Claim::quaternions;
  }
  if (with_pages_first(member)) {
    return Claim::matrices;
  }
  if (const MatrixShape* matrix = member.matrix()) {
    return claim_as_matrices(member, *matrix);
  }
  return all.size() == 1 && member.shape.size() == 2 && member.shape[1] == 8 ? Claim::rows
                                                                             : Claim::none;
}

std::string names_of(const std::vector<const Member*>& members) {
  Names names;
  std::transform(members.begin(), members.end(), std::back_inserter(names),
                 [](const Member* member) { return member->name; });
  return listed_names(names);
}

/// What the user can do about an array that looks like rotations. Empty if none does.
std::string advice_on(const Members& members, const ReadOptions& options) {
  for (const Member& member : members) {
    if (has_unit_rows(member)) {
      return fmt::format(
          "; {} has the unit length of quaternions: give {} if w is last, or {} if it is first",
          excerpt(member.name), options.spell("from", "quaternion"),
          options.spell("from", "quaternion-wxyz"));
    }
    if (starts_with(member.name, "rvec") && leading_shape_of(member, 3)) {
      return fmt::format("; {} {} reads the poses", options.spell("from", "axis-angle"),
                         options.spell("array", member.name));
    }
  }
  return fmt::format("; for rotations in another form, give {} and {}", options.spell("from"),
                     options.spell("array"));
}

/// One matrix, such as the origin of a map, may stand beside the poses that were meant.
void mention_other_rotations(const Member& chosen, const Members& members, const std::string& file,
                             const ReadOptions& options) {
  std::vector<const Member*> rotations;
  for (const Member& member : members) {
    if (&member != &chosen && meaning_of(member.name) == Meaning::rotation &&
        member.shape.size() > 1) {
      rotations.push_back(&member);
    }
  }
  const MatrixShape* matrix = chosen.matrix();
  if (!rotations.empty() && matrix != nullptr && matrix->axes.size() == chosen.shape.size()) {
    options.notify(fmt::format("{}: reads the one matrix {}, and not {}; {} takes another", file,
                               excerpt(chosen.name), names_of(rotations), options.spell("array")));
  }
}

[[noreturn]] void refuse(const Members& members, const std::vector<const Member*>& intrinsics,
                         const std::string& file, const ReadOptions& options) {
  Names held;
  for (const Member& member : members) {
    held.push_back(fmt::format("{} {}", excerpt(member.name), to_text(member.shape)));
  }
  const std::string but = held.empty() ? "nor any array of numbers" : "but " + listed(held);
  if (wants_poses(options)) {
    fail("{}: holds no rotations of {} numbers, {}", file, component_count(options.from->form),
         but);
  }
  if (!intrinsics.empty()) {
    throw NoMatrices(fmt::format(
        "{}: holds no transforms: {} is camera intrinsics, which are focal lengths and a centre{}",
        file, names_of(intrinsics),
        members.size() > intrinsics.size() ? advice_on(members, options) : ""));
  }
  throw NoMatrices(
      fmt::format("{}: holds no matrices, {}; a matrix has the shape (4, 4), (3, 4), (4, 3), "
                  "(3, 3), 12 or 9, or is 16 numbers with a border of (0, 0, 0, w){}",
                  file, but, held.empty() ? "" : advice_on(members, options)));
}

}  // namespace

const MatrixShape* Member::matrix() const {
  return matrix_shape_of(
      {shape.end() - static_cast<std::ptrdiff_t>(std::min(item_axes, shape.size())), shape.end()},
      true);
}

Grid first_items(const Member& member, std::size_t width) {
  constexpr std::size_t most_numbers = 4096;
  Numbers head;
  member.open(1)(std::min<std::uint64_t>(std::max<std::size_t>(most_numbers / width, 1) * width,
                                         item_count(member.shape)),
                 Precision::f64, head);
  const std::vector<double>& numbers = head.as<double>();
  Grid items;
  for (std::size_t first = 0; first + width <= numbers.size(); first += width) {
    items.emplace_back(&numbers[first], &numbers[first] + width);
  }
  return items;
}

bool columns_apply(const Member& member, const ReadOptions& options) {
  if (options.columns.empty() || member.matrix() == nullptr || options.from) {
    return !options.columns.empty();
  }
  const auto fits = [&](std::string_view item) {
    const std::vector<std::string_view> ends = split(trimmed(item), '-');
    return parse_count(ends.front()) && parse_count(ends.back()).value_or(0) <= member.shape.back();
  };
  const std::vector<std::string_view> items = split(options.columns, ',');
  return member.matrix()->axes.size() == 1 && std::all_of(items.begin(), items.end(), fits);
}

std::optional<Member> with_pages_first(const Member& member) {
  const Shape& shape = member.shape;
  const MatrixShape* page = shape.size() == 3 && member.item_axes >= 3 && shape[2] > 0
                                ? matrix_shape_of({shape[0], shape[1]})
                                : nullptr;
  const MatrixShape* matrix = member.matrix();
  if (page == nullptr || page->axes.size() != 2 ||
      (matrix != nullptr && are_transforms(first_items(member, item_count(matrix->axes))))) {
    return std::nullopt;
  }
  const auto all = std::make_shared<Numbers>();
  member.open(1)(item_count(shape), Precision::f64, *all);
  const std::size_t size = item_count(page->axes);
  Member pages = member;
  pages.shape = joined({shape[2]}, page->axes);
  pages.open = [all, size, count = shape[2]](std::size_t /*width*/) -> NumberStream {
    return
        [=, next = std::size_t{0}](std::size_t wanted, Precision precision, Numbers& out) mutable {
          out.resize(Precision::f64, wanted);
          for (double& number : out.as<double>()) {
            number = (*all)[next % size * count + next / size];
            ++next;
          }
          out.convert(precision);
        };
  };
  return are_transforms(first_items(pages, size)) ? std::optional(pages) : std::nullopt;
}

std::optional<RotationFormat> quaternion_form_of(const Member& member) {
  const std::optional<Rotation> form =
      member.of_keys ? Rotation::quaternion : quaternion_form_in(member.name);
  return form && has_unit_rows(member) ? std::optional(RotationFormat{*form}) : std::nullopt;
}

std::optional<Shape> leading_shape_of(const Member& member, std::size_t size) {
  Shape shape = member.shape;
  if (shape.size() > 1 && shape.back() == 1) {
    shape.pop_back();  // OpenCV's vectors are columns.
  }
  if (shape.empty()) {
    return std::nullopt;
  }
  if (size == 9 && shape.size() > 1 && shape.back() == 3 && shape[shape.size() - 2] == 3) {
    shape.pop_back();
    shape.back() = 9;
  }
  if (shape.back() == size) {
    shape.pop_back();
    return shape;
  }
  if (shape.back() % size == 0 && shape.back() >= fewest_bare_joints * size) {
    shape.back() /= size;
    return shape;
  }
  return std::nullopt;
}

const Member& choose_member(const Members& members, const std::string& file,
                            const ReadOptions& options) {
  std::vector<Claim> claims;
  std::transform(members.begin(), members.end(), std::back_inserter(claims),
                 [&](const Member& member) { return claim_of(member, members, options); });
  const auto with = [&](Claim claim) {
    std::vector<const Member*> found;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (claims[i] == claim) {
        found.push_back(&members[i]);
      }
    }
    return found;
  };
  const Claim best = claims.empty() ? Claim::none : *std::min_element(claims.begin(), claims.end());
  if (best >= Claim::doubtful &&
      !(best <= Claim::intrinsics && (options.vectors || options.from))) {
    refuse(members, with(Claim::intrinsics), file, options);
  }
  std::vector<const Member*> chosen = with(best);
  const auto others = std::stable_partition(
      chosen.begin(), chosen.end(), [](const Member* member) { return member->in_records; });
  if (others - chosen.begin() == 1 && chosen.size() > 1) {
    options.notify(fmt::format("{}: reads {} from each record, and not {}; {} takes another", file,
                               excerpt(chosen.front()->name), names_of({others, chosen.end()}),
                               options.spell("array")));
  } else if (chosen.size() > 1) {
    fail("{} holds {} arrays of {}, {}; choose one with {}, or all with {}", file, chosen.size(),
         wants_poses(options) || best == Claim::quaternions ? "rotations" : "matrices",
         names_of(chosen), options.spell("array"), options.spell("array", "*"));
  } else if (best != Claim::intrinsics && !with(Claim::intrinsics).empty()) {
    options.notify(fmt::format("{}: reads {}, and not the camera intrinsics {}", file,
                               excerpt(chosen.front()->name), names_of(with(Claim::intrinsics))));
  }
  mention_other_rotations(*chosen.front(), members, file, options);
  return *chosen.front();
}

}  // namespace unmatrix::io
