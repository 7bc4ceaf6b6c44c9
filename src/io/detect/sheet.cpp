#include "io/detect/sheet.hpp"

#include <array>

namespace unmatrix::io {

std::string Sheet::text_of(Columns columns) const {
  for (std::size_t& column : columns) {
    column -= hidden;
  }
  return ranges_text(columns);
}

Arrangement arrange(const Sheet& sheet, const ReadOptions& options) {
  // A new layout is one function, and its place in this list.
  constexpr std::array recognisers{by_form, by_columns,     by_named_matrix, by_named_rotation,
                                   as_tum,  as_real_estate, by_count};
  for (Recogniser* recognise : recognisers) {
    if (std::optional<Arrangement> found = recognise(sheet, options)) {
      found->clip.rate = sheet.clip.rate;
      found->clip.axes = sheet.clip.axes;
      found->clip.in_world = sheet.clip.in_world;
      return *found;
    }
  }
  const Grid numbers = columns_of(sheet.rows, sheet.numeric);
  const std::optional<std::size_t> quaternion = find_quaternion(numbers);
  std::string advice = fmt::format("{} chooses those of a matrix, or with {} those of a rotation",
                                   options.spell("columns"), options.spell("from"));
  if (quaternion) {
    advice = quaternion_advice(sheet, run_of(sheet.numeric[*quaternion], 4), options);
    advice += sheet.numeric.size() >= 7 ? ", and the position as " + options.spell("position") : "";
  }
  sheet.fail(
      "the rows have {} numbers, and it is not plain which make a matrix of 16, 12 or 9{}; {}",
      sheet.numeric.size(), sheet.is_table ? ", or a row of 4 or 3" : "", advice);
}

}  // namespace unmatrix::io
