#include "io/formats/table/lines.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/names.hpp"
#include "io/formats/table/cells.hpp"

namespace unmatrix::io::table {
namespace {

bool says_something(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](char c) { return is_digit(c) || is_letter(c); });
}

/// Whether the text so far ends inside a quoted cell, given whether it did before `text`.
bool ends_quoted(std::string_view text, bool quoted) {
  for (std::size_t at = text.find('"'); at != std::string_view::npos; at = text.find('"', at + 1)) {
    // A quote inside a plain cell, such as the sign for inches, opens nothing.
    quoted = !quoted &&
             (at == 0 || std::string_view(",;|\t \"").find(text[at - 1]) != std::string_view::npos);
  }
  return quoted;
}

/// Whether `text` ends inside a bracketed row, which NumPy wraps at 75 characters.
bool ends_in_row(std::string_view text) {
  // Searching forwards is quicker, and most rows have no bracket at all.
  const std::size_t open =
      text.find('[') == std::string_view::npos ? std::string_view::npos : text.rfind('[');
  if (open == std::string_view::npos || text.find(']', open) != std::string_view::npos) {
    return false;
  }
  // One that follows a word, or stands in a quoted cell, is part of a name such as "bone[3".
  const std::string_view before = trimmed(text.substr(0, open));
  if (!before.empty() &&
      (std::string_view("[](,=:").find(before.back()) == std::string_view::npos ||
       ends_quoted(before, false))) {
    return false;
  }
  const std::string_view row = trimmed(text.substr(open + 1));
  return !row.empty() && (is_digit(row.front()) || row.front() == '-' || starts_with(row, "nan") ||
                          starts_with(row, "inf"));
}

/// What is wrong with a line that NumPy or MATLAB prints in place of numbers. Null for any other.
const char* printing_fault(std::string_view text) {
  if (text == "..." || text == "...," ||
      (starts_with(text, "[") && text.find(" ... ") != std::string_view::npos)) {
    return "stands for numbers that were not printed";
  }
  if (ends_with(text, "*") && matches(text, "1.0e*")) {
    return "is a factor for numbers that have lost their digits";
  }
  return starts_with(text, "Columns ") && matches(text, "* through *") ? "cuts the rows apart"
                                                                       : nullptr;
}

/// Whether the first cell has overflowed, and another or a number follows it.
bool starts_with_overflow(std::string_view text) {
  const std::size_t end = starts_with(text, "##") ? text.find_first_of(",;\t") : text.size();
  return end < text.size() && is_overflow(text.substr(0, end)) &&
         text.find_first_of("#-0123456789", end) == text.find_first_not_of(' ', end + 1) &&
         end + 1 < text.size();
}

std::size_t comment_mark_size(std::string_view text) {
  // A spreadsheet's "#N/A" and "#DIV/0!" are cells.
  if (starts_with(text, "#") &&
      (is_one_of(text, "#N/A* #DIV/* #VALUE!* #REF!* #NUM!*") || starts_with_overflow(text))) {
    return 0;
  }
  if (starts_with(text, "//")) {
    return 2;
  }
  return starts_with(text, "#") || starts_with(text, "%") ? 1 : 0;
}

}  // namespace

bool Lines::next(Line& line) {
  line.empty_row = 0;
  while (lines_.next(line.text)) {
    const std::string_view as_read = line.text;
    if (!filter_.keep(line.text)) {
      continue;
    }
    line.number = lines_.number();
    const std::string_view text = trimmed(line.text);
    const std::size_t mark = comment_mark_size(text);
    if (const char* fault = mark == 0 ? printing_fault(text) : nullptr) {
      fail(line.number, "{} {}; save the array to a file instead of printing it", excerpt(text),
           fault);
    }
    if (!says_something(text) && !starts_with_overflow(text) && !is_row_of_dashes(line.text)) {
      const bool cells =
          line.text.size() >= 8 && line.text.find_first_not_of(",;\t\"") == std::string_view::npos;
      line.empty_row = cells ? line.number : line.empty_row;
      at_break_ = true;
      continue;
    }
    line.comment = mark > 0;
    line.after_break = at_break_;
    if (line.comment) {
      line.text = trimmed(text.substr(mark));
    } else {
      join(line);
    }
    const bool untouched = line.text.data() == as_read.data() && line.text.size() == as_read.size();
    line.row = untouched ? lines_.row() : nullptr;
    at_break_ = line.comment || line.text.find("]]") != std::string_view::npos;
    return true;
  }
  return false;
}

bool Lines::is_row_of_dashes(std::string_view text) const {
  if (!dashes_) {
    return false;
  }
  Cells cells;
  split_cells(text, dashes_->first, cells);
  return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_dash)) >=
         dashes_->second;
}

void Lines::join(Line& line) {
  constexpr std::size_t longest = std::size_t{1} << 20U;
  bool quoted = ends_quoted(line.text, false);
  bool in_row = ends_in_row(line.text);
  if (!quoted && !in_row) {
    return;
  }
  joined_ = line.text;
  for (std::string_view more; quoted || in_row;) {
    if (joined_.size() > longest || !lines_.next(more)) {
      fail(line.number, "a {} is never closed", quoted ? "quotation mark" : "bracket");
    }
    (joined_ += quoted ? '\n' : ' ') += more;
    quoted = ends_quoted(more, quoted);
    in_row = in_row && more.find(']') == std::string_view::npos;
  }
  line.text = joined_;
}

}  // namespace unmatrix::io::table
