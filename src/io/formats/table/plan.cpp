#include "io/formats/table/plan.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "io/base/text.hpp"
#include "io/detect/sheet.hpp"
#include "io/formats/table/exports.hpp"
#include "io/formats/table/sample.hpp"

namespace unmatrix::io::table {
namespace {

bool is_width(std::size_t count) {
  return count == 16 || count == 12 || count == 9 || count == 4 || count == 3;
}

class Planner {
 public:
  Planner(const File& file, const ReadOptions& options)
      : name_(file.name()), options_(options), sample_(file, options, plan_) {}

  Plan plan() {
    const Sheet sheet = make_sheet();
    survey(sheet);
    Arrangement& arrangement = plan_.arrangement = arrange(sheet, options_);
    take_columns();
    if (!arrangement.form && arrangement.axes.empty()) {
      plan_blocks(sheet);
      arrangement.columns = run_of(0, plan_.columns.size() * plan_.height);
    }
    if (sample_.dialect() == Dialect::mvsnet) {
      arrangement.account =
          "taken as MVSNet: the extrinsic matrix, without the intrinsics and depths";
    }
    find_labels();
    if (!arrangement.form && arrangement.columns.size() == 9 && plan_.label_columns.size() >= 3 &&
        options_.columns.empty() && options_.position.empty()) {
      options_.notify(
          fmt::format("{}: the matrices are 3x3, so their translation is 0; {} takes it from three "
                      "other columns",
                      name_, options_.spell("position")));
    }
    sample_.check_preamble(plan_, sheet.dialect.empty() ? options_.notify : ReadOptions().notify);
    mention_thousands();
    describe();
    return plan_;
  }

 private:
  /// The source parses only the columns of the arrangement, which then counts among those.
  void take_columns() {
    Arrangement& arrangement = plan_.arrangement;
    const std::size_t item = arrangement.columns.size() / arrangement.joints;
    const std::size_t turn = arrangement.form ? component_count(arrangement.form->form) : item;
    for (std::size_t i = 0; i < arrangement.columns.size(); ++i) {
      if (i % item == 0 || (i % item >= turn && (i % item - turn) % 3 == 0)) {
        plan_.part_sizes.push_back(0);
      }
      if (std::size_t& column = arrangement.columns[i]; column < zero_column) {
        plan_.columns.push_back(std::exchange(column, plan_.columns.size()));
        ++plan_.part_sizes.back();
      }
    }
  }

  /// A few bad cells leave a column numeric, so that reading names them.
  [[nodiscard]] bool is_numeric_column(std::size_t column) const {
    const auto& rows = sample_.rows();
    const auto numeric = std::count_if(rows.begin(), rows.end(), [&](const Sample::Row& row) {
      return is_numeric(row.cells[column]);
    });
    return 2 * static_cast<std::size_t>(numeric) >= rows.size();
  }

  [[nodiscard]] Sheet make_sheet() {
    Sheet sheet;
    sheet.file = name_;
    sheet.place = fmt::format("{}:{}", name_, plan_.first_line);
    sheet.is_table = true;
    sheet.width = plan_.cell_count;
    sheet.names = plan_.names;
    sheet.rows = sample_.numbers(run_of(0, plan_.cell_count));
    // Folding has put a cell for words in front, which the user does not count.
    sheet.hidden = plan_.ragged && sample_.rows().front().cells[0].empty() ? 1 : 0;
    sheet.dialect =
        sample_.dialect() == Dialect::colmap ? "COLMAP, from the world to the camera" : "";
    sheet.commas = plan_.separator == ',';
    sheet.remarks = sample_.preamble();
    read_heading(sample_, sheet, plan_);
    Columns unnamed;
    for (std::size_t column = 0; column < plan_.cell_count; ++column) {
      if (is_numeric_column(column)) {
        sheet.numeric.push_back(column);
        if (plan_.names.empty() || !is_label_name(plan_.names[column])) {
          unnamed.push_back(column);
        }
      }
    }
    // Above words that only white space separates, a remark can pass for a header.
    const bool doubtful = !is_delimiter(plan_.separator) && is_width(sheet.numeric.size()) &&
                          !wants_poses(options_) &&
                          (sheet.numeric.size() <= 4 || !is_width(unnamed.size()));
    sheet.numeric = doubtful || unnamed.empty() ? sheet.numeric : unnamed;
    return sheet;
  }

