// The arrangements that only the numbers show, and what speaks against a bare count.
#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/sheet.hpp"

namespace unmatrix::io {
namespace {

/// Whether the sheet is `count` numbers side by side, of which neither a name nor the user has
/// spoken.
bool is_plain(const Sheet& sheet, std::size_t count, const ReadOptions& options) {
  const Columns& numeric = sheet.numeric;
  return !options.from && options.position.empty() && !sheet.rows.empty() &&
         numeric.size() == count && numeric.back() - numeric.front() + 1 == count &&
         named_vectors(sheet.names).empty() && !names_parts(sheet.names);
}

/// Twelve numbers have several usual orders, and a rotation among them shows which one is not
/// meant.
void refuse_packed_rotation(const Sheet& sheet, const Columns& columns, const Grid& items,
                            const ReadOptions& options) {
  const std::optional<std::size_t> start = find_packed_rotation(items);
  if (!start) {
    return;
  }
  const auto choice = [&](std::size_t row_step, std::size_t column_step) {
    Columns order;
    for (std::size_t place = 0; place < 12; ++place) {
      const std::size_t row = place / 4;
      order.push_back(columns[place % 4 < 3 ? *start + row_step * row + column_step * (place % 4)
                                            : (*start + 9) % 12 + row]);
    }
    return options.spell("columns", sheet.text_of(order));
  };
  sheet.fail(
      "the {} nine of the twelve numbers are a rotation, so they are no 3x4 matrix row by row; if "
      "the rotation is row by row, give {}, and if it is column by column, {}",
      *start == 0 ? "first" : "last", choice(3, 1),
      *start == 0 ? options.spell("vectors", "row") : choice(1, 3));
}

/// Its poses have axes of their own (down, right, back), so they are not read unasked.
void refuse_llff(const Sheet& sheet, const ReadOptions& options) {
  if (!is_plain(sheet, 17, options)) {
    return;
  }
  Columns cells;
  for (std::size_t place = 0; place < 12; ++place) {
    cells.push_back(sheet.numeric[place / 4 * 5 + place % 4]);
  }
  const auto has_border = [&](std::size_t first) {
    return are_transforms(columns_of(sheet.rows, run_of(sheet.numeric[first], 16)));
  };
  if (are_rigid_3x4(columns_of(sheet.rows, cells)) && !has_border(0) && !has_border(1)) {
    sheet.fail(
        "the rows look like LLFF's: a 3x5 matrix of a pose and a lens, and two depths; {} reads "
        "the poses",
        options.spell("columns", sheet.text_of(cells)));
  }
}

/// One of `columns` that the header calls something else than a part of a matrix: one of three
/// neighbours that are a vector and no axis, or of a row that is mostly named by other words.
std::optional<std::size_t> foreign_column(const Sheet& sheet, const Columns& columns) {
  for (const NamedVector& vector : named_vectors(sheet.names)) {
    const Columns& own = vector.columns;
    // The columns of a block may well be called x, y and z.
    const bool of_block = vector.stem.empty() && own.size() == 4;
    if (own[2] == own[0] + 2 && without(own, columns).empty() &&
        meaning_of(vector.stem) != Meaning::axis && !of_block) {
      return own.front();
    }
  }
  Columns foreign;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(foreign), [&](std::size_t each) {
    return !sheet.names.empty() && has_word(sheet.names[each], "???* ch") &&
           !has_word(sheet.names[each],
                     "*mat* *pose* trans* *form* affine rot* *proj* view model world local ext* "
                     "basis axis row* col* cell elem* entry val* var field unnamed");
  });
  return columns.size() > 4 && 2 * foreign.size() > columns.size() ? std::optional(foreign.front())
                                                                   : std::nullopt;
}

/// What speaks against the order of TUM, or null.
const char* sign_of_w_first(const Sheet& sheet, const Grid& turns) {
  if (puts_w_first(sheet.remarks)) {
    return "the text above them";
  }
  if (turns.front() == std::vector<double>{1, 0, 0, 0}) {
    return "the first row";
  }
  // EuRoC has the same eight numbers with w first, and counts nanoseconds.
  const bool like_euroc = sheet.commas && sheet.rows.front()[sheet.numeric.front()] > 1e14;
  return like_euroc ? "a CSV with such a clock" : nullptr;
}

}  // namespace

std::optional<Arrangement> as_tum(const Sheet& sheet, const ReadOptions& options) {
  if (!is_plain(sheet, 8, options) || !never_falls(sheet.rows, sheet.numeric.front())) {
    return std::nullopt;
  }
  const Columns rotation = run_of(sheet.numeric[4], 4);
  const Columns position = run_of(sheet.numeric[1], 3);
  const Grid turns = columns_of(sheet.rows, rotation);
  if (!have_unit_length(turns, 2e-3)) {
    return std::nullopt;
  }
  if (const char* sign = sign_of_w_first(sheet, turns)) {
    sheet.fail(
        "the rows are a time, a position and a quaternion as in TUM, but {} suggests that w comes "
        "first; {}, and {}",
        sign, quaternion_advice(sheet, rotation, options),
        options.spell("position", sheet.text_of(position)));
  }
  Arrangement arrangement = as_poses({{rotation, position}}, RotationFormat(), {}, options);
  arrangement.account = fmt::format(
      "taken as TUM: a time, the position in columns {}, and the quaternion x, y, z, w in {}",
      sheet.text_of(position), sheet.text_of(rotation));
  return arrangement;
}

