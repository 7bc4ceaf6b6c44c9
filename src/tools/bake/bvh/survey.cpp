#include "tools/bake/bvh/survey.hpp"

#include <algorithm>
#include <cstring>

#include "io/base/text.hpp"
#include "io/formats/bvh/angles.hpp"
#include "tools/bake/bvh/pose_block.hpp"
#include "tools/bake/keys/keys.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

using io::Channel;

/// Which axes of a joint have a scale channel.
using Scalable = std::array<bool, 3>;

/// Moves negative scales to where BVH holds them. Two of them are half a turn about the third
/// axis. False if one is left without a channel.
bool settle_signs(Placement& placement, const Scalable& scalable) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (scalable[axis] || placement.scale[axis] >= 0) {
      continue;
    }
    std::size_t other = (axis + 1) % 3;
    const auto can_flip = [&] { return scalable[other] || placement.scale[other] <= 0; };
    other = can_flip() ? other : (axis + 2) % 3;
    if (!can_flip()) {
      return false;
    }
    placement.scale[axis] *= -1;
    placement.scale[other] *= -1;
    io::Quaternion half_turn{};
    half_turn[3 - axis - other] = 1;
    placement.rotation = io::product(placement.rotation, half_turn);
  }
  return true;
}

class Surveyor {
 public:
  Surveyor(io::MatrixReader& reader, const BakeOptions& options, const io::bvh::Header* own)
      : reader_(reader),
        stream_(reader, policy_for_keys(options.policy)),
        drop_(options.drop_shear),
        // The scale of a rotation in floats is 1 only to a few of their last bits.
        tolerance_(std::max(stream_.header().options.shear_tolerance, 1e-6)),
        joints_(reader.contents().extent.tracks()),
        scalable_(joints_),
        turns_freely_(joints_, 1),
        may_have_size_(joints_),
        dropped_(joints_) {
    survey_.joints.resize(joints_);
    for (std::size_t joint = 0; own != nullptr && joint < joints_; ++joint) {
      axes_.push_back(io::bvh::rotation_axes(own->joints[joint]));
      for (const Channel channel : own->joints[joint].channels) {
        scalable_[joint][channel.axis] |= channel.kind == Channel::scale;
      }
      turns_freely_[joint] = axes_.back().size() == 3 && scalable_[joint] == Scalable{} ? 1 : 0;
    }
    if (const auto& skeleton = reader.contents().skeleton; skeleton && own == nullptr) {
      for (const std::int32_t parent : skeleton->parents) {
        if (parent >= 0) {
          may_have_size_[static_cast<std::size_t>(parent)] = true;
        }
      }
    }
  }

  Survey run(const std::optional<io::File>& file) {
    while (stream_.read(parts_) && parts_.clip == 0) {
      if (file) {
        find_poses();
        poses_.append_to(*file);
      }
      for (std::size_t i = 0; !file && i < parts_.count; ++i) {
        check_numbers(i);
      }
      for (const double time : parts_.times) {
        survey_.clock.add(time);
      }
      survey_.frames += parts_.count / joints_;
    }
    if (survey_.frames == 0) {
      io::fail("{}: holds no matrices to bake", reader_.file().name());
    }
    find_rounding();
    tell_what_changed();
    return std::move(survey_);
  }

 private:
  [[nodiscard]] std::string refusal(std::size_t i, std::string_view what) const {
    return fmt::format("{}: joint {} {} in frame {}, which BVH cannot hold", reader_.file().name(),
                       io::excerpt(node_name(reader_.contents(), i % joints_)), what,
                       parts_.frame(i, joints_));
  }

  void check_numbers(std::size_t i) const {
    if (has(parts_.status[i], Status::invalid)) {
      throw io::Failure(refusal(i, "is invalid (NaN or infinite)"));
    }
    if (has_perspective(stream_, parts_, i)) {
      throw io::Failure(refusal(i, "has perspective"));
    }
  }

  void deformed(std::size_t i, std::string_view what) {
    if (!drop_) {
      io::fail("{}; glTF keeps it, and {} leaves out shear and scale", refusal(i, what),
               reader_.options().spell("shear", "drop"));
    }
    dropped_[i % joints_] = true;
  }

