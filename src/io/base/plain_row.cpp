#include "io/base/plain_row.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

constexpr std::size_t exact_digits = 15;

/// Each power of ten, and then its negative. A sign is as likely as not, so it gets no branch.
constexpr auto divisors = [] {
  std::array<double, 2 * (exact_digits + 1)> table{};
  double power = 1;
  for (std::size_t n = 0; n < table.size(); n += 2, power *= 10) {
    table[n] = power;
    table[n + 1] = -power;
  }
  return table;
}();

const char* read_digits(const char* at, std::uint64_t& digits) {
  for (unsigned digit = 0; (digit = static_cast<unsigned char>(*at) - unsigned{'0'}) < 10; ++at) {
    digits = 10 * digits + digit;
  }
  return at;
}

/// Nearly every number of a capture is a short decimal, such as -12.3456. Its digits are a whole
/// number that a double holds exactly, as it does their power of ten, so one division rounds it
/// correctly. Returns its end, or null for any other text. Some blank must follow in the line.
const char* read_short_decimal(const char* at, double& value) {
  const std::size_t minus = *at == '-' ? 1 : 0;
  const char* const first = at + minus;
  std::uint64_t digits = 0;
  const char* const point = read_digits(first, digits);
  const char* end = point;
  std::size_t decimals = 0;
  if (*point == '.') {
    end = read_digits(point + 1, digits);
    decimals = static_cast<std::size_t>(end - point - 1);
  }
  if (point == first || static_cast<std::size_t>(end - first) > exact_digits ||
      (*end != ' ' && *end != '\t')) {
    return nullptr;
  }
  value = static_cast<double>(static_cast<std::int64_t>(digits)) / divisors[2 * decimals + minus];
  return end;
}

}  // namespace

bool parse_plain_row(std::string_view line, double* values, std::size_t count) {
  const char* at = line.data();
  const char* const end = at + line.size();
  const char* last_word = end;
  while (last_word != at && !is_blank(last_word[-1])) {
    --last_word;
  }
  for (std::size_t i = 0;; ++i) {
    for (const char* after = nullptr;
         i < count && at < last_word && (after = read_short_decimal(at, values[i])) != nullptr;
         ++i) {
      for (at = after + 1; at < last_word && *at == ' '; ++at) {
      }
    }
    at = std::find_if_not(at, end, is_blank);
    if (i == count) {
      return at == end;
    }
    const auto result = fast_float::from_chars(at, end, values[i]);
    if (result.ec != std::errc() || (result.ptr != end && !is_blank(*result.ptr))) {
      return false;
    }
    at = std::find_if_not(result.ptr, end, is_blank);
  }
}

}  // namespace unmatrix::io
