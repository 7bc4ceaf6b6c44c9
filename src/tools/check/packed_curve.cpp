#include "tools/check/packed_curve.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <utility>

namespace unmatrix::tools {
namespace {

void append_digits(std::string& text, std::int64_t number) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  auto bits = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  for (; bits >= 32; bits /= 32) {
    text += digits[32 + bits % 32];
  }
  text += digits[bits];
}

}  // namespace

PackedCurve pack(const std::vector<double>& numbers, double step) {
  for (const double number : numbers) {
    step = std::max(step, std::isfinite(number) ? 1e-13 * std::abs(number) : 0);
  }
  constexpr int least_exponent = -300;
  PackedCurve curve;
  double unit = 1;
  // With room for the rounding of a step that is a power of ten itself.
  for (step *= 1.000001; unit * 10 <= step; unit *= 10) {
    ++curve.exponent;
  }
  for (; step > 0 && unit > step && curve.exponent > least_exponent; unit /= 10) {
    --curve.exponent;
  }
  std::int64_t last = 0;
  std::int64_t pace = 0;
  std::size_t first_size = 0;
  std::size_t gaps = 0;
  bool moves = false;
  bool started = false;
  for (const double number : numbers) {
    if (std::isfinite(number)) {
      const std::int64_t level = std::llround(number / unit);
      append_digits(curve.text, level - last - pace);
      pace = std::exchange(started, true) ? level - last : 0;
      moves = moves || pace != 0;
      last = level;
    } else {
      curve.text += '.';
      ++gaps;
    }
    first_size = first_size == 0 ? curve.text.size() : first_size;
  }
  if (!moves && (gaps == 0 || !started)) {
    curve.text.resize(first_size);
  }
  return curve;
}

}  // namespace unmatrix::tools
