// The unit of a file's lengths, and the directions of its axes.
#ifndef UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP
#define UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP

#include <array>

namespace unmatrix::io {

/// The unit and the axes that a file declares.
struct UnitAndAxes {
  double meters = 1;
  /// The file's axes that point right, up and to the viewer: 1 is x, 2 is y, 3 is z and -1 is -x.
  std::array<int, 3> axes{1, 2, 3};
};

}  // namespace unmatrix::io

#endif
