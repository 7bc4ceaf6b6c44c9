#include "io/stream/skeleton.hpp"

#include <algorithm>

namespace unmatrix::io {
namespace {

constexpr std::array<double, 9> unturned{1, 0, 0, 0, 1, 0, 0, 0, 1};

}  // namespace

std::array<double, 16> RestPose::matrix(std::size_t joint) const {
  const std::array<double, 9>& b = bases.empty() ? unturned : bases[joint];
  const auto& [x, y, z] = joints[joint].offset;
  return {b[0], b[1], b[2], 0, b[3], b[4], b[5], 0, b[6], b[7], b[8], 0, x, y, z, 1};
}

void RestPose::set_matrices(const std::vector<std::array<double, 16>>& matrices) {
  joints.resize(matrices.size());
  bases.clear();
  for (const std::array<double, 16>& m : matrices) {
    joints[bases.size()].offset = {m[12], m[13], m[14]};
    bases.push_back({m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]});
  }
  if (std::all_of(bases.begin(), bases.end(), [](const auto& each) { return each == unturned; })) {
    bases.clear();
  }
}

}  // namespace unmatrix::io