std::optional<Arrangement> as_real_estate(const Sheet& sheet, const ReadOptions& options) {
  if (!is_plain(sheet, 19, options)) {
    return std::nullopt;
  }
  const Columns cells = run_of(sheet.numeric[7], 12);
  if (!are_rigid_3x4(columns_of(sheet.rows, cells)) ||
      are_transforms(columns_of(sheet.rows, run_of(sheet.numeric[3], 16)))) {
    return std::nullopt;
  }
  Arrangement arrangement = as_matrix(cells, {3, 4}, {}, options);
  arrangement.clip.ticks = 1e6;
  arrangement.account = fmt::format(
      "taken as RealEstate10K: a time, six numbers of the lens, and a 3x4 matrix in columns {}",
      sheet.text_of(cells));
  return arrangement;
}

std::optional<Arrangement> by_count(const Sheet& sheet, const ReadOptions& options) {
  if (names_parts(sheet.names) && !options.from) {
    fail(
        "{}: the header names the parts of a pose, but no matrix and no unit quaternion with a w; "
        "{} says in which form the rotation is, and {} where",
        sheet.file, options.spell("from"), options.spell("columns"));
  }
  const bool positioned = !options.position.empty();
  const Columns position = positioned ? position_in(sheet, {}, options) : Columns();
  const Columns numeric = without(sheet.numeric, position);
  if (!numeric.empty() && !positioned && numeric.back() - numeric.front() + 1 != numeric.size()) {
    sheet.fail(
        "the numbers are in columns {}, with something else between them; mend the cells, or give "
        "{}",
        sheet.text_of(numeric), options.spell("columns"));
  }
  const std::size_t count = numeric.size();
  const Grid numbers = columns_of(sheet.rows, numeric);
  if (sheet.is_table && (count == 4 || count == 3)) {
    return as_matrix(numeric, {}, {}, options);
  }
  if (count == 16 || count == 12 || count == 9) {
    check_not_intrinsics(sheet.file, numbers, options);
    check_bare_count(sheet, numeric, numbers, options);
    return as_matrix(numeric, {count}, count == 9 ? position : Columns(), options);
  }
  refuse_llff(sheet, options);
  std::optional<Columns> run =
      sheet.is_table && count > 0 ? find_matrix_columns(numbers) : std::nullopt;
  if (!run) {
    return std::nullopt;
  }
  std::for_each(run->begin(), run->end(), [&](std::size_t& column) { column = numeric[column]; });
  if (run->size() > 4) {
    check_not_intrinsics(sheet.file, columns_of(sheet.rows, *run), options);
    check_bare_count(sheet, *run, columns_of(sheet.rows, *run), options);
  }
  Arrangement arrangement = as_matrix(*run, run->size() > 4 ? Shape{run->size()} : Shape(),
                                      run->size() == 9 ? position : Columns(), options);
  arrangement.account = fmt::format("the matrix is taken from columns {}; {} takes others",
                                    sheet.text_of(*run), options.spell("columns"));
  return arrangement;
}

std::string quaternion_advice(const Sheet& sheet, const Columns& columns,
                              const ReadOptions& options) {
  return fmt::format(
      "columns {} have the unit length of a quaternion; give them as {}, with {} if w is last or "
      "{} if it is first",
      sheet.text_of(columns), options.spell("columns"), options.spell("from", "quaternion"),
      options.spell("from", "quaternion-wxyz"));
}

void check_not_intrinsics(const std::string& what, const Grid& items, const ReadOptions& options) {
  if (!options.from && !options.vectors && are_intrinsics(items, false)) {
    throw NoMatrices(
        fmt::format("{}: holds camera intrinsics, which are focal lengths and a centre, and no "
                    "transform; {} reads them all the same",
                    what, options.spell("from", "matrix")));
  }
}

void check_bare_count(const Sheet& sheet, const Columns& columns, const Grid& items,
                      const ReadOptions& options) {
  if (options.from || items.empty()) {
    return;
  }
  if (columns.size() == 12 && !options.vectors) {
    refuse_packed_rotation(sheet, columns, items, options);
  }
  // Three zeros in a row are no match for a header, but axes at right angles are.
  const std::optional<std::size_t> foreign =
      options.vectors ? std::nullopt : foreign_column(sheet, columns);
  if (are_transforms(items) && (!foreign || columns.size() != 16 || are_rigid_3x4(items))) {
    return;
  }
  const Grid rows = columns_of(sheet.rows, columns);
  const std::string verdict = fmt::format("the {} numbers are not taken for {}", columns.size(),
                                          columns.size() > 4 ? "a matrix" : "the row of a matrix");
  if (const std::optional<std::size_t> start = find_quaternion(rows)) {
    sheet.fail("{}: {}", verdict, quaternion_advice(sheet, run_of(columns[*start], 4), options));
  }
  const std::string overrule =
      fmt::format("{} takes them for one all the same", options.spell("from", "matrix"));
  if (foreign) {
    sheet.fail("{}, since the header calls some of them {}; {} reads rotations, and {}", verdict,
               excerpt(sheet.names[*foreign]), options.spell("from"), overrule);
  }
  if (starts_with_counter(rows) && !options.vectors) {
    sheet.fail("{}, since the first counts the rows or is a clock; {}", verdict, overrule);
  }
  if (items.front().size() < 16 && !options.vectors) {
    options.notify(fmt::format(
        "{}: only their count makes these numbers matrices, for their axes are not at right angles",
        sheet.file));
  }
}

}  // namespace unmatrix::io
