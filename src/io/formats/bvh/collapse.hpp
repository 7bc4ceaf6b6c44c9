// Tells from a frame whether a BVH's position channels are meant to add to the OFFSET.
#ifndef UNMATRIX_IO_FORMATS_BVH_COLLAPSE_HPP
#define UNMATRIX_IO_FORMATS_BVH_COLLAPSE_HPP

#include <string>
#include <vector>

#include "io/formats/bvh/header.hpp"

namespace unmatrix::io::bvh {

/// Positions that are meant to add stay near 0, and so take nearly all of a bone's length where
/// they replace it. A root is no bone.
struct Collapse {
  /// Without `values`, which has one number for each channel, only `movable` is found.
  explicit Collapse(const Header& header, const double* values = nullptr);

  /// The bones that have a length and position channels along it.
  std::size_t movable = 0;
  /// Those of them that the frame collapses.
  std::vector<std::string> names;

  /// A few bones may be hidden in their parents on purpose, but not most.
  [[nodiscard]] bool means_adding() const { return 2 * names.size() > movable; }
};

}  // namespace unmatrix::io::bvh

#endif
