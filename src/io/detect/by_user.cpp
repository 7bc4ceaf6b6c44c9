// The arrangements that the user has named.
#include <algorithm>
#include <map>
#include <set>

#include "io/base/text.hpp"
#include "io/detect/sheet.hpp"

namespace unmatrix::io {
namespace {

Columns selected(const Sheet& sheet, std::string_view option, const std::string& wanted,
                 const ReadOptions& options) {
  Columns columns =
      select_columns(option, wanted, sheet.names, sheet.width - sheet.hidden, options, sheet.file);
  std::for_each(columns.begin(), columns.end(),
                [&](std::size_t& column) { column += sheet.hidden; });
  return columns;
}

/// Where the user gave a form and no columns: those that names show, or all that are left.
Columns rotations_in(const Sheet& sheet, std::size_t size, const ReadOptions& options) {
  Columns named;
  for (NamedVector& vector : named_rotations(sheet, size)) {
    std::sort(vector.columns.begin(), vector.columns.end());
    named.insert(named.end(), vector.columns.begin(), vector.columns.end());
  }
  if (!named.empty()) {
    return named;
  }
  Columns left = without(sheet.numeric, position_in(sheet, {}, options));
  for (const std::size_t column : sheet.names.empty() ? Columns() : left) {
    if (has_word(sheet.names[column], "pos position* trans transl* loc location* scale*") &&
        left.size() > size) {
      sheet.fail("the column {} is no rotation; choose the rotations with {}",
                 excerpt(sheet.names[column]), options.spell("columns"));
    }
  }
  if (left.size() != size && (left.size() % size != 0 || left.size() < fewest_bare_joints * size)) {
    sheet.fail(
        "the rows have {} besides any position, but a rotation as {} has {}; choose them with {}",
        counted(left.size(), "number", "numbers"), name(options.from->form), size,
        options.spell("columns"));
  }
  return left;
}

/// Each `size` of the columns, as the one of the header's vectors that they are, or without a stem.
std::vector<NamedVector> as_vectors(const Sheet& sheet, const Columns& columns, std::size_t size) {
  std::map<std::set<std::size_t>, NamedVector> named;
  for (const NamedVector& vector : named_vectors(sheet.names)) {
    named[{vector.columns.begin(), vector.columns.end()}] = vector;
  }
  std::vector<NamedVector> vectors;
  for (std::size_t first = 0; first < columns.size(); first += size) {
    const Columns own(&columns[first], &columns[first] + size);
    const auto found = named.find({own.begin(), own.end()});
    vectors.push_back(found == named.end() ? NamedVector{"", own, false} : found->second);
  }
  return vectors;
}

/// The columns in the order of `form`, where their names give that.
std::optional<Columns> by_names(const NamedVector& turn, const RotationFormat& form) {
  if (turn.lettered) {
    return in_order_of(form, turn.columns);
  }
  // Yaw is the outermost turn and roll the innermost, in the two orders that go by those names.
  const bool are_angles = form.form == Rotation::euler && ends_with(turn.stem, "Euler");
  if (!are_angles || !is_one_of(name(form.order), "xyz zxy ZYX YXZ")) {
    return std::nullopt;
  }
  const Columns& own = turn.columns;
  return form.order >= EulerOrder::XYZ ? Columns(own.rbegin(), own.rend()) : own;
}

/// A pattern has no order of its own.
bool is_pattern(const std::string& text) { return text.find_first_of("*?") != std::string::npos; }

}  // namespace

std::optional<Arrangement> by_form(const Sheet& sheet, const ReadOptions& options) {
  if (!wants_poses(options)) {
    return std::nullopt;
  }
  const RotationFormat form = *options.from;
  const std::size_t size = component_count(form.form);
  const Columns chosen = options.columns.empty()
                             ? rotations_in(sheet, size, options)
                             : selected(sheet, "columns", options.columns, options);
  if (chosen.size() % size != 0) {
    fail("{}: {} gives {}, but a rotation as {} has {}", sheet.file,
         options.spell("columns", options.columns), counted(chosen.size(), "column", "columns"),
         name(form.form), size);
  }
  // The order of angles says how they turn, so only a list of single columns says where they stand.
  const bool names_decide =
      options.columns.empty() || is_pattern(options.columns) ||
      (form.form == Rotation::euler && split(options.columns, ',').size() < chosen.size());
  std::vector<NamedVector> turns = as_vectors(sheet, chosen, size);
  // Positions among the columns of several joints can make up the count of more rotations.
  for (const NamedVector& vector : named_vectors(turns.size() > 1 ? sheet.names : Names())) {
    if (owner_in(vector.stem, Meaning::position) && without(vector.columns, chosen).empty()) {
      fail("{}: the column {} is a position and no rotation; {} takes only the rotations",
           sheet.file, excerpt(sheet.names[vector.columns[0]]), options.spell("columns"));
    }
  }
  bool overruled = false;
  for (std::size_t joint = 0; joint < turns.size(); ++joint) {
    const Columns given(&chosen[joint * size], &chosen[joint * size] + size);
    const Columns named = by_names(turns[joint], form).value_or(given);
    turns[joint].columns = names_decide ? named : given;
    overruled = overruled || turns[joint].columns != named;
  }
  if (overruled) {
    options.notify(
        fmt::format("{}: the header has the numbers of the rotation in another order than {} says",
                    sheet.file, options.spell("from", name(form.form))));
  }
  return with_other_parts(sheet, turns, form, {}, options);
}

std::optional<Arrangement> by_columns(const Sheet& sheet, const ReadOptions& options) {
  if (options.columns.empty()) {
    return std::nullopt;
  }
  const Columns columns = selected(sheet, "columns", options.columns, options);
  const std::size_t count = columns.size();
  if (count != 16 && count != 12 && count != 9 && !(sheet.is_table && (count == 4 || count == 3))) {
    fail("{}: {} gives {}, but a matrix needs 16, 12 or 9{}; for a rotation add {}", sheet.file,
         options.spell("columns", options.columns), counted(count, "column", "columns"),
         sheet.is_table ? ", or rows of 4 or 3" : "", options.spell("from"));
  }
  const auto chosen_position = [&] {
    return count == 9 && !options.position.empty() ? position_in(sheet, columns, options)
                                                   : Columns();
  };
  // A list of single columns is in the user's order. Otherwise the names give it.
  const bool listed_singly = split(options.columns, ',').size() == count;
  for (const NamedMatrix& named :
       sheet.names.empty() ? std::vector<NamedMatrix>() : named_matrices(sheet.names, columns)) {
    const Columns rest = without(columns, named.columns);
    const bool moved = named.columns.size() == 9 && rest.size() == 3;
    if (named.fault.empty() && (moved || (rest.empty() && !listed_singly))) {
      return as_matrix(named.columns, named.axes, moved ? rest : chosen_position(), options);
    }
  }
  return as_matrix(columns, count > 4 ? Shape{count} : Shape(), chosen_position(), options);
}

Columns position_in(const Sheet& sheet, const Columns& used, const ReadOptions& options,
                    std::size_t joints) {
  if (options.position.empty() || options.position == "none") {
    return options.position.empty() ? named_position(sheet, used, options) : Columns();
  }
  Columns columns = selected(sheet, "position", options.position, options);
  if ((columns.size() != 3 && columns.size() != 3 * joints) || without(columns, used) != columns) {
    fail("{}: {} gives {}, but a position needs 3 besides those of the rotation", sheet.file,
         options.spell("position", options.position), counted(columns.size(), "column", "columns"));
  }
  auto out = columns.begin();
  for (const NamedVector& vector : as_vectors(sheet, columns, 3)) {
    out = is_pattern(options.position) ? std::copy_n(vector.columns.begin(), 3, out) : out;
  }
  return columns;
}

}  // namespace unmatrix::io
