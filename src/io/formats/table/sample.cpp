#include "io/formats/table/sample.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "io/base/text.hpp"
#include "io/formats/table/exports.hpp"

namespace unmatrix::io::table {
namespace {

template <class Key>
Key commonest(const std::map<Key, std::size_t>& votes) {
  const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
  return std::max_element(votes.rbegin(), votes.rend(), fewer)->first;
}

/// The count without empty cells at the end, which a separator at the end of a line makes.
std::size_t filled_count(const Cells& cells) {
  std::size_t count = cells.size();
  while (count > 0 && unquoted(cells[count - 1]).empty()) {
    --count;
  }
  return count;
}

std::size_t numbers_in(const Cells& cells) {
  return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_numeric));
}

/// A row without its numbers, as in "7,,,," or "NA NA NA NA". It must not pass for a title, which
/// can look the same but stands above a header.
bool is_lost_row(const Cells& cells, bool under_header) {
  const bool labelled = under_header || is_numeric(cells.front());
  const auto lost = std::count_if(cells.begin(), cells.end(), [&](std::string_view cell) {
    return cell.empty() ? labelled
                        : is_placeholder(cell) || (is_numeric(cells.front()) && is_dash(cell));
  });
  return lost >= 3 && 2 * static_cast<std::size_t>(lost) > cells.size();
}

/// A header such as 11, 12, 13, 14, 21, whose numbers are the row and the column of each cell.
bool numbers_cells(const Cells& numbers) {
  Names names;
  std::transform(numbers.begin(), numbers.end(), std::back_inserter(names), cell_text);
  const auto is_pair = [](const std::string& name) {
    return name.size() == 2 && parse_count(name);
  };
  const std::vector<NamedMatrix> found = std::all_of(names.begin(), names.end(), is_pair)
                                             ? named_matrices(names, run_of(0, names.size()))
                                             : std::vector<NamedMatrix>();
  return found.size() == 1 && found.front().fault.empty() &&
         found.front().columns.size() == names.size();
}

/// The header that pandas gives columns without names: 0, 1, 2 and so on. A short one could be a
/// row of a matrix, unless it has the marks of a CSV.
bool is_numbering(const Cells& cells, char separator) {
  Cells numbers;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(numbers), is_numeric);
  if (numbers_cells(numbers)) {
    return true;
  }
  const bool is_long = numbers.size() >= 7;
  std::size_t next = is_long && unquoted(numbers.front()) == "1" ? 1 : 0;
  return numbers.size() >= 3 && (is_long || is_delimiter(separator)) &&
         std::all_of(numbers.begin(), numbers.end(), [&](std::string_view cell) {
           return unquoted(cell) == std::to_string(next++);
         });
}

/// Whether a text has words, as against a damaged file of numbers.
bool has_words(const std::vector<Sample::Row>& lines) {
  Cells cells;
  return std::any_of(lines.begin(), lines.end(), [&](const Sample::Row& row) {
    split_cells(row.line.text, loose, cells);
    return row.line.comment || numbers_in(cells) < cells.size();
  });
}

/// The line's cells as names for `count` columns. Empty if they cannot be.
Names as_names(const Sample::Row& line, std::size_t count) {
  Names names;
  std::transform(line.cells.begin(), line.cells.end(), std::back_inserter(names), cell_text);
  const std::size_t filled = filled_count(line.cells);
  if (names.size() + 1 == count && filled > 3 && !line.line.comment) {
    names.insert(names.begin(), "");  // R writes no name for its row names.
  }
  if (names.size() < count || filled > count || 2 * filled < count) {
    return {};
  }
  names.resize(count);
  return names;
}

/// A comment that is a header may have another separator than the rows under it.
Names header_in(Sample::Row line, char separator, std::size_t count) {
  Names names = as_names(line, count);
  for (const char other : {',', blanks}) {
    if (line.line.comment && other != separator && !names_a_transform(names)) {
      split_cells(line.line.text, other, line.cells);
      const Names second = as_names(line, count);
      names = names_a_transform(second) ? second : names;
    }
  }
  return names;
}

}  // namespace

Sample::Sample(const File& file, const ReadOptions& options, Plan& plan) : reader_(file) {
  read();
  plan.separator = vote_on_separator();
  count_cells(plan);
  find_heading(plan);
  find_rows(plan);
  find_header(options, plan);
  plan.first_line = rows_.front().line.number;
}

void Sample::read() {
  constexpr std::size_t most_lines = 1200;
  constexpr std::size_t most_bytes = std::size_t{1} << 20U;
  std::size_t bytes = 0;
  // However long the text at the top is, only its end can be a header.
  for (bool numbers = false; lines_.size() < most_lines && bytes < most_bytes;) {
    Line line;
    if (!reader_.next(line)) {
      whole_ = true;
      return;
    }
    numbers = numbers || (!line.comment && separator_of(line.text));
    if (!numbers && (lines_.size() == most_lines / 2 || bytes > most_bytes / 2)) {
      lines_.clear();
      texts_.clear();
      bytes = 0;
    }
    line.text = texts_.emplace_back(line.text);
    lines_.push_back({line, {}});
    bytes += numbers ? line.text.size() : std::min(line.text.size(), most_bytes / 4);
  }
}

