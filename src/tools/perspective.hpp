// Tells perspective from what rounding leaves in the last column.
#ifndef UNMATRIX_TOOLS_PERSPECTIVE_HPP
#define UNMATRIX_TOOLS_PERSPECTIVE_HPP

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/scene/transform.hpp"

namespace unmatrix::tools {

/// For a matrix for row vectors that has Status::perspective: whether its last column is
/// (0, 0, 0, m44) but for rounding, as after an exporter has inverted it.
///
/// The rounding is that of a float whatever type the numbers have now, since text and doubles often
/// hold what was worked out in floats.
inline bool perspective_is_rounding(const io::Matrix& m) {
  constexpr double rounding = 4.0 * std::numeric_limits<float>::epsilon();
  // Rounding grows with its row. A change of units explains a row this long, and a longer one must
  // not hide real perspective.
  constexpr double longest_row = 100;
  const double w = std::abs(m[15]);
  for (std::size_t row = 0; row < 12; row += 4) {
    const double length = std::hypot(m[row], m[row + 1], m[row + 2]);
    if (!(std::abs(m[row + 3]) <= rounding * std::max(w, std::min(length, longest_row * w)))) {
      return false;
    }
  }
  return w > 0;
}

}  // namespace unmatrix::tools

#endif
