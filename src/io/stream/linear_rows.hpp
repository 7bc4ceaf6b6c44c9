// The 3x3 of matrices in any layout.
#ifndef UNMATRIX_IO_STREAM_LINEAR_ROWS_HPP
#define UNMATRIX_IO_STREAM_LINEAR_ROWS_HPP

#include <unmatrix/views.hpp>

namespace unmatrix::io {

/// A view for row vectors, which is only to be read.
template <class T>
Matrices<T> linear_rows(const Matrices<T>& m) {
  const bool columns = has_column_vectors(m.layout());
  return Matrices<T>::strided(static_cast<const T*>(m.data()), m.count(), m.stride(),
                              columns ? m.column_stride() : m.row_stride(),
                              columns ? m.row_stride() : m.column_stride(), Layout::row_3x3);
}

}  // namespace unmatrix::io

#endif
