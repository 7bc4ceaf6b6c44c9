// The position, the scale, the units and the joint that a header gives each rotation of a row.
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/base/text.hpp"
#include "io/detect/sheet.hpp"

namespace unmatrix::io {
namespace {

std::string names_of(const Sheet& sheet, const Columns& columns) {
  std::string text;
  for (const std::size_t column : columns) {
    text += (text.empty() ? "" : ", ") + cut_to(sheet.names[column], 48);
  }
  return "(" + text + ")";
}

std::string listed_columns(const Sheet& sheet, const std::vector<Columns>& sets) {
  Names texts;
  std::transform(sets.begin(), sets.end(), std::back_inserter(texts),
                 [&](const Columns& set) { return names_of(sheet, set); });
  return listed(texts);
}

/// The vectors of three columns, none of them `used`, whose stem has this meaning.
std::vector<Columns> vectors_meaning(Meaning meaning, const Sheet& sheet, const Columns& used) {
  std::vector<Columns> found;
  for (const NamedVector& vector : named_vectors(sheet.names)) {
    if (vector.columns.size() == 3 && without(vector.columns, used).size() == 3 &&
        meaning_of(vector.stem) == meaning) {
      found.push_back(vector.columns);
    }
  }
  return found;
}

/// Such as t0, t_1 and T[2]. It has fewer than three columns if one is missing.
Columns numbered_vector(const Names& names, const std::string& stem, int base) {
  Columns columns;
  for (int number = base; number < base + 3; ++number) {
    const auto named = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
      return plain_name(name) == stem + std::to_string(number);
    });
    if (named != names.end()) {
      columns.push_back(static_cast<std::size_t>(named - names.begin()));
    }
  }
  return columns;
}

/// A lone "s", as in EuRoC's "b_w_RS_S_x", may also be a frame or a deviation.
bool names_a_scale(const std::string& name) {
  return is_one_of(lower_case(name), "*scal* *scl*") || plain_name(name) == "sx";
}

/// Whether a column that is not read may have been meant to scale, to shear or to move.
bool may_be_a_part(const std::string& name, bool lacks_position) {
  const std::string plain = plain_name(name);
  const bool has_axis = plain.find_last_of("xyz") + 1 == plain.size() && !plain.empty();
  const bool moves =
      has_axis && meaning_of(name.substr(0, name.find_last_of("xyzXYZ"))) == Meaning::position;
  return meaning_of(name) == Meaning::scale || matches(plain, "s?") || matches(plain, "*shear*") ||
         (lacks_position && moves);
}

/// Names the columns that poses leave out though they may be their parts. Empty if there are none.
std::string not_applied(const Sheet& sheet, const Arrangement& poses) {
  const bool lacks_position =
      !poses.has_position ||
      std::count(poses.columns.begin(), poses.columns.end(), zero_column) > 0;
  Names unread;
  for (const std::size_t column : without(sheet.numeric, poses.columns)) {
    if (!sheet.names.empty() && may_be_a_part(sheet.names[column], lacks_position)) {
      unread.push_back(sheet.names[column]);
    }
  }
  return unread.empty() ? "" : "not applied: " + listed_names(unread);
}

std::string owner_of(const NamedVector& vector, Meaning part) {
  return owner_in(vector.stem, part).value_or(std::string(without_marks(vector.stem)));
}

/// The joints that `turns` belong to. Empty unless each has a name of its own, which a single
/// letter is not.
Names joints_of(const std::vector<NamedVector>& turns) {
  Names names;
  std::set<std::string> seen;
  for (const NamedVector& turn : turns) {
    const std::string& name = names.emplace_back(owner_of(turn, Meaning::rotation));
    if (name.empty() || (name.size() == 1 && is_letter(name[0])) ||
        !seen.insert(lower_case(name)).second) {
      return {};
    }
  }
  return names;
}

