// From rotations to the angles of the joints' channels, of which there may be fewer than three.
#ifndef UNMATRIX_IO_FORMATS_BVH_ANGLES_HPP
#define UNMATRIX_IO_FORMATS_BVH_ANGLES_HPP

#include <map>
#include <unmatrix/unmatrix.hpp>

#include "io/formats/bvh/header.hpp"
#include "io/scene/transform.hpp"
#include "io/stream/blocks.hpp"

namespace unmatrix::io::bvh {

/// The axes of the channels that add freedom: at most three, and no two alike in a row.
std::vector<std::uint8_t> rotation_axes(const Joint& joint);

/// Whether turns about such axes can make `rotation`.
bool can_make(const std::vector<std::uint8_t>& axes, const Quaternion& rotation);

/// Follows the joints from frame to frame. A row has a value for each channel, with degrees.
class AngleTracks {
 public:
  /// `start` is the row before the first. At gimbal lock a frame may miss its rotation by `noise`
  /// radians rather than jump, and by a float's rounding unless the rotations are `exact`.
  AngleTracks(const Header& header, const std::vector<double>& start, double noise, bool exact);

  /// Takes a rotation for each joint, frame after frame, and puts into the frame's row the angles
  /// that are nearest to the last ones. A channel that adds no freedom, as a fourth does, is left
  /// as it is. With `quadrants`, a joint takes the angles that lie in them instead, up to the first
  /// frame that has none such, which shows that its rotations are no longer the file's.
  void follow(const std::vector<Quaternion>& rotations, const std::vector<Quadrant>& quadrants,
              std::vector<double>& rows);

  [[nodiscard]] std::uint64_t noise_jumps() const { return noise_jumps_; }

 private:
  struct Track {
    std::size_t joint = 0;
    /// Of each angle in a row, if it has a channel.
    std::array<std::optional<std::size_t>, 3> columns{};
    Point last{};
    /// The channels have the other of the two solutions than the engine.
    bool flipped = false;
    bool in_quadrants = true;
  };

  /// The joints of one order, which are one call. `numbers` has their rotations.
  struct Group {
    std::vector<Track> tracks;
    std::vector<Quaternion> numbers;
    Continuity<double> continuity;
  };

  void start_group(EulerOrder order, Group& group) const;
  void to_angles(Rotation from, EulerOrder order, Group& group) const;
  void solve(const Quaternion* rotations, std::size_t frames, EulerOrder order, Group& group) const;
  static void steer(EulerOrder order, const Quaternion& angles, const Quadrant* quadrants,
                    Track& track);
  void write_angles(EulerOrder order, Group& group, const Quadrant* quadrants, double* row) const;

  std::size_t joints_;
  std::size_t width_;
  std::map<EulerOrder, Group> groups_;
  Options options_;
  bool started_ = false;
  std::uint64_t noise_jumps_ = 0;
};

}  // namespace unmatrix::io::bvh

#endif