char Sample::vote_on_separator() const {
  std::map<char, std::size_t> votes;
  Cells cells;
  for (const Row& row : lines_) {
    if (const auto separator = row.line.comment ? std::nullopt : separator_of(row.line.text)) {
      split_cells(row.line.text, *separator, cells);
      votes[*separator] += longest_numeric_run(cells).size;
    }
  }
  if (votes.empty()) {
    const std::string text =
        reader_.name() + ": holds no matrices: no line has 16, 12, 9, 4 or 3 numbers in a row";
    // A dataset has its README.txt, but a table is meant to hold numbers.
    if (extension_of(reader_.name()) == ".txt" && has_words(lines_)) {
      throw NoMatrices(text);
    }
    throw Failure(text);
  }
  // Only the first and last row of a matrix may have brackets.
  const char winner = commonest(votes);
  return 4 * votes[loose] >= votes[winner] ? loose : winner;
}

void Sample::count_cells(Plan& plan) {
  std::map<std::size_t, std::size_t> counts;
  std::map<std::size_t, std::size_t> runs;
  for (Row& row : lines_) {
    split_cells(row.line.text, plan.separator, row.cells);
    if (row.cells.size() > max_cells) {
      reader_.fail(row.line.number, "the row has more than the limit of {} cells", max_cells);
    }
    if (const std::size_t run = longest_numeric_run(row.cells).size;
        run >= 3 && !row.line.comment) {
      counts[row.cells.size()] += run;
      runs[run] += run;
    }
  }
  plan.cell_count = commonest(counts);
  const std::size_t run = commonest(runs);
  if (!is_delimiter(plan.separator)) {
    plan.ragged = std::any_of(lines_.begin(), lines_.end(), [&](const Row& row) {
      return !row.line.comment && row.cells.size() != plan.cell_count &&
             longest_numeric_run(row.cells).size == run && numbers_in(row.cells) == run;
    });
    plan.cell_count = plan.ragged ? run + 2 : plan.cell_count;
    return;
  }
  std::size_t filled = 0;
  for (const Row& row : lines_) {
    filled = std::max(filled, row.cells.size() == plan.cell_count ? filled_count(row.cells) : 0);
  }
  plan.cell_count = filled;
}

/// What stands above such a header is no row, even if it has numbers, as a line of ids has.
void Sample::find_heading(Plan& plan) {
  plan.short_rows = dialect() == Dialect::vicon && is_delimiter(plan.separator);
  const Row* heading = nullptr;
  int lines_of_numbers = 0;
  for (const Row& row : lines_) {
    const bool numbers = !row.line.comment && longest_numeric_run(row.cells).size >= 3;
    if (numbers && (++lines_of_numbers > 2 || is_numeric(row.cells[0]))) {
      break;
    }
    if (row.line.comment || numbers_in(row.cells) > 0 ||
        (heading != nullptr && row.line.text == heading->line.text)) {
      continue;
    }
    const std::size_t count = plan.short_rows ? filled_count(row.cells) : plan.cell_count;
    if (const Names names = as_names(row, count);
        !plan.ragged && (!named_vectors(names).empty() || names_a_transform(names))) {
      if (heading != nullptr && lines_of_numbers > 0) {
        break;
      }
      heading = &row;
      plan.cell_count = count;
      heading_line_ = units_line_ = row.line.number;
    } else if (heading != nullptr && &row == heading + 1 && is_row_of_units(row.cells)) {
      units_line_ = row.line.number;
    }
  }
}

