#include "tools/world_positions.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <memory>

#include "io/stream/library.hpp"

namespace unmatrix::tools {
namespace {

Hierarchy hierarchy_of(const io::Skeleton& skeleton) {
  const std::vector<std::int32_t> roots(skeleton.parents.size(), -1);
  return {(skeleton.space == io::Space::local ? skeleton.parents : roots).data(), roots.size()};
}

const io::RestPose* rest_of(const io::Contents& contents, std::size_t clip) {
  const bool has_own = clip < contents.clips.size() && contents.clips[clip].rest;
  return (has_own ? contents.clips[clip].rest : contents.skeleton->rest).get();
}

struct SiteOfJoint {
  std::size_t joint;
  std::array<double, 3> offset;
};

std::vector<SiteOfJoint> sites_of(const io::RestPose* rest) {
  std::vector<SiteOfJoint> sites;
  for (std::size_t joint = 0; rest != nullptr && joint < rest->joints.size(); ++joint) {
    for (const io::EndSite& site : rest->joints[joint].end_sites) {
      sites.push_back({joint, site.offset});
    }
  }
  return sites;
}

/// `point` is a row vector (x, y, z, w).
template <class T>
void store_point(const T* point, T* out) {
  std::copy_n(point, 3, out);
  for (std::size_t axis = 0; point[3] != 1 && axis < 3; ++axis) {
    out[axis] /= point[3];
  }
}

}  // namespace

const io::Skeleton& skeleton_to_place(const io::MatrixReader& reader) {
  if (!reader.contents().skeleton) {
    io::fail("{}: has no joints, and so no positions in the world besides its translations",
             reader.file().name());
  }
  const io::Skeleton& skeleton = *reader.contents().skeleton;
  if (skeleton.space == io::Space::local) {
    skeleton.expect_parents(reader.file().name(), reader.options().spell("skeleton"));
  }
  return skeleton;
}

std::size_t most_end_sites(const io::Contents& contents) {
  std::size_t most = 0;
  for (std::size_t clip = 0; contents.skeleton && clip <= contents.clips.size(); ++clip) {
    most = std::max(most, sites_of(rest_of(contents, clip)).size());
  }
  return most;
}

WorldPositions::WorldPositions(const io::MatrixReader& reader, std::size_t sites)
    : reader_(reader),
      skeleton_(skeleton_to_place(reader)),
      hierarchy_(hierarchy_of(skeleton_)),
      sites_(sites) {}

template <class T>
void WorldPositions::find(const io::MatrixBlock& block, std::vector<T>& joints,
                          std::vector<T>& sites) const {
  // NOLINTNEXTLINE(modernize-make-unique): that would clear it first.
  const std::unique_ptr<T[]> world(new T[16 * block.count]);
  // Every back end multiplies to the same bits, so the widest will do.
  Options options = io::steady_options();
  options.reproducible = false;
  io::expect_success(local_to_world(hierarchy_, block.view<T>(),
                                    Matrices<T>::aos(world.get(), block.count, Layout::row_4x4),
                                    options));
  for (std::size_t i = 0; i < block.count; ++i) {
    store_point(&world[16 * i + 12], &joints[3 * i]);
  }
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  std::vector<SiteOfJoint> own = sites_of(rest_of(reader_.contents(), block.clip));
  own.resize(sites_, {0, {none, none, none}});
  T* out = sites.data();
  for (std::size_t frame = 0; frame < block.count; frame += hierarchy_.joints()) {
    for (const SiteOfJoint& site : own) {
      const T* const m = &world[16 * (frame + site.joint)];
      const auto& [x, y, z] = site.offset;
      std::array<T, 4> point{};
      for (std::size_t c = 0; c < 4; ++c) {
        point[c] = static_cast<T>(x) * m[c] + static_cast<T>(y) * m[4 + c] +
                   static_cast<T>(z) * m[8 + c] + m[12 + c];
      }
      store_point(point.data(), out);
      out += 3;
    }
  }
}

void WorldPositions::find(const io::MatrixBlock& block, io::Numbers& joints,
                          io::Numbers& sites) const {
  const io::Precision precision = block.numbers.precision();
  joints.resize(precision, 3 * block.count);
  sites.resize(precision, 3 * sites_ * (block.count / hierarchy_.joints()));
  io::with_type(precision, [&](auto zero) {
    find(block, joints.as<decltype(zero)>(), sites.as<decltype(zero)>());
  });
  if (block.first_in_clip == 0 && rest_of(reader_.contents(), block.clip) == nullptr) {
    require_lengths(joints);
  }
}

/// Bare rotations on a hierarchy would put every joint where the root is.
void WorldPositions::require_lengths(const io::Numbers& joints) const {
  bool has_bones = false;
  for (std::size_t joint = 0; joint < skeleton_.parents.size(); ++joint) {
    const std::int32_t parent = skeleton_.parents[joint];
    if (parent >= 0 && joints.item<3>(joint) != joints.item<3>(static_cast<std::size_t>(parent))) {
      return;
    }
    has_bones = has_bones || parent >= 0;
  }
  if (has_bones) {
    io::fail("{}: its bones have no lengths, so its joints have no positions; {} gives them some",
             reader_.file().name(), reader_.options().spell("skeleton"));
  }
}

}  // namespace unmatrix::tools
