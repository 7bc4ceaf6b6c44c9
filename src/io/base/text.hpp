// Words and numbers in text. Nothing here depends on the locale.
#ifndef UNMATRIX_IO_BASE_TEXT_HPP
#define UNMATRIX_IO_BASE_TEXT_HPP

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace unmatrix::io {

/// White space within a line. Ctrl-Z is the end mark of old DOS files.
constexpr bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a';
}

constexpr bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

constexpr bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/// Whether `text` fits a pattern in which * stands for any run of bytes and ? for one.
bool matches(std::string_view text, std::string_view pattern);

/// The same, by characters.
bool matches(std::u32string_view text, std::u32string_view pattern);

/// Sorts runs of digits by their value, so that "frame2" comes before "frame10".
bool natural_less(std::string_view a, std::string_view b);

/// "a", "a and b", "a, b and c". A long list ends with how many more there are.
std::string listed(const std::vector<std::string>& items);

/// The same, with each item an excerpt().
std::string listed_names(std::vector<std::string> names);

/// The last extension of a path in lower case, such as ".npy", or nothing.
std::string extension_of(std::string_view path);

/// "1 frame", "2 frames".
std::string counted(std::uint64_t count, std::string_view one, std::string_view many);

bool is_ascii(std::string_view text);

/// Where the first byte stands that is no part of a UTF-8 character, or npos.
std::size_t find_invalid(std::string_view bytes);

/// Valid UTF-8, with each such byte spelled out as `escape` and two hexadecimal digits.
std::string spelled_out(std::string_view bytes, std::string_view escape = "\\x");

/// The characters of spelled_out().
std::u32string to_utf32(std::string_view text);

/// With U+FFFD for what is no character.
std::string to_utf8(std::u32string_view characters);

/// The first `size` bytes, or fewer where that would cut a character.
std::string cut_to(std::string_view text, std::size_t size);

/// spelled_out(), and so are characters that would control a terminal, as `\x1b`.
std::string printable(std::string_view text);

/// The start of `text`, spelled_out() between quotation marks, for a message.
std::string excerpt(std::string_view text);

/// The one of `values` whose name() is `text`.
template <class Values>
std::optional<typename Values::value_type> parse_name(std::string_view text, const Values& values) {
  for (const auto value : values) {
    if (text == name(value)) {
      return value;
    }
  }
  return std::nullopt;
}

/// Plain decimal digits.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// Reads the whole of `text` as a number, correctly rounded. Beyond C's forms it takes a decimal
/// comma, a typographic minus, and the "1.#INF" and "-1.#IND" of old Windows programs.
bool parse_number(std::string_view text, float& value);
bool parse_number(std::string_view text, double& value);

}  // namespace unmatrix::io

#endif
