#include "io/stream/blocks.hpp"

#include <algorithm>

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

Layout transposed(Layout layout) {
  switch (layout) {
    case Layout::row_4x4: return Layout::column_4x4;
    case Layout::column_4x4: return Layout::row_4x4;
    case Layout::row_4x3: return Layout::column_3x4;
    case Layout::column_3x4: return Layout::row_4x3;
    case Layout::row_3x3: return Layout::column_3x3;
    case Layout::column_3x3: break;
  }
  return Layout::row_3x3;
}

void MatrixBlock::transpose() {
  const std::size_t rows = row_count(layout);
  const std::size_t columns = column_count(layout);
  with_type(numbers.precision(), [&](auto zero) {
    using T = decltype(zero);
    T* matrix = numbers.as<T>().data();
    for (std::size_t i = 0; i < count; ++i, matrix += rows * columns) {
      std::array<T, 16> old{};
      std::copy_n(matrix, rows * columns, old.begin());
      for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
          matrix[column * rows + row] = old[row * columns + column];
        }
      }
    }
  });
  layout = transposed(layout);
}

}  // namespace unmatrix::io