  void survey(const Sheet& sheet) const {
    Facts facts{
        {"separator", separator_name(plan_.separator)},
        {"first line", std::to_string(plan_.first_line)},
        {"rows", fmt::format("{}{}", sample_.whole() ? "" : "at least ", sheet.rows.size())},
        {"numbers", sheet.numeric.empty() ? "none" : "in columns " + sheet.text_of(sheet.numeric)}};
    for (std::size_t column = 0; column < plan_.names.size(); ++column) {
      facts.emplace_back(fmt::format("column {}", column + 1), plan_.names[column]);
    }
    options_.survey(facts);
  }

  /// For a matrix that takes several rows.
  void plan_blocks(const Sheet& sheet) {
    const Grid rows = columns_of(sheet.rows, plan_.columns);
    const bool chosen = !options_.columns.empty();
    const bool in_blocks = are_transforms(blocks_of(rows, 4)) || are_transforms(blocks_of(rows, 3));
    if (!chosen && !options_.from && !in_blocks && find_quaternion(rows)) {
      sheet.fail("the rows are not taken for those of a matrix: {}",
                 quaternion_advice(sheet, plan_.columns, options_));
    }
    if (!chosen) {
      check_beside_blocks();
    }
    find_height();
    plan_.arrangement.axes = {plan_.height, plan_.columns.size()};
    const Grid matrices = blocks_of(rows, plan_.height);
    if (!chosen) {
      check_not_intrinsics(name_, matrices, options_);
    }
    if (!chosen && !plan_.grouped) {
      check_bare_count(sheet, plan_.columns, matrices, options_);
    }
    const auto& lines = sample_.rows();
    if (plan_.arrangement.axes == Shape{4, 3} && !options_.vectors && lines.size() > 3 &&
        (lines[3].line.after_break || lines[3].after_title)) {
      options_.notify(fmt::format(
          "{}: three rows and a fourth that stands apart are taken as one 4x3 matrix for row "
          "vectors; if they are R and t for column vectors, the rotation comes out inverted",
          name_));
    }
  }

  /// Three columns beside a fourth such as "10mm", or beside "key =", are no 3x3 or 4x3 matrix.
  void check_beside_blocks() const {
    const std::size_t next = plan_.columns.back() + 1;
    for (const Sample::Row& row : sample_.rows()) {
      const std::string_view before =
          plan_.columns.front() > 0 ? row.cells[plan_.columns.front() - 1] : "";
      if (ends_with(before, "=") && sample_.rows().size() > 4 &&
          !are_transforms(blocks_of(sample_.numbers(plan_.columns), 4))) {
        sample_.fail_at(row, "lines such as {} are settings, and no rows of a matrix",
                        excerpt(row.line.text));
      }
      if (plan_.columns.size() == 3 && next < plan_.cell_count && has_unit(row.cells[next])) {
        sample_.fail_at(row, "{} is not a number; take the unit away", excerpt(row.cells[next]));
      }
    }
  }

  /// "1,234" is taken for a decimal number, unless no number of the sample shows that it must be.
  void mention_thousands() const {
    std::string_view doubtful;
    for (const Sample::Row& row : sample_.rows()) {
      for (const std::size_t column : plan_.columns) {
        const std::string_view cell = unquoted(row.cells[column]);
        if (cell.find(',') != std::string_view::npos &&
            (!has_thousands_marks(cell) || matches(cell, "0,*") || matches(cell, "-0,*"))) {
          return;
        }
        doubtful = doubtful.empty() && cell.find(',') != std::string_view::npos ? cell : doubtful;
      }
    }
    if (!doubtful.empty()) {
      options_.notify(
          fmt::format("{}: the comma in {} is taken for a decimal mark; if it groups thousands, "
                      "save the file without it",
                      name_, excerpt(doubtful)));
    }
  }

  void find_height() {
    const auto& rows = sample_.rows();
    std::map<std::size_t, std::size_t> rows_by_group_size;
    std::size_t start = 0;
    for (std::size_t row = 1; row <= rows.size(); ++row) {
      if (row == rows.size() || rows[row].line.after_break || rows[row].after_title) {
        rows_by_group_size[row - start] += row - start;
        start = row;
      }
    }
    for (const std::size_t height : {4U, 3U}) {
      // A single 4x4 with a stray empty line in it is no 3x4.
      if (2 * rows_by_group_size[height] >= rows.size() && rows.size() >= 2 * height - 1) {
        plan_.height = height;
        plan_.grouped = true;
        return;
      }
    }
    std::optional<std::size_t> height =
        find_block_height(sample_.numbers(plan_.columns), sample_.whole());
    if (!height && options_.vectors == Vectors::row && plan_.columns.size() == 4) {
      height = 4;
    }
    if (!height && sample_.whole() && rows.size() % 12 != 0) {
      sample_.fail("{} of {} numbers make no whole matrices of 4 or 3 rows",
                   counted(rows.size(), "row", "rows"), plan_.columns.size());
    }
    if (!height) {
      sample_.fail(
          "it is not plain whether 4 or 3 of these rows make a matrix; put an empty line "
          "between the matrices, or each on one line");
    }
    plan_.height = *height;
  }

