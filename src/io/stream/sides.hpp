// The rule that tells row from column vectors: the side on which (0, 0, 0, w) stands.
#ifndef UNMATRIX_IO_STREAM_SIDES_HPP
#define UNMATRIX_IO_STREAM_SIDES_HPP

#include <array>
#include <optional>
#include <string>
#include <unmatrix/views.hpp>

#include "io/stream/read_options.hpp"

namespace unmatrix::io {

/// For a matrix for row vectors: whether its last column is
/// (0, 0, 0, m44) but for rounding, as after an exporter has inverted it.
///
/// The rounding is that of a float whatever type the numbers have now, since text and doubles often
/// hold what was worked out in floats.
bool perspective_is_rounding(const std::array<double, 16>& m);

struct Witness {
  std::size_t index;
  /// Empty if it fits neither convention, as a projection may.
  std::optional<Vectors> vectors;
};

/// The first finite one of some 4x4 matrices that does not fit both conventions. The view's own
/// convention plays no part. One that tells them apart only by rounding counts if no other does.
template <class T>
std::optional<Witness> first_witness(const Matrices<T>& matrices);

/// What to say of a witness, called `matrix`, that fits neither.
std::string fits_neither_side(std::string_view matrix, const ReadOptions& options);

}  // namespace unmatrix::io

#endif
