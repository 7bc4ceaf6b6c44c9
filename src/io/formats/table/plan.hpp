// How a table is to be read, worked out from its first lines.
#ifndef UNMATRIX_IO_FORMATS_TABLE_PLAN_HPP
#define UNMATRIX_IO_FORMATS_TABLE_PLAN_HPP

#include <cstdint>
#include <set>

#include "io/detect/arrangement.hpp"
#include "io/formats/table/cells.hpp"

namespace unmatrix::io::table {

struct Plan {
  char separator = ',';
  /// Of every row.
  std::size_t cell_count = 0;
  /// Rows differ in how many words stand around their numbers, so fold_words() applies.
  bool ragged = false;
  /// Empty without a header.
  Names names;
  /// The line with those names, and any others of the header.
  std::set<std::string, std::less<>> header_lines;
  /// The first column whose name is put together from several lines, or none.
  std::size_t stacked_from = SIZE_MAX;
  /// A row may stop before the cells that it leaves empty.
  bool short_rows = false;
  /// Lines before this one are titles and headers.
  std::uint64_t first_line = 0;

  /// Where each number of a row goes into the matrix.
  Columns columns;
  /// How many of those columns each rotation, position, scale or matrix has. It may lack them all.
  std::vector<std::size_t> part_sizes;
  /// How many rows make a matrix.
  std::size_t height = 1;
  /// Of the numbers in those columns and rows.
  Arrangement arrangement;
  /// The blocks of rows stand apart, so a missing row shows.
  bool grouped = false;

  Columns label_columns;
  /// The first of them holds numbers.
  bool numbered = false;
  /// Each matrix has a line before it, which is its last label.
  bool titled = false;
  Names labels;
  Facts facts;
};

/// Makes one cell of the words before the first number and one of those after the last.
void fold_words(Cells& cells);

/// Whether a line that is no row is a heading or a remark, as against a damaged row.
bool is_prose(const Cells& cells, std::size_t cell_count);

Plan make_plan(const File& file, const ReadOptions& options);

}  // namespace unmatrix::io::table

#endif