  void find_labels() {
    constexpr std::size_t most_labels = 256;
    const auto& rows = sample_.rows();
    std::set<std::size_t> left_out(plan_.columns.begin(), plan_.columns.end());
    // What belongs to one joint or marker would be repeated for every other.
    const bool several = plan_.arrangement.joints > 1;
    for (const NamedVector& vector : named_vectors(several ? plan_.names : Names())) {
      left_out.insert(vector.columns.begin(), vector.columns.end());
    }
    for (std::size_t column = 0; column < plan_.cell_count; ++column) {
      const auto filled = [&](const Sample::Row& row) { return !row.cells[column].empty(); };
      const std::string name = plan_.names.empty() ? "" : plan_.names[column];
      if (left_out.count(column) == 0 && (!several || column < plan_.stacked_from) &&
          (!name.empty() || std::any_of(rows.begin(), rows.end(), filled))) {
        plan_.label_columns.push_back(column);
        plan_.labels.push_back(name.empty() ? fmt::format("column_{}", column + 1) : name);
      }
    }
    if (plan_.labels.size() > most_labels) {
      options_.notify(fmt::format("{}: only the first {} of its {} other columns are carried",
                                  name_, most_labels, plan_.labels.size()));
      plan_.labels.resize(most_labels);
      plan_.label_columns.resize(most_labels);
    }
    plan_.numbered = !plan_.label_columns.empty() && is_numeric_column(plan_.label_columns.front());
    std::size_t titles = 0;
    for (std::size_t row = plan_.height; row < rows.size(); row += plan_.height) {
      titles += rows[row].after_title ? 1U : 0U;
    }
    plan_.titled = rows.front().after_title &&
                   (titles > 0 || (rows.size() == 4 && rows.front().after_numbers)) &&
                   titles == (rows.size() - 1) / plan_.height && plan_.names.empty();
    if (plan_.titled) {
      plan_.labels.emplace_back("title");
      plan_.first_line = rows.front().title_line;
    }
  }

  void describe() {
    Facts& facts = plan_.facts;
    facts.emplace_back("separator", separator_name(plan_.separator));
    facts.emplace_back("first line", std::to_string(plan_.first_line));
    std::string columns = plan_.ragged ? "all numbers" : ranges_text(plan_.columns);
    if (!plan_.names.empty()) {
      columns += fmt::format(", {} to {}", excerpt(plan_.names[plan_.columns.front()]),
                             excerpt(plan_.names[plan_.columns.back()]));
    }
    facts.emplace_back("columns", columns);
    facts.emplace_back("lines", fmt::format("{} for each matrix", plan_.height));
  }

  std::string name_;
  const ReadOptions& options_;
  Plan plan_;
  Sample sample_;
};

}  // namespace

void fold_words(Cells& cells) {
  const auto span = [](Cells::const_iterator first, Cells::const_iterator last) {
    if (first == last) {
      return std::string_view();
    }
    const char* end = (last - 1)->data() + (last - 1)->size();
    return std::string_view(first->data(), static_cast<std::size_t>(end - first->data()));
  };
  const auto first = std::find_if(cells.begin(), cells.end(), is_numeric);
  const auto last =
      std::find_if(cells.rbegin(), std::make_reverse_iterator(first), is_numeric).base();
  Cells folded{span(cells.begin(), first)};
  folded.insert(folded.end(), first, last);
  folded.push_back(span(last, cells.end()));
  cells = std::move(folded);
}

bool is_prose(const Cells& cells, std::size_t cell_count) {
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (const std::string_view cell : cells) {
    if (!unquoted(cell).empty()) {
      ++(is_numeric(cell) ? numbers : words);
    }
  }
  return numbers == 0 || (words > 0 && numbers < 3 && numbers + words != cell_count);
}

Plan make_plan(const File& file, const ReadOptions& options) {
  return Planner(file, options).plan();
}

}  // namespace unmatrix::io::table
