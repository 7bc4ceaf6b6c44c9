#include "io/stream/blocks.hpp"

namespace unmatrix::io {

std::array<double, 16> MatrixBlock::matrix(std::size_t index) const {
  std::array<double, 16> m{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  std::size_t next = index * row_count(layout) * column_count(layout);
  for (std::size_t row = 0; row < row_count(layout); ++row) {
    for (std::size_t column = 0; column < column_count(layout); ++column) {
      m[has_column_vectors(layout) ? 4 * column + row : 4 * row + column] = numbers[next++];
    }
  }
  return m;
}

void MatrixBlock::append(const std::array<double, 16>& m) {
  for (std::size_t e = 0; e < 16; ++e) {
    numbers.as<double>().push_back(m[has_column_vectors(layout) ? e % 4 * 4 + e / 4 : e]);
  }
}

}  // namespace unmatrix::io