/// Gives the poses the positions and scales that bear the names of their `joints`. Among several
/// joints, a position of "root" or of no one is that of the first.
void add_named_parts(const Sheet& sheet, const Names& joints, const Columns& used,
                     std::vector<PoseColumns>& poses, const ReadOptions& options) {
  std::map<std::string, std::size_t> places;
  for (const std::string& joint : joints) {
    places.emplace(lower_case(joint), places.size());
  }
  Columns of_root;
  for (const NamedVector& vector : named_vectors(sheet.names)) {
    const bool scales = owner_in(vector.stem, Meaning::scale).has_value() &&
                        places.count(lower_case(owner_of(vector, Meaning::scale))) > 0;
    const std::string owner =
        lower_case(owner_of(vector, scales ? Meaning::scale : Meaning::position));
    if (vector.columns.size() != 3 || (!scales && !options.position.empty()) ||
        std::count(used.begin(), used.end(), vector.columns[0]) > 0) {
      continue;
    }
    if (const auto place = places.find(owner); place != places.end()) {
      Columns& part = scales ? poses[place->second].scale : poses[place->second].position;
      if (!part.empty() && !scales && !options.keep_rotations) {
        fail("{}: has 2 positions for one joint, in the columns {}; choose with {}", sheet.file,
             listed_columns(sheet, {part, vector.columns}), options.spell("position"));
      }
      part = vector.columns;
    } else if (owner.empty() || owner == "root") {
      of_root = vector.columns;
    }
  }
  if (poses.size() > 1 && poses[0].position.empty()) {
    poses[0].position = of_root;
  }
}

/// One column, such as "scale" or "Hips_scale", scales all three axes of its pose.
void add_even_scales(const Sheet& sheet, const Names& joints, std::vector<PoseColumns>& poses) {
  for (const std::size_t column : sheet.names.empty() ? Columns() : sheet.numeric) {
    const std::string& name = sheet.names[column];
    const auto owner = names_a_scale(name) ? owner_in(name, Meaning::scale) : std::nullopt;
    for (std::size_t joint = 0; owner && joint < poses.size(); ++joint) {
      const bool is_own = owner->empty()
                              ? poses.size() == 1
                              : !joints.empty() && lower_case(joints[joint]) == lower_case(*owner);
      if (is_own && poses[joint].scale.empty()) {
        poses[joint].scale.assign(3, column);
      }
    }
  }
}

/// The unit that the header gives all of `columns`. Throws if it gives them several.
std::optional<double> unit_of(const Sheet& sheet, const Columns& columns, Quantity quantity) {
  std::map<double, std::size_t> units;
  for (const std::size_t column : columns) {
    for (const Names* texts : {&sheet.names, &sheet.units}) {
      if (const auto unit = texts->empty() ? std::nullopt : unit_in((*texts)[column], quantity)) {
        units.emplace(*unit, column);
      }
    }
  }
  if (units.size() > 1) {
    fail("{}: the columns {} have different units", sheet.file,
         names_of(sheet, {units.begin()->second, units.rbegin()->second}));
  }
  return units.empty() ? std::nullopt : std::optional(units.begin()->first);
}

std::string account_of(const Sheet& sheet, const PoseColumns& first, const Arrangement& poses,
                       const ReadOptions& options) {
  Names clauses;
  const bool several = poses.joints > 1;
  if (!sheet.names.empty() && (several || (poses.form && !options.from))) {
    const RotationFormat form = poses.form.value_or(RotationFormat{Rotation::matrix});
    clauses.push_back(fmt::format(
        "taken as {}: {}the {}{} {}, {}{}", sheet.dialect.empty() ? "poses" : sheet.dialect,
        several ? fmt::format("{} joints, the first with ", poses.joints) : "", name(form.form),
        form.form == Rotation::euler ? fmt::format(" {}", name(form.order)) : "",
        names_of(sheet, first.turn),
        first.position.empty() ? "without a position"
                               : "the position " + names_of(sheet, first.position),
        first.scale.empty() ? "" : ", the scale " + names_of(sheet, first.scale)));
  }
  if (!poses.form || options.keep_rotations) {
    return clauses.empty() ? "" : clauses[0];
  }
  if (const std::string unread = not_applied(sheet, poses); !unread.empty()) {
    clauses.push_back(unread);
  }
  if (!poses.has_position && options.position.empty() && sheet.dialect.empty() &&
      without(sheet.numeric, poses.columns).size() >= 3) {
    clauses.push_back(fmt::format("{} takes one from three other columns, or the translation is 0",
                                  options.spell("position")));
  }
  return fmt::format("{}", fmt::join(clauses, "; "));
}

