// From matrices to keys of translation, rotation and scale.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_KEYS_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_KEYS_HPP

#include <functional>
#include <map>

#include "tools/bake/keys/motion.hpp"
#include "tools/bake/options.hpp"

namespace unmatrix::tools {

/// Continuous, and with the nearest mirror unless one is given.
Policy policy_for_keys(Policy policy);

/// A block of the parts that keys are made from.
struct KeyParts : io::PartBlock {
  using PartBlock::PartBlock;

  const io::Numbers& translation = (*this)[io::Part::translation];
  const io::Numbers& rotation = (*this)[io::Part::rotation];
  const io::Numbers& scale = (*this)[io::Part::scale];
  const io::Numbers& shear = (*this)[io::Part::shear];
  const io::Numbers& homogeneous = (*this)[io::Part::homogeneous];
};

/// Whether matrix `index` of the last block has more perspective than rounding explains.
bool has_perspective(const PartStream& stream, const io::PartBlock& parts, std::size_t index);

/// Throws if the keys of so many matrices would not fit in glTF.
void check_key_count(double matrices, const std::string& file);

/// What the keys have changed about the matrices.
struct BakeNotes {
  struct DroppedShear {
    double error = 0;
    std::string place;
  };

  /// The worst of each joint.
  std::map<std::size_t, DroppedShear> dropped;
  std::uint64_t noise_jumps = 0;
  bool divided = false;
  /// The most seconds by which a clip was put off, since glTF has no negative times.
  double delay = 0;
  /// No time passed in a clip.
  bool timeless = false;

  void add(const BakeNotes& other);
  void tell(const io::MatrixReader& input) const;
};

/// All frames are checked in either case.
enum class Keep { every_frame, first_frame };

/// The frames a second of an input without times.
double rate_of(const io::MatrixReader& input);

struct KeyJob {
  /// It has the file's name and those of the joints.
  const io::MatrixReader& input;
  const BakeOptions& options;
  /// The joint of each track. Empty: all.
  std::vector<std::size_t> joints;
  /// For a message, such as "frame 17".
  std::function<std::string(std::uint64_t frame)> place;
  Keep keep = Keep::every_frame;
  /// If not null, a matrix that glTF cannot hold becomes the identity, and the message for its
  /// joint goes here.
  std::map<std::size_t, std::string>* faults = nullptr;
};

struct KeyedMotion {
  Motion motion;
  BakeNotes notes;
};

/// `frames` must give one clip in doubles. Throws at perspective and at an invalid matrix.
KeyedMotion make_keys(io::MatrixReader& frames, const KeyJob& job);

}  // namespace unmatrix::tools

#endif
