#include "cli/report.hpp"

#include "io/base/failure.hpp"
#include "io/base/file.hpp"
#include "io/base/text.hpp"

namespace unmatrix::cli {

void tell(const std::string& line) {
  show_text(fmt::format("unmatrix: {}\n", io::printable(line)));
}

void show_text(std::string_view text) {
  const io::system::Handle handle = io::system::handle_of(io::system::Stream::error);
  // There is nowhere to report a failure.
  io::system::Error ignored;
  while (const std::size_t written = text.empty() ? 0 : io::system::write(handle, text, ignored)) {
    text.remove_prefix(written);
  }
}

bool shows_on_terminal() {
  return io::system::is_terminal(io::system::handle_of(io::system::Stream::error));
}

void print(const std::string& line) { print_lines(io::printable(line) + '\n'); }

void print_fact(std::string_view label, std::string_view value) {
  print(fmt::format("{:<11} {}", fmt::format("{}:", label), value));
}

void print_lines(std::string_view text) {
  io::write_in_order(io::system::handle_of(io::system::Stream::output), "standard output", text);
}

}  // namespace unmatrix::cli
