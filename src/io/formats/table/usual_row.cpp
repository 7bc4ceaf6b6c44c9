#include "io/formats/table/usual_row.hpp"

#include <algorithm>

#include "io/base/text.hpp"

namespace unmatrix::io::table {

bool split_row(const Plan& plan, std::string_view line, Cells& cells) {
  split_cells(line, plan.separator, cells);
  if (plan.ragged) {
    fold_words(cells);
  }
  if (plan.short_rows && cells.size() > 1 && is_numeric(cells[0])) {
    cells.resize(std::max(cells.size(), plan.cell_count), line.substr(line.size()));
  }
  while (cells.size() > plan.cell_count && unquoted(cells.back()).empty()) {
    cells.pop_back();
  }
  return cells.size() == plan.cell_count;
}

UsualRow::UsualRow(const Plan& plan) : plan_(&plan), kept_(plan.label_columns) {
  kept_.push_back(plan.columns.back());
}

RowParser UsualRow::parser() const {
  return {plan_->columns.size() + 1 + 2 * kept_.size(),
          [self = *this, cells = Cells()](std::string_view line, double* row) mutable {
            return self.parse(line, cells, row);
          }};
}

bool UsualRow::parse(std::string_view line, Cells& cells, double* row) const {
  DecimalMark mark;
  if (!split_row(*plan_, line, cells)) {
    return false;
  }
  for (const std::size_t column : plan_->columns) {
    if (const std::string_view text = unquoted(cells[column]);
        !parse_number(text, *row++) || mark.conflict(text) != 0) {
      return false;
    }
  }
  *row++ = mark.mark();
  for (const std::size_t column : kept_) {
    *row++ = static_cast<double>(cells[column].data() - line.data());
    *row++ = static_cast<double>(cells[column].size());
  }
  return true;
}

char UsualRow::decimal_mark(const double* row) const {
  return static_cast<char>(row[plan_->columns.size()]);
}

void UsualRow::unpack(const double* row, std::string_view line, double* numbers,
                      Cells& cells) const {
  std::copy_n(row, plan_->columns.size(), numbers);
  row += plan_->columns.size() + 1;
  cells.resize(plan_->cell_count);
  for (const std::size_t column : kept_) {
    cells[column] = line.substr(static_cast<std::size_t>(row[0]), static_cast<std::size_t>(row[1]));
    row += 2;
  }
}

}  // namespace unmatrix::io::table