  [[nodiscard]] bool has_size(const Triple& scale, std::size_t joint, double size) const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!scalable_[joint][axis] && std::abs(scale[axis] - size) > tolerance_ * size) {
        return false;
      }
    }
    return true;
  }

  /// Whether a matrix after the first frame has nothing to note but its rotation.
  [[nodiscard]] bool only_turns(std::size_t i, std::size_t joint) const {
    const double* const translation = &parts_.translation.as<double>()[3 * i];
    const double* const scale = &parts_.scale.as<double>()[3 * i];
    const JointSurvey& known = survey_.joints[joint];
    const double miss = std::max({std::abs(scale[0] - known.size), std::abs(scale[1] - known.size),
                                  std::abs(scale[2] - known.size)});
    return parts_.status[i] == Status::none && turns_freely_[joint] != 0 &&
           miss <= std::min(tolerance_, 0.5) * known.size &&
           parts_.homogeneous.as<double>()[i] == 1 &&
           std::equal(translation, translation + 3, known.translation.begin());
  }

  void find_poses() {
    poses_.moved.clear();
    poses_.quadrants = parts_.quadrants;
    poses_.rotations.resize(parts_.count);
    std::memcpy(poses_.rotations.data(), parts_.rotation.as<double>().data(),
                parts_.count * sizeof(io::Quaternion));
    for (std::size_t i = 0; i < parts_.count;) {
      const bool first = parts_.first_in_clip + i == 0;
      for (std::size_t joint = 0; joint < joints_; ++joint, ++i) {
        if (first || !only_turns(i, joint)) {
          check_numbers(i);
          record(i, first, placement_at(i, first));
        }
      }
    }
  }

  Placement placement_at(std::size_t i, bool first) {
    const std::size_t joint = i % joints_;
    Placement placement{parts_.scale.item<3>(i), parts_.rotation.item<4>(i)};
    if (has(parts_.status[i], Status::sheared)) {
      deformed(i, "has shear");
      const Placement nearest =
          drop_shear({{placement.scale, parts_.shear.item<3>(i)}}, stream_.header().options)[0]
              .nearest;
      placement = {nearest.scale, io::product(placement.rotation, nearest.rotation)};
    }
    if (Placement settled = placement; settle_signs(settled, scalable_[joint])) {
      placement = settled;
    } else {
      deformed(i, "is mirrored");
    }
    const Triple& scale = placement.scale;
    double& size = survey_.joints[joint].size;
    if (first && may_have_size_[joint] && scale[0] > 0 && !has_size(scale, joint, 1) &&
        has_size(scale, joint, scale[0])) {
      size = scale[0];
    }
    if (!has_size(scale, joint, size)) {
      deformed(i, fmt::format("has the scale ({:.6g}, {:.6g}, {:.6g})", scale[0] + 0.0,
                              scale[1] + 0.0, scale[2] + 0.0));
    }
    divided_ = divided_ || parts_.homogeneous[i] != 1;
    return placement;
  }

  void record(std::size_t i, bool first, const Placement& placement) {
    const std::size_t index = i % joints_;
    const Triple translation = parts_.translation.item<3>(i);
    JointSurvey& joint = survey_.joints[index];
    if (first) {
      joint.translation = translation;
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      joint.travel[axis] =
          std::max(joint.travel[axis], std::abs(translation[axis] - joint.translation[axis]));
    }
    if (!axes_.empty() && axes_[index].size() < 3) {
      joint.outgrows_channels |= !io::bvh::can_make(axes_[index], placement.rotation);
    }
    poses_.rotations[i] = placement.rotation;
    if (translation != joint.translation || scalable_[index] != Scalable{}) {
      poses_.moved.push_back({static_cast<std::uint32_t>(i / joints_),
                              static_cast<std::uint32_t>(index), translation, placement.scale});
    }
  }

  /// A bone that has been in world space has the rounding of its place there, which a long walk
  /// makes coarse. Far from the origin, motion is still kept from a small share of the skeleton on.
  void find_rounding() {
    constexpr double of_a_place = 2e-6;  // 16 times a float's epsilon
    constexpr double of_the_skeleton = 1e-4;
    const auto largest = [](const Triple& v) {
      return std::max({std::abs(v[0]), std::abs(v[1]), std::abs(v[2])});
    };
    const auto& skeleton = reader_.contents().skeleton;
    const std::vector<std::int32_t> parents =
        skeleton ? skeleton->parents : std::vector<std::int32_t>(joints_, -1);
    const Hierarchy hierarchy(parents.data(), joints_);
    // For each joint: the scale above it, and the length of its bones with and without their
    // travel.
    std::vector<Triple> chains(joints_, {1, 0, 0});
    double size = 0;
    double reach = 0;
    for (std::size_t position = 0; position < joints_; ++position) {
      const std::size_t index = hierarchy.sorted(position);
      const JointSurvey& joint = survey_.joints[index];
      auto& [stretch, length, place] = chains[index];
      if (const auto parent = static_cast<std::size_t>(parents[index]); parents[index] >= 0) {
        chains[index] = chains[parent];
        stretch *= survey_.joints[parent].size;
        length += stretch * largest(joint.translation);
      }
      place += stretch * (largest(joint.translation) + largest(joint.travel));
      size = std::max(size, length);
      reach = std::max(reach, place);
    }
    const double rounding = std::min(of_a_place * reach, of_the_skeleton * size);
    for (std::size_t index = 0; index < joints_; ++index) {
      JointSurvey& joint = survey_.joints[index];
      joint.rounding = std::max(5e-7 * largest(joint.translation), rounding / chains[index][0]);
    }
  }

  void tell_what_changed() const {
    std::vector<std::string> dropped;
    std::vector<std::string> sized;
    for (std::size_t joint = 0; joint < joints_; ++joint) {
      if (dropped_[joint]) {
        dropped.push_back(node_name(reader_.contents(), joint));
      }
      if (survey_.joints[joint].size != 1) {
        sized.push_back(node_name(reader_.contents(), joint));
      }
    }
    if (!sized.empty()) {
      reader_.tell("the scale of {} goes into the lengths of the bones below",
                   io::listed_names(sized));
    }
    if (!dropped.empty()) {
      reader_.tell("shear and scale are dropped from {}", io::listed_names(dropped));
    }
    if (divided_) {
      reader_.tell("m44 is not 1 in some matrices, which are divided by it");
    }
  }

  io::MatrixReader& reader_;
  PartStream stream_;
  KeyParts parts_{stream_.header()};
  PoseBlock poses_;
  bool drop_;
  double tolerance_;
  std::size_t joints_;
  std::vector<Scalable> scalable_;
  /// The joint has no scale channel, and can make any rotation.
  std::vector<std::uint8_t> turns_freely_;
  /// The joint has children, whose bones can take its scale.
  std::vector<bool> may_have_size_;
  std::vector<bool> dropped_;
  /// For the channels of the input's own header, if it has one.
  std::vector<std::vector<std::uint8_t>> axes_;
  Survey survey_;
  bool divided_ = false;
};

}  // namespace

Survey survey_clip(io::MatrixReader& reader, const BakeOptions& options, const io::bvh::Header* own,
                   const std::optional<io::File>& poses) {
  return Surveyor(reader, options, own).run(poses);
}

}  // namespace unmatrix::tools
