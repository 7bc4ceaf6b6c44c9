// A clip's pose at rest and its frame time as a few small arrays, which an NPZ and Python hold.
#ifndef UNMATRIX_IO_STREAM_REST_ARRAYS_HPP
#define UNMATRIX_IO_STREAM_REST_ARRAYS_HPP

#include <array>
#include <map>
#include <string>
#include <vector>

#include "io/stream/contents.hpp"

namespace unmatrix::io {

struct SmallArray {
  /// NumPy's letter: 'U' has texts, and 'f' and 'i' have numbers.
  char kind = 'f';
  Shape shape;
  std::vector<double> numbers;
  std::vector<std::string> texts;
};

using RestArrays = std::map<std::string, SmallArray>;

inline constexpr std::array rest_array_names{"offsets",   "rest_axes",        "channels",
                                             "end_sites", "end_site_parents", "positions_add",
                                             "bones",     "frame_time",       "converted_by"};

/// Those that are known. One on which the `clips` differ has an axis for them in front.
RestArrays rest_arrays(const Skeleton& skeleton, std::optional<double> frame_time,
                       const std::vector<ClipName>& clips);

/// The way back, for a skeleton that has its names and parents. It and `frame_time` get what the
/// first clip has. Throws, naming `file`, for an array that does not fit.
void read_rest_arrays(const RestArrays& arrays, const std::string& file, Skeleton& skeleton,
                      std::optional<double>& frame_time, std::vector<ClipName>& clips);

}  // namespace unmatrix::io

#endif
