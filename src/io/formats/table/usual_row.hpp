// The row that nearly every line of a table is: the right count of cells, and a number in each that
// is read. Any thread can parse one, since nothing about it depends on the lines before.
#ifndef UNMATRIX_IO_FORMATS_TABLE_USUAL_ROW_HPP
#define UNMATRIX_IO_FORMATS_TABLE_USUAL_ROW_HPP

#include "io/base/rows_ahead.hpp"
#include "io/formats/table/decimal_mark.hpp"
#include "io/formats/table/plan.hpp"

namespace unmatrix::io::table {

/// False unless `line` has the plan's count of cells.
bool split_row(const Plan& plan, std::string_view line, Cells& cells);

class UsualRow {
 public:
  /// `plan` must outlive it and its parsers.
  explicit UsualRow(const Plan& plan);

  [[nodiscard]] RowParser parser() const;

  /// `row` is what parser() made of a line.
  [[nodiscard]] char decimal_mark(const double* row) const;

  /// Gives the row's numbers, and of its cells the labels and the last number.
  void unpack(const double* row, std::string_view line, double* numbers, Cells& cells) const;

 private:
  bool parse(std::string_view line, Cells& cells, double* row) const;

  // A parsed row holds the numbers, their decimal mark, and where each of `kept_` starts and how
  // long it is.
  const Plan* plan_;
  Columns kept_;
};

}  // namespace unmatrix::io::table

#endif