/// Throws where the names of rotations that the user has not chosen leave a choice.
void refuse_choice(const Sheet& sheet, const std::vector<NamedVector>& turns, Rotation form,
                   const Arrangement& poses, const ReadOptions& options) {
  if (turns.size() > 1 && !poses.clip.skeleton) {
    std::vector<Columns> found;
    std::transform(turns.begin(), turns.end(), std::back_inserter(found),
                   [](const NamedVector& turn) { return turn.columns; });
    fail("{} holds {} {}s in each row, in the columns {}; choose one with {} and {}", sheet.file,
         found.size(), name(form), listed_columns(sheet, found), options.spell("from", name(form)),
         options.spell("columns"));
  }
  const std::vector<Columns> unknown = vectors_meaning(Meaning::unknown, sheet, turns[0].columns);
  if (!poses.has_position && options.position.empty() && !unknown.empty() && turns.size() == 1 &&
      sheet.dialect.empty() && !options.keep_rotations) {
    fail(
        "{}: has a quaternion, and the names do not say whether {} are its position; give them or "
        "none as {}",
        sheet.file, listed_columns(sheet, unknown), options.spell("position"));
  }
}

}  // namespace

Arrangement with_other_parts(const Sheet& sheet, const std::vector<NamedVector>& turns,
                             std::optional<RotationFormat> form, const Shape& axes,
                             const ReadOptions& options) {
  const Names joints = joints_of(turns);
  std::vector<PoseColumns> poses;
  Columns used;
  Names parents;
  for (const NamedVector& turn : turns) {
    poses.push_back({turn.columns});
    used.insert(used.end(), turn.columns.begin(), turn.columns.end());
    parents.push_back(sheet.parents.empty() ? "" : sheet.parents[turn.columns[0]]);
  }
  if (form || item_count(axes) == 9) {
    add_named_parts(sheet, joints, used, poses, options);
    const bool open = !options.position.empty() || (joints.size() < 2 && poses[0].position.empty());
    const Columns chosen = open ? position_in(sheet, used, options, poses.size()) : Columns();
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      poses[i / 3].position.push_back(chosen[i]);
    }
    if (const std::vector<Columns> scales = vectors_meaning(Meaning::scale, sheet, used);
        poses.size() == 1 && scales.size() == 1 && names_a_scale(sheet.names[scales[0][0]])) {
      poses[0].scale = scales[0];
    }
    add_even_scales(sheet, joints, poses);
  }
  if (form) {
    const std::optional<double> unit = unit_of(sheet, used, Quantity::angle);
    follow_angle_unit(!unit && sheet.angles && sheet.angles->degrees ? 360 : unit, *form,
                      sheet.file, options);
  }
  Arrangement arrangement = as_poses(poses, form, axes, options);
  Columns positions;
  for (const PoseColumns& pose : poses) {
    positions.insert(positions.end(), pose.position.begin(), pose.position.end());
  }
  arrangement.clip.length_unit = unit_of(sheet, positions, Quantity::length);
  if (joints.size() > 1) {
    arrangement.clip.skeleton = skeleton_named(joints, parents);
  }
  if (form && !options.from) {
    refuse_choice(sheet, turns, form->form, arrangement, options);
  }
  arrangement.account = account_of(sheet, poses[0], arrangement, options);
  return arrangement;
}

Columns named_position(const Sheet& sheet, const Columns& used, const ReadOptions& options) {
  std::vector<Columns> found = vectors_meaning(Meaning::position, sheet, used);
  for (const std::string stem : {"t", "p", "pos", "position", "trans", "transl", "translation"}) {
    for (const int base : {0, 1}) {
      if (Columns numbered = numbered_vector(sheet.names, stem, base);
          without(numbered, used).size() == 3) {
        found.push_back(std::move(numbered));
      }
    }
  }
  if (found.size() > 1 && !options.keep_rotations) {
    fail("{}: has {} positions, in the columns {}; choose one with {}", sheet.file, found.size(),
         listed_columns(sheet, found), options.spell("position"));
  }
  return found.empty() ? Columns() : found.front();
}

}  // namespace unmatrix::io
