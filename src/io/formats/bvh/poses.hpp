// From the values of a BVH's channels to the matrices of its joints.
#ifndef UNMATRIX_IO_FORMATS_BVH_POSES_HPP
#define UNMATRIX_IO_FORMATS_BVH_POSES_HPP

#include <unmatrix/options.hpp>

#include "io/formats/bvh/header.hpp"
#include "io/stream/blocks.hpp"

namespace unmatrix::io::bvh {

/// Writes a joint's matrix for row vectors: scale, then the rotations from the last listed to the
/// first, then translation. `values` are those of the joint's channels.
void local_matrix(const Joint& joint, Offsets offsets, const double* values, double* m);

/// Collects frames in planes of angles, positions and scales, for the library's compose.
class PosePlanes {
 public:
  /// `header` must outlive this.
  PosePlanes(const Header& header, Offsets offsets);

  [[nodiscard]] bool has_scales() const { return has_scales_; }

  /// `values` has one number for each channel.
  void add_frame(const double* values);

  /// Gives `block`, in its layout, the matrices and scales of the frames added since the last call.
  void move_to(MatrixBlock& block);

 private:
  /// Where the value of a channel goes, and what it is added to.
  struct Slot {
    std::size_t channel;
    std::size_t plane;
    std::size_t joint;
    double base;
  };

  /// A joint whose channels are no Euler angles, such as four rotations.
  struct OddJoint {
    std::size_t joint;
    std::size_t first_channel;
  };

  void plan_joint(std::size_t joint, std::size_t first_channel);
  void grow();
  void compose_every(std::size_t step, std::size_t first, EulerOrder order,
                     MatrixBlock& block) const;

  const Header& header_;
  Offsets offsets_;
  EulerOrder usual_;
  bool has_scales_ = false;
  std::vector<Slot> slots_;
  std::vector<EulerOrder> orders_;
  std::vector<OddJoint> odd_joints_;
  /// The channel of each of the first three rotations of each joint, if it has so many.
  std::vector<std::optional<std::size_t>> angle_channels_;

  /// Nine planes of `pitch_` numbers, frame after frame. What no channel moves keeps its rest
  /// value.
  std::vector<double> planes_;
  std::size_t pitch_ = 0;
  std::vector<double> odd_matrices_;
  std::vector<Quadrant> quadrants_;
  std::size_t count_ = 0;
};

}  // namespace unmatrix::io::bvh

#endif
