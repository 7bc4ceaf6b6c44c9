// The poses of some frames, as they wait in a scratch file between the two passes over a clip.
#ifndef UNMATRIX_TOOLS_BAKE_BVH_POSE_BLOCK_HPP
#define UNMATRIX_TOOLS_BAKE_BVH_POSE_BLOCK_HPP

#include <array>
#include <cstdint>
#include <vector>

#include "io/base/file.hpp"
#include "io/scene/transform.hpp"
#include "io/stream/blocks.hpp"

namespace unmatrix::tools {

/// Most joints only turn, so the rest of a pose is listed only where it is needed.
struct PoseBlock {
  /// Of a joint that has left its first translation, or that has scale channels.
  struct Moved {
    std::uint32_t frame;
    std::uint32_t joint;
    io::Triple translation;
    io::Triple scale;
  };

  void append_to(const io::File& scratch) const {
    scratch.append(
        io::Numbers::bytes_of(std::vector{rotations.size(), moved.size(), quadrants.size()}));
    scratch.append(io::Numbers::bytes_of(quadrants));
    scratch.append(io::Numbers::bytes_of(moved));
    scratch.append(io::Numbers::bytes_of(rotations));
  }

  void read(io::ByteStream& scratch) {
    const auto fill = [&](auto& items) {
      scratch.read(reinterpret_cast<char*>(items.data()), items.size() * sizeof(items[0]));
    };
    std::array<std::size_t, 3> sizes{};
    fill(sizes);
    rotations.resize(sizes[0]);
    moved.resize(sizes[1]);
    quadrants.resize(sizes[2]);
    fill(quadrants);
    fill(moved);
    fill(rotations);
  }

  /// Of every joint, frame after frame.
  std::vector<io::Quaternion> rotations;
  std::vector<Moved> moved;
  std::vector<io::Quadrant> quadrants;
};

}  // namespace unmatrix::tools

#endif
