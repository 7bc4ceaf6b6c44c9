// Which numbers of a row make a transform, and the source that then gives matrices.
#ifndef UNMATRIX_IO_DETECT_ARRANGEMENT_HPP
#define UNMATRIX_IO_DETECT_ARRANGEMENT_HPP

#include <optional>
#include <string>

#include "io/detect/clip.hpp"

namespace unmatrix::io {

/// In place of a column, for a number that a row does not hold.
inline constexpr std::size_t zero_column = SIZE_MAX - 1;
inline constexpr std::size_t one_column = SIZE_MAX;

struct Arrangement {
  /// For each joint, a matrix row by row, or else a rotation, then any position, then any scale.
  Columns columns;
  /// How many transforms a row holds.
  std::size_t joints = 1;
  /// Of a matrix.
  Shape axes;
  /// Of a rotation.
  std::optional<RotationFormat> form;
  bool has_position = false;
  bool has_scale = false;
  ClipClues clip;
  /// How the file was taken, where that was not plain: "taken as TUM: ...".
  std::string account;
};

/// Where a transform stands in a row. The position and the scale may be empty.
struct PoseColumns {
  /// A rotation, or a matrix row by row.
  Columns turn;
  Columns position = {};  // NOLINT(*-redundant-member-init): GCC warns of a list that ends early.
  Columns scale = {};     // NOLINT(*-redundant-member-init)
};

/// The turns are rotations in `form`, or without one matrices of the shape `axes`, of which only a
/// 3x3 has a position or a scale.
Arrangement as_poses(const std::vector<PoseColumns>& poses, std::optional<RotationFormat> form,
                     Shape axes, const ReadOptions& options);

inline Arrangement as_matrix(Columns cells, Shape axes, Columns position,
                             const ReadOptions& options) {
  return as_poses({{std::move(cells), std::move(position)}}, {}, std::move(axes), options);
}

/// Gives angles the `unit` that a name says, as unit_in() has it, unless the user said degrees.
/// Messages call the source `name`.
void follow_angle_unit(std::optional<double> unit, RotationFormat& form, const std::string& name,
                       const ReadOptions& options);

/// Whether the user said that the numbers are rotations in a form other than matrices.
bool wants_poses(const ReadOptions& options);

/// The matrices that `arrangement` makes of the rows of `width` numbers from `open`. Poses are for
/// column vectors unless the options say otherwise. Messages call the source `name`.
std::unique_ptr<MatrixSource> arranged(const OpenBare& open, std::size_t width,
                                       const Arrangement& arrangement, const std::string& name,
                                       const ReadOptions& options);

}  // namespace unmatrix::io

#endif
