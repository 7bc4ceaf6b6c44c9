// Arrays that Python holds, as the blocks that the program's writers take.
#ifndef UNMATRIX_PYTHON_HELD_HPP
#define UNMATRIX_PYTHON_HELD_HPP

#include <string>
#include <vector>

#include "io/stream/matrix_reader.hpp"

namespace unmatrix::python {

/// Consecutive matrices of one clip.
struct Run {
  std::size_t clip = 0;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
};

/// The arrays are packed, and must outlive all that reads them.
struct Held {
  io::Contents contents;
  std::vector<Run> runs;
  /// One for each frame, or null.
  const double* times = nullptr;
  const io::Quadrant* quadrants = nullptr;
  /// In the precision of the contents: 4x4 matrices, and with has_scales three scales for each.
  const void* matrices = nullptr;
  const void* scales = nullptr;

  /// The block of at most `most` matrices that starts `done` matrices into a run.
  [[nodiscard]] io::BlockPlace place(const Run& run, std::uint64_t done, std::size_t most) const;

  /// Copies the items of a block, each of `size` numbers, out of `array`.
  void copy(const void* array, const io::BlockPlace& block, std::size_t size,
            io::Numbers& numbers) const;
};

/// Reads the matrices, each run as the clip of its own number. Messages call them `name`.
io::MatrixReader open_held(const Held& held, const std::string& name,
                           const io::ReadOptions& options);

}  // namespace unmatrix::python

#endif
