// The cells of one line of a table.
#ifndef UNMATRIX_IO_FORMATS_TABLE_CELLS_HPP
#define UNMATRIX_IO_FORMATS_TABLE_CELLS_HPP

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace unmatrix::io::table {

using Cells = std::vector<std::string_view>;

inline constexpr std::size_t max_cells = 100'000;

/// Two separators that are no character. The first is any run of white space. The second is any
/// run of white space, commas, semicolons, brackets and quotes, as programs print matrices.
inline constexpr char blanks = ' ';
inline constexpr char loose = '[';

constexpr bool is_delimiter(char separator) { return separator != blanks && separator != loose; }

/// "commas", "white space" and so on.
const char* separator_name(char separator);

/// Splits a line of CSV, and stops after one more than `max_cells`. The cells point into `line`,
/// have no white space around them, and keep their quotes. False if the line ends inside quotes.
bool split_delimited(std::string_view line, char separator, Cells& cells);

/// The same for any separator, and without a comment at the end.
void split_cells(std::string_view line, char separator, Cells& cells);

/// The text of a cell, without its quotes.
std::string cell_text(std::string_view cell);

/// A cell without its outer quotes, for one that should be a number.
std::string_view unquoted(std::string_view cell);

std::optional<double> number_in(std::string_view cell);

/// A number, or one in a form that is refused because it can be misread: "1,234.5" or "(1.5)".
bool is_numeric(std::string_view cell);

/// Whether `text` has groups of three digits after its first, as in "12,345.6" or "1 234".
bool has_thousands_marks(std::string_view text);

/// A number with letters after it, such as "10mm" or "1.0f".
bool has_unit(std::string_view cell);

/// "-", "--", "?" or a typographic dash, which people write for a number that is lacking.
bool is_dash(std::string_view cell);

/// "####", which a spreadsheet shows for a number that is wider than its column.
bool is_overflow(std::string_view cell);

/// A word for a number that is lacking, such as "null" or "#N/A".
bool is_placeholder(std::string_view cell);

/// Consecutive cells.
struct Run {
  std::size_t first = 0;
  std::size_t size = 0;
};

Run longest_numeric_run(const Cells& cells);

/// The separator that makes a row of three or more numbers of this line, if any does.
std::optional<char> separator_of(std::string_view line);

}  // namespace unmatrix::io::table

#endif
