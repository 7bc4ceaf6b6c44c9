// The arrangements that a header shows.
#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/sheet.hpp"

namespace unmatrix::io {
namespace {

/// Matrices side by side are joints, unless they may be those of a camera or of two spaces.
bool are_joints(const std::vector<NamedMatrix>& found) {
  return found.size() > 2 && std::all_of(found.begin(), found.end(), [&](const NamedMatrix& each) {
           return each.axes == found[0].axes && !has_word(each.pattern, "*view* *proj* mvp");
         });
}

}  // namespace

std::vector<NamedVector> named_rotations(const Sheet& sheet, std::size_t size) {
  // Four columns named x, y, z and w may also be a point, or the row of a matrix.
  const Grid numbers = columns_of(sheet.rows, sheet.numeric);
  const bool is_matrix = (sheet.numeric.size() == 16 && are_transforms(numbers)) ||
                         (sheet.numeric.size() == 4 && are_transforms(blocks_of(numbers, 4)));
  std::vector<NamedVector> found;
  bool shown = size == 3;
  for (NamedVector& vector : named_vectors(sheet.names)) {
    if (vector.columns.size() != size || has_word(vector.stem, "inc dq delta vel velocity")) {
      continue;
    }
    const bool called_so = owner_in(vector.stem, Meaning::rotation) ||
                           (size == 4 && meaning_of(vector.stem) == Meaning::rotation);
    const bool unit =
        size == 4 && (called_so || !is_matrix) &&
        have_unit_length(columns_of(sheet.rows, vector.columns), called_so ? 0.05 : 2e-3);
    // One joint may be lost in all of the first rows.
    shown = shown || unit;
    if (unit || called_so) {
      found.push_back(std::move(vector));
    }
  }
  return shown ? found : std::vector<NamedVector>();
}

std::optional<Arrangement> by_named_matrix(const Sheet& sheet, const ReadOptions& options) {
  std::vector<NamedMatrix> found = named_matrices(sheet.names, run_of(0, sheet.names.size()));
  if (found.empty()) {
    return std::nullopt;
  }
  const auto is_camera = [&](const NamedMatrix& named) {
    return named.fault.empty() && are_intrinsics(columns_of(sheet.rows, named.columns),
                                                 meaning_of(named.pattern) == Meaning::intrinsics);
  };
  const bool beside_camera = !std::all_of(found.begin(), found.end(), is_camera) &&
                             std::any_of(found.begin(), found.end(), is_camera);
  if (beside_camera) {
    found.erase(std::remove_if(found.begin(), found.end(), is_camera), found.end());
  }
  if (found.size() > 1 && !are_joints(found)) {
    Names patterns;
    for (const NamedMatrix& named : found) {
      patterns.push_back(fmt::format("'{}'", named.pattern));
    }
    fail("{} holds {} matrices in each row, {}; choose one with {}", sheet.file, found.size(),
         listed(patterns), options.spell("columns"));
  }
  std::sort(found.begin(), found.end(),
            [](const NamedMatrix& a, const NamedMatrix& b) { return a.columns < b.columns; });
  std::vector<NamedVector> turns;
  for (const NamedMatrix& named : found) {
    if (!named.fault.empty()) {
      fail("{}: {}", sheet.file, named.fault);
    }
    const Grid cells = columns_of(sheet.rows, named.columns);
    check_not_intrinsics(sheet.file, cells, options);
    // Names such as x1 to x12 say how many numbers there are, and not that they are a matrix.
    if (named.axes.size() == 1) {
      check_bare_count(sheet, named.columns, cells, options);
    }
    const std::string_view stem = without_marks(split(named.pattern, '*')[0]);
    const std::size_t mark = stem.find_last_of("_. ");
    const bool ends_so = mark < stem.size() && has_word(stem.substr(mark), "m mat matrix");
    turns.push_back({std::string(ends_so ? stem.substr(0, mark + 1) : stem), named.columns});
  }
  Arrangement arrangement = with_other_parts(sheet, turns, {}, found[0].axes, options);
  if (beside_camera) {
    arrangement.account = fmt::format(
        "the matrix is taken from '{}', and not from the camera intrinsics", found[0].pattern);
  }
  return arrangement;
}

std::optional<Arrangement> by_named_rotation(const Sheet& sheet, const ReadOptions& options) {
  RotationFormat form;
  std::vector<NamedVector> turns = named_rotations(sheet, 4);
  if (turns.empty() && sheet.angles) {
    form = *sheet.angles;
    turns = named_rotations(sheet, 3);
  }
  if (turns.empty() || options.from) {
    return std::nullopt;
  }
  for (NamedVector& turn : turns) {
    turn.columns = in_order_of(form, turn.columns);
  }
  return with_other_parts(sheet, turns, form, {}, options);
}

}  // namespace unmatrix::io
