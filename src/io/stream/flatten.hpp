// Makes a matrix singular that would be so but for noise.
#ifndef UNMATRIX_IO_STREAM_FLATTEN_HPP
#define UNMATRIX_IO_STREAM_FLATTEN_HPP

#include <unmatrix/views.hpp>

namespace unmatrix::io {

/// Moves the rows of each affine matrix into one plane or line, where none has to move by more than
/// `noise` times the longest, or by more than a tenth of its own length. So a small scale stays.
/// The engine then calls the matrix singular. Returns whether there is one such, and changes it
/// only if the view is writable.
template <class T>
bool flatten(const Matrices<T>& matrices, double noise);

}  // namespace unmatrix::io

#endif