void Sample::find_rows(const Plan& plan) {
  std::uint64_t title_line = 0;
  bool after_break = false;
  bool under_header = false;
  bool numeric_title = false;
  for (Row row : lines_) {
    after_break = after_break || row.line.after_break;
    if (row.line.comment) {
      continue;
    }
    if (plan.ragged) {
      fold_words(row.cells);
    }
    if (plan.short_rows && row.cells.size() > 1 && is_numeric(row.cells[0])) {
      row.cells.resize(std::max(row.cells.size(), plan.cell_count));
    }
    // A spreadsheet pads the line above a block to the block's width.
    const std::size_t filled = filled_count(row.cells);
    const bool padded = !plan.ragged && plan.cell_count <= 4 && filled < plan.cell_count;
    if (row.line.number <= units_line_ || row.cells.size() < plan.cell_count ||
        filled > plan.cell_count || padded ||
        (longest_numeric_run(row.cells).size < 3 && !is_lost_row(row.cells, under_header))) {
      under_header = (filled == plan.cell_count && filled > 4) || row.line.number == units_line_;
      title_line = row.line.number;
      numeric_title = filled >= 3 && numbers_in(row.cells) == filled;
      continue;
    }
    row.title_line = std::exchange(title_line, 0);
    row.after_title = row.title_line != 0;
    row.after_numbers = row.after_title && numeric_title;
    row.line.after_break = std::exchange(after_break, false);
    rows_.push_back(std::move(row));
  }
  if (rows_.empty()) {
    reader_.fail(heading_line_, "no row has the {} cells of this header", plan.cell_count);
  }
  if (rows_.size() > 1 && is_numbering(rows_[0].cells, plan.separator) &&
      !is_numbering(rows_[1].cells, plan.separator)) {
    header_line_ = rows_.front().line.number;
    rows_.erase(rows_.begin());
  }
}

void Sample::find_header(const ReadOptions& options, Plan& plan) {
  int best = 0;
  for (const Row& line : lines_) {
    if (line.line.number >= rows_.front().line.number) {
      break;
    }
    Names names = plan.ragged ? Names() : header_in(line, plan.separator, plan.cell_count);
    const bool numbering = line.line.number == header_line_;
    if (names.empty() || (!numbering && 2 * numbers_in(line.cells) > names.size())) {
      continue;
    }
    // Of a header, a row of units and a remark, the header says the most.
    Names distinct = names;
    std::sort(distinct.begin(), distinct.end());
    const bool unique = std::adjacent_find(distinct.begin(), distinct.end()) == distinct.end();
    const int rank = (names_a_transform(names) ? 8 : 1) + (line.line.comment ? 0 : 2) +
                     (unique ? 1 : 0) + (line.line.number == heading_line_ ? 2 : 0);
    if (rank >= best) {
      best = rank;
      plan.names = std::move(names);
      plan.header_lines = {std::string(line.line.text)};
    }
    if (numbering) {
      options.notify(
          fmt::format("{}:{}: these numbers count the columns, and are taken for a header",
                      reader_.name(), header_line_));
    }
  }
}

std::pair<std::vector<Sample::Row>, std::size_t> Sample::heading() const {
  std::vector<Row> lines;
  std::copy_if(lines_.begin(), lines_.end(), std::back_inserter(lines),
               [&](const Row& row) { return !row.line.comment && row.line.number <= units_line_; });
  const std::size_t place = lines.size() - (units_line_ > heading_line_ ? 2 : 1);
  return {lines, lines.empty() ? 0 : place};
}

std::string Sample::preamble() const {
  std::string text;
  for (const Row& line : lines_) {
    if (line.line.number < rows_.front().line.number) {
      (text += line.line.text) += '\n';
    }
  }
  return text;
}

void Sample::check_preamble(const Plan& plan, const Notify& notify) const {
  for (const Row& line : lines_) {
    const std::uint64_t number = line.line.number;
    if (number >= plan.first_line) {
      return;
    }
    if (line.line.comment || number == header_line_ ||
        plan.header_lines.count(line.line.text) > 0) {
      continue;
    }
    Names names;
    std::transform(line.cells.begin(), line.cells.end(), std::back_inserter(names), cell_text);
    if (plan.names.empty() && !plan.ragged &&
        !named_matrices(names, run_of(0, names.size())).empty()) {
      reader_.fail(number, "the header has {}, but the rows have {} cells",
                   counted(filled_count(line.cells), "name", "names"), plan.cell_count);
    }
    if (is_prose(line.cells, plan.cell_count) && !separator_of(line.line.text)) {
      continue;
    }
    // A count of the matrices, or a title with a date, is common at the top.
    Cells pieces;
    split_cells(line.line.text, separator_of(line.line.text).value_or(plan.separator), pieces);
    const std::size_t numbers = numbers_in(pieces);
    const bool settings = number < heading_line_ && longest_numeric_run(pieces).size < 3;
    if (numbers > 1 && !settings &&
        (numbers == filled_count(pieces) || 2 * numbers > plan.columns.size())) {
      reader_.fail(number, "the line has {}, unlike the rows below it; mend it, or start it with #",
                   counted(numbers, "number", "numbers"));
    }
    notify(fmt::format("{}:{}: {} is taken for a title", reader_.name(), number,
                       excerpt(line.line.text)));
  }
}

Grid Sample::numbers(const Columns& columns) const {
  Grid grid;
  for (const Row& row : rows_) {
    std::vector<double>& numbers = grid.emplace_back();
    for (const std::size_t column : columns) {
      numbers.push_back(
          number_in(row.cells[column]).value_or(std::numeric_limits<double>::quiet_NaN()));
    }
  }
  return grid;
}

}  // namespace unmatrix::io::table
