// The unit in which matrices go from a reader to the kernels.
#ifndef UNMATRIX_IO_STREAM_BLOCKS_HPP
#define UNMATRIX_IO_STREAM_BLOCKS_HPP

#include <array>
#include <cstdint>
#include <string>
#include <unmatrix/views.hpp>
#include <vector>

#include "io/stream/numbers.hpp"

namespace unmatrix::io {

/// The angle of one of a joint's first three rotation channels, in right angles and rounded. Many
/// sets of angles make one rotation, and this tells which of them a BVH had.
using Quadrant = std::int8_t;
inline constexpr Quadrant no_quadrant = INT8_MIN;

constexpr Quadrant quadrant_of(double degrees) {
  const double raised = degrees * (1.0 / 90) + 128.5;
  return raised >= 1 && raised < 256 ? static_cast<Quadrant>(static_cast<int>(raised) - 128)
                                     : no_quadrant;
}

/// Where a run of consecutive matrices, or of their parts, stands in its input. Matrix i belongs to
/// track `(first + i) % extent.tracks()`. A block holds whole frames, on the terms of
/// Extent::block_size(); for an animation that means always.
struct BlockPlace {
  /// How many matrices came before, in all and in this clip.
  std::uint64_t first = 0;
  std::uint64_t first_in_clip = 0;
  std::size_t count = 0;
  /// Its place in Contents::clips. A block never spans two clips.
  std::size_t clip = 0;
  /// With Contents::timed, the time of each frame in seconds.
  std::vector<double> times;
  /// With Contents::has_quadrants, three for each matrix, or none if this clip has none.
  std::vector<Quadrant> quadrants;

  /// The frame of matrix `index`, counted from the start of its clip.
  [[nodiscard]] std::uint64_t frame(std::size_t index, std::uint64_t tracks) const {
    return (first_in_clip + index) / tracks;
  }
};

/// The layout of the same matrices for the other kind of vectors.
Layout transposed(Layout layout);

struct MatrixBlock : BlockPlace {
  Layout layout = Layout::row_4x4;
  /// Packed.
  Numbers numbers;
  /// Where the file holds them, the three scales that each matrix was made from, or NaN.
  Numbers scales;
  /// One for each of Contents::labels, matrix after matrix.
  std::vector<std::string> labels;

  /// One matrix as 4x4, for row vectors.
  [[nodiscard]] std::array<double, 16> matrix(std::size_t index) const;

  /// Adds such a one to doubles in a 4x4 layout. The count stays.
  void append(const std::array<double, 16>& m);

  /// Gives it the same transforms for the other kind of vectors.
  void transpose();

  /// T must be the type of the numbers.
  template <class T>
  [[nodiscard]] Matrices<T> view() {
    return Matrices<T>::aos(numbers.as<T>().data(), count, layout);
  }
  template <class T>
  [[nodiscard]] Matrices<T> view() const {
    return Matrices<T>::aos(numbers.as<T>().data(), count, layout);
  }
};

}  // namespace unmatrix::io

#endif
