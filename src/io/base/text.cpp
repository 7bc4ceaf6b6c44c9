#include "io/base/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <limits>

#include "io/base/system.hpp"

namespace unmatrix::io {
namespace {

template <class T>
bool parse_plain(std::string_view text, T& value) {
  const char* end = text.data() + text.size();
  const auto result = fast_float::from_chars(text.data(), end, value);
  // Newer releases report the overflow to infinity or underflow to zero that older ones just make.
  return result.ptr == end &&
         (result.ec == std::errc() || result.ec == std::errc::result_out_of_range);
}

template <class T>
bool parse_unusual(std::string_view text, T& value) {
  constexpr std::string_view typographic_minus = "\xE2\x88\x92";
  std::string plain = lower_case(text);
  if (starts_with(plain, typographic_minus)) {
    plain.replace(0, typographic_minus.size(), "-");
  } else if (starts_with(plain, "+") && !starts_with(plain, "+-")) {
    plain.erase(0, 1);
  }
  std::replace(plain.begin(), plain.end(), ',', '.');
  const bool negative = starts_with(plain, "-");
  if (starts_with(std::string_view(plain).substr(negative ? 1 : 0), "1.#")) {
    const bool infinite = plain.find("#inf") != std::string::npos;
    plain = std::string(negative ? "-" : "") + (infinite ? "inf" : "nan");
  }
  return parse_plain(plain, value);
}

template <class Text>
bool fits_pattern(Text text, Text pattern) {
  std::size_t at = 0;
  std::size_t next = 0;
  // Where to try again, with the last star taking one more.
  std::size_t after_star = 0;
  std::size_t star_end = 0;
  while (at < text.size()) {
    if (next < pattern.size() && pattern[next] == '*') {
      after_star = ++next;
      if (next == pattern.size()) {
        return true;
      }
      star_end = at;
    } else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == text[at])) {
      ++next;
      ++at;
    } else if (after_star > 0) {
      next = after_star;
      const bool is_literal = pattern[after_star] != '?';
      star_end = is_literal ? text.find(pattern[after_star], star_end + 1) : star_end + 1;
      at = star_end;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', next) == Text::npos;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

bool matches(std::string_view text, std::string_view pattern) {
  return fits_pattern(text, pattern);
}

bool matches(std::u32string_view text, std::u32string_view pattern) {
  return fits_pattern(text, pattern);
}

bool natural_less(std::string_view a, std::string_view b) {
  // A number sorts as a digit, its length without leading zeros, its digits, and its decimals.
  const auto take_digits = [](std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
  };
  const auto key_of = [&](std::string_view text) {
    std::string key;
    while (!text.empty()) {
      std::string_view whole = take_digits(text);
      if (whole.empty()) {
        key += text.front();
        text.remove_prefix(1);
        continue;
      }
      whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size()));
      text.remove_prefix(text.size() > 1 && text[0] == '.' && is_digit(text[1]) ? 1 : 0);
      key += fmt::format("0{:08}{}{} ", whole.size(), whole, take_digits(text));
    }
    return key;
  };
  return std::pair(key_of(a), a) < std::pair(key_of(b), b);
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t most = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
    if (i > 0) {
      text += i + 1 == items.size() ? " and " : ", ";
    }
    text += items[i];
  }
  return items.size() > most ? fmt::format("{} and {} more", text, items.size() - most) : text;
}

std::string listed_names(std::vector<std::string> names) {
  for (std::string& name : names) {
    name = excerpt(name);
  }
  return listed(names);
}

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of(system::is_windows ? "./\\" : "./");
  return dot == std::string_view::npos || path[dot] != '.' ? "" : lower_case(path.substr(dot));
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

bool is_ascii(std::string_view text) {
  // Without an early exit the loop runs on whole vectors.
  unsigned char bits = 0;
  for (const char c : text) {
    bits |= static_cast<unsigned char>(c);
  }
  return bits < 0x80;
}

std::size_t find_invalid(std::string_view bytes) {
  const auto size =
      static_cast<std::size_t>(utf8::find_invalid(bytes.begin(), bytes.end()) - bytes.begin());
  return size < bytes.size() ? size : std::string_view::npos;
}

std::string spelled_out(std::string_view bytes, std::string_view escape) {
  std::string text;
  for (std::size_t at = 0; (at = find_invalid(bytes)) < bytes.size(); bytes.remove_prefix(at + 1)) {
    text += fmt::format("{}{}{:02x}", bytes.substr(0, at), escape,
                        unsigned{static_cast<unsigned char>(bytes[at])});
  }
  return text.append(bytes);
}

std::u32string to_utf32(std::string_view text) {
  const std::string valid = spelled_out(text);
  std::u32string result;
  utf8::unchecked::utf8to32(valid.begin(), valid.end(), std::back_inserter(result));
  return result;
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t c : characters) {
    const bool valid = c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF);
    utf8::unchecked::append(valid ? c : U'\uFFFD', std::back_inserter(text));
  }
  return text;
}

std::string cut_to(std::string_view text, std::size_t size) {
  // Up to three bytes of the form 10xxxxxx continue a character.
  const std::size_t least = size - std::min<std::size_t>(size, 3);
  while (size > least && size < text.size() && static_cast<unsigned char>(text[size]) >> 6U == 2) {
    --size;
  }
  return std::string(text.substr(0, size));
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char32_t c : to_utf32(text)) {
    const bool reorders_or_breaks = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    if (c < 0x20 || (c >= 0x7F && c < 0xA0)) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned>(c));
    } else if (reorders_or_breaks) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(c));
    } else {
      utf8::unchecked::append(c, std::back_inserter(result));
    }
  }
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 48;
  return fmt::format("\"{}{}\"", spelled_out(cut_to(text, longest)),
                     text.size() > longest ? "..." : "");
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

bool parse_number(std::string_view text, float& value) {
  return parse_plain(text, value) || parse_unusual(text, value);
}

bool parse_number(std::string_view text, double& value) {
  return parse_plain(text, value) || parse_unusual(text, value);
}

}  // namespace unmatrix::io
