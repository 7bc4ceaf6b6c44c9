// The joints of a clip: their names and parents, and what they are at rest.
#ifndef UNMATRIX_IO_STREAM_SKELETON_HPP
#define UNMATRIX_IO_STREAM_SKELETON_HPP

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/stream/conventions.hpp"
#include "io/stream/unit_and_axes.hpp"

namespace unmatrix::io {

/// How a file makes a node's local matrix, as far as that can shear it.
enum class Composition : std::uint8_t {
  /// A scale, and then whatever turns and moves it.
  parts,
  matrix,
  skew,
  scale_after_turn,
  /// The two ways in which a node of FBX undoes the scale of its parent: for good, or to take it on
  /// along its own axes.
  compensated,
  scaled_along_own_axes,
};

/// World matrices for row vectors, by joint, in the unit and axes of their file.
using BindPose = std::map<std::size_t, std::array<double, 16>>;

/// Of one joint.
inline constexpr std::size_t max_channels = 9;

/// One number of a joint in each frame of a BVH.
struct Channel {
  enum Kind : std::uint8_t { position, rotation, scale };
  Kind kind;
  std::uint8_t axis;

  bool operator==(Channel other) const { return kind == other.kind && axis == other.axis; }
};

/// Such as "Xposition".
std::string name(Channel channel);

/// In any letter case.
std::optional<Channel> parse_channel(std::string_view text);

/// Whether a joint with these channels has room for one more. Only a rotation may return to an
/// axis, as in Z, X, Z.
bool may_follow(const std::vector<Channel>& channels, Channel next);

/// The tip of a bone.
struct EndSite {
  /// In the space of its joint.
  std::array<double, 3> offset{};
  /// How many joints a BVH lists before it, where that is known. Otherwise it follows the children.
  std::size_t place = SIZE_MAX;

  bool operator==(const EndSite& other) const {
    return offset == other.offset && place == other.place;
  }
};

struct RestJoint {
  /// From its parent, in the space of that.
  std::array<double, 3> offset{};
  std::vector<Channel> channels;
  std::vector<EndSite> end_sites;

  bool operator==(const RestJoint& other) const {
    return offset == other.offset && channels == other.channels && end_sites == other.end_sites;
  }
};

/// A skeleton that no clip moves. It is local whatever the space of the poses.
struct RestPose {
  std::vector<RestJoint> joints;
  /// The 3x3 of each joint, for row vectors. Empty where all are the identity, as in a BVH.
  std::vector<std::array<double, 9>> bases;
  /// The joints have the channels of a BVH, and each is followed by its descendants.
  bool has_channels = false;
  /// The file showed that its position channels add to the offsets, as in MakeHuman's BVH.
  bool positions_add = false;

  [[nodiscard]] std::size_t end_site_count() const;

  /// For row vectors.
  [[nodiscard]] std::array<double, 16> matrix(std::size_t joint) const;

  /// Gives the joints the offsets and bases of these matrices for row vectors.
  void set_matrices(const std::vector<std::array<double, 16>>& matrices);

  bool operator==(const RestPose& other) const {
    return joints == other.joints && bases == other.bases && has_channels == other.has_channels &&
           positions_add == other.positions_add;
  }
};

/// The old axes that have become x, y and z, and what lengths have been multiplied by.
struct Conversion {
  SignedAxes from{1, 2, 3};
  double factor = 1;
};

/// The joints of an animation, in the order of its tracks.
struct Skeleton {
  std::vector<std::string> names;
  /// -1 for a root.
  std::vector<std::int32_t> parents;
  /// The joints had parents that their file does not hold, and stand as roots in `parents`.
  bool parents_lost = false;
  Space space = Space::local;
  /// Null where the input does not give it, as a table or a body model's poses do not.
  std::shared_ptr<const RestPose> rest;
  /// Only without a pose at rest: what the poses have gone through, and a body model must too.
  std::optional<Conversion> converted_by;
  /// Empty where all are made of parts.
  std::vector<Composition> compositions;
  /// Which of them are bones, in a scene that may also hold props, cameras and groups. Empty: all.
  std::vector<bool> bones;
  /// Only with ReadOptions::keep_original, and only where a file has it apart from its meshes.
  BindPose bind_pose;

  /// Whether any joint has a parent.
  [[nodiscard]] bool has_hierarchy() const;

  /// Throws, naming `file`, for a cycle or a parent that is no joint.
  void check_parents(const std::string& file) const;

  /// Throws where they are lost, and names the `option` that gives some.
  void expect_parents(const std::string& file, const std::string& option) const;
};

/// joint_0, joint_1 and so on, whose parents are lost. Throws for too many, naming `file`.
Skeleton unnamed_joints(std::uint64_t count, Space space, const std::string& file);

/// From the numbers of an array. A root may also be the -1 of an unsigned type.
std::vector<std::int32_t> as_parents(const std::vector<double>& numbers);

}  // namespace unmatrix::io

#endif
