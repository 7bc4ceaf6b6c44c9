// A run of numbers as a short text, which reports/page/data.js reads back.
#ifndef UNMATRIX_TOOLS_CHECK_PACKED_CURVE_HPP
#define UNMATRIX_TOOLS_CHECK_PACKED_CURVE_HPP

#include <string>
#include <vector>

namespace unmatrix::tools {

/// Each number is a whole multiple of 10 to the `exponent`. The text has how far that lies from the
/// straight line through the two before, doubled and less 1 if negative, in digits of base 64: five
/// bits each, the lowest first, and 32 added to all but the last. A full stop is a number that is
/// not finite. Where all numbers are the same, the text has only the first.
struct PackedCurve {
  int exponent = 0;
  std::string text;

  bool operator==(const PackedCurve& other) const {
    return exponent == other.exponent && text == other.text;
  }
};

/// Rounds them to the largest power of ten that is no more than `step`, and to at most 14 digits.
PackedCurve pack(const std::vector<double>& numbers, double step);

}  // namespace unmatrix::tools

#endif
