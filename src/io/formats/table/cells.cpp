#include "io/formats/table/cells.hpp"

#include <algorithm>
#include <array>

#include "io/base/text.hpp"

namespace unmatrix::io::table {
namespace {

constexpr std::string_view brackets = "[](){}";

/// Where the quoted text that `line` starts with ends, or npos if it does not. A doubled quotation
/// mark closes the text and opens it again.
std::size_t after_quotes(std::string_view line) {
  std::size_t at = 0;
  while (at < line.size() && line[at] == '"') {
    at = line.find('"', at + 1);
    at += at == std::string_view::npos ? 0 : 1;
  }
  return at;
}

/// A name may hold " #" too, so in a delimited line only the last cell can have a comment.
std::string_view without_comment(std::string_view cell) {
  for (std::size_t at = std::max<std::size_t>(after_quotes(cell), 1); at < cell.size(); ++at) {
    const bool marks = cell[at] == '#' || starts_with(cell.substr(at), "//");
    if (marks && is_numeric(trimmed(cell.substr(0, at))) && !number_in(cell)) {
      return trimmed(cell.substr(0, at));
    }
    if (marks) {
      break;
    }
  }
  return cell;
}

/// What NumPy and PyTorch print around the numbers, as in array(..., dtype=float32).
bool is_wrapper(std::string_view word, std::string_view rest) {
  return (starts_with(rest, "(") && !number_in(word)) || starts_with(word, "dtype=") ||
         starts_with(word, "device=") || starts_with(word, "grad_fn=") ||
         starts_with(word, "requires_grad=");
}

void split_words(std::string_view line, bool is_loose, Cells& cells) {
  const auto separates = [is_loose](char c) {
    return is_blank(c) ||
           (is_loose && std::string_view(",;\"\n[](){}").find(c) != std::string_view::npos);
  };
  while (cells.size() <= max_cells) {
    while (!line.empty() && separates(line.front())) {
      line.remove_prefix(1);
    }
    // "#2" may belong to a name in front of the numbers.
    const bool after_numbers = cells.size() >= 3 && !line.empty() &&
                               (line.front() == '#' || starts_with(line, "//")) &&
                               is_numeric(cells[cells.size() - 2]);
    if (line.empty() || after_numbers) {
      return;
    }
    std::size_t end = std::min(after_quotes(line), line.size());
    while (end < line.size() && !separates(line[end])) {
      ++end;
    }
    // A comment may touch the last number.
    const std::string_view word = line.substr(0, end);
    if (const std::string_view number = cells.size() < 2 ? word : without_comment(word);
        number.size() < word.size() && is_numeric(cells.back())) {
      return cells.push_back(number);
    }
    if (!is_loose || !is_wrapper(line.substr(0, end), line.substr(end))) {
      cells.push_back(line.substr(0, end));
    }
    line.remove_prefix(end);
  }
}

/// Whether a cell is several numbers or has a bracket, and so has been split too coarsely.
bool is_composite(std::string_view cell) {
  if (starts_with(cell, "\"") || is_numeric(cell)) {
    return false;
  }
  Cells pieces;
  split_words(cell, true, pieces);
  const bool bracketed = cell.find_first_of(brackets) != std::string_view::npos;
  const bool closed = bracketed && pieces.size() < 2 &&
                      cell.find_first_of("[({") < cell.find_last_of("])}") &&
                      cell.find_last_of("])}") != std::string_view::npos;
  const bool dangling = pieces.size() == 1 && (ends_with(cell, ",") || ends_with(cell, ";"));
  return (pieces.size() > 1 || (bracketed && !closed) || dangling) &&
         std::all_of(pieces.begin(), pieces.end(), is_numeric);
}

}  // namespace

const char* separator_name(char separator) {
  switch (separator) {
    case ',': return "commas";
    case ';': return "semicolons";
    case '\t': return "tabs";
    case '|': return "bars";
    case ':': return "colons";
    case blanks: return "white space";
    default: return "brackets, commas or white space";
  }
}

bool split_delimited(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  while (cells.size() <= max_cells) {
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    const std::size_t quoted = after_quotes(line);
    const std::size_t end = line.find(separator, quoted);
    cells.push_back(trimmed(line.substr(0, end)));
    if (end == std::string_view::npos) {
      return quoted != std::string_view::npos;
    }
    line.remove_prefix(end + 1);
  }
  return true;
}

void split_cells(std::string_view line, char separator, Cells& cells) {
  if (is_delimiter(separator)) {
    split_delimited(line, separator, cells);
    cells.back() = without_comment(cells.back());
  } else {
    cells.clear();
    split_words(line, separator == loose, cells);
  }
}

std::string_view unquoted(std::string_view cell) {
  const bool quoted = cell.size() > 1 && (cell.front() == '"' || cell.front() == '\'') &&
                      cell.back() == cell.front();
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

std::string cell_text(std::string_view cell) {
  if (!starts_with(cell, "\"")) {
    return std::string(cell);
  }
  std::string text;
  bool after_quote = false;
  for (const char c : unquoted(cell)) {
    after_quote = c == '"' && !after_quote;
    if (c != '"' || after_quote) {
      text += c;
    }
  }
  return text;
}

std::optional<double> number_in(std::string_view cell) {
  cell = unquoted(cell);
  double value = 0;
  // "1," and ",5" are what is left of a list, not numbers with decimal commas.
  const bool whole = !cell.empty() && cell.front() != ',' && cell.back() != ',';
  return whole && parse_number(cell, value) ? std::optional(value) : std::nullopt;
}

bool is_numeric(std::string_view cell) {
  if (number_in(cell)) {
    return true;
  }
  cell = unquoted(cell);
  if (starts_with(cell, "(") && ends_with(cell, ")")) {
    cell = cell.substr(1, cell.size() - 2);
  } else if (ends_with(cell, "-")) {
    cell.remove_suffix(1);
  }
  return number_in(cell) || has_thousands_marks(cell);
}

bool has_thousands_marks(std::string_view text) {
  text.remove_prefix(starts_with(text, "-") ? 1 : 0);
  const auto take_digits = [&text] {
    const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    text.remove_prefix(count);
    return count;
  };
  const std::size_t first = take_digits();
  if (first == 0 || first > 3) {
    return false;
  }
  for (const std::string_view mark : {",", ".", "'", " ", "\xC2\xA0", "\xE2\x80\xAF"}) {
    std::size_t groups = 0;
    for (; starts_with(text, mark); ++groups) {
      text.remove_prefix(mark.size());
      if (take_digits() != 3) {
        return false;
      }
    }
    if (groups > 0) {
      text.remove_prefix(starts_with(text, ".") || starts_with(text, ",") ? 1 : 0);
      take_digits();
      return text.empty();
    }
  }
  return false;
}

bool has_unit(std::string_view cell) {
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  const std::string_view unit = trimmed(cell.substr(end));
  return end > 0 && !unit.empty() && unit.size() <= 4 &&
         unit.find_first_of("._:") == std::string_view::npos && number_in(cell.substr(0, end));
}

bool is_dash(std::string_view cell) {
  cell = unquoted(cell);
  return cell == "-" || cell == "--" || cell == "?" || cell == "\xE2\x80\x93" ||
         cell == "\xE2\x80\x94";
}

bool is_overflow(std::string_view cell) {
  return cell.size() > 1 && cell.find_first_not_of('#') == std::string_view::npos;
}

bool is_placeholder(std::string_view cell) {
  const std::string word = lower_case(unquoted(cell));
  return word == "na" || word == "n/a" || word == "null" || word == "none" ||
         (starts_with(word, "#") && word.size() > 1);
}

Run longest_numeric_run(const Cells& cells) {
  Run longest;
  Run run;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    run = is_numeric(cells[column]) ? Run{run.first, run.size + 1} : Run{column + 1, 0};
    longest = run.size > longest.size ? run : longest;
  }
  return longest;
}

std::optional<char> separator_of(std::string_view line) {
  Cells cells;
  for (const char separator : {'\t', ';', '|', ',', blanks, loose, ':'}) {
    if (is_delimiter(separator) && line.find(separator) == std::string_view::npos) {
      continue;
    }
    split_cells(line, separator, cells);
    if (longest_numeric_run(cells).size >= 3 &&
        std::none_of(cells.begin(), cells.end(), is_composite)) {
      return separator;
    }
  }
  return std::nullopt;
}

}  // namespace unmatrix::io::table
