// Finds the poses of a body model among named arrays, whole as in AMASS or split as smplx has them.
#ifndef UNMATRIX_IO_DETECT_BODY_POSES_HPP
#define UNMATRIX_IO_DETECT_BODY_POSES_HPP

#include "io/detect/members.hpp"

namespace unmatrix::io {

/// An array with the rotations of so many joints for each frame. Null for joints that stay at rest.
using BodyPart = std::pair<const Member*, std::size_t>;

struct BodyPoses {
  RotationFormat form;
  /// It ends in the joints.
  Shape leading;
  /// In the order of the model's joints.
  std::vector<BodyPart> parts;
  /// Why they cannot be read, if they cannot.
  std::string fault;
  /// Empty, or what is left out: "; not read: ...".
  std::string remark;
};

/// Empty unless `member` is the poses of a whole body, or of all but its root, hands and face.
std::optional<BodyPoses> body_poses_in(const Member& member, const Members& beside,
                                       const ReadOptions& options);

bool is_body_position(const std::string& name);

/// The numbers of the identity, as zero_column and one_column.
Columns no_turn(const RotationFormat& form);

}  // namespace unmatrix::io

#endif
