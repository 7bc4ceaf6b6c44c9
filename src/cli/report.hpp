// What the program says. Text from a file cannot control the terminal through these.
#ifndef UNMATRIX_CLI_REPORT_HPP
#define UNMATRIX_CLI_REPORT_HPP

#include <string>
#include <string_view>

namespace unmatrix::cli {

/// One line on standard error, after the program's name.
void tell(const std::string& line);

/// Writes to standard error as it is.
void show_text(std::string_view text);
bool shows_on_terminal();

/// One line on standard output. Throws if it cannot be written.
void print(const std::string& line);

/// The same for a line of info, whose values stand in one column.
void print_fact(std::string_view label, std::string_view value);

/// The program's own text on standard output, as it is.
void print_lines(std::string_view text);

}  // namespace unmatrix::cli

#endif
