// Arrays of NPY and NPZ files as rows of numbers.
#ifndef UNMATRIX_IO_FORMATS_NUMPY_SERIES_HPP
#define UNMATRIX_IO_FORMATS_NUMPY_SERIES_HPP

#include <functional>

#include "io/detect/members.hpp"
#include "io/formats/numpy/array_reader.hpp"

namespace unmatrix::io {

/// An array, or several of one shape that count as one with a further first axis.
struct ArraySeries {
  /// The name of each, if there are several.
  Names parts;
  /// Of the first.
  NpyHeader header;
  Precision precision = Precision::f64;
  /// The last `item_axes` axes make one row.
  std::function<ArrayReader(std::size_t part, std::size_t item_axes)> open;

  [[nodiscard]] Member as_member(std::string name) const;
};

}  // namespace unmatrix::io

#endif
