#include "io/formats/bvh/poses.hpp"

#include <algorithm>
#include <map>

#include "io/scene/transform.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::io::bvh {
namespace {

/// The first of the three planes of each kind of channel.
constexpr std::size_t first_plane(Channel::Kind kind) { return 3 * std::size_t{kind}; }
constexpr std::size_t plane_count = 9;

/// Which angle of `order` each of a joint's rotations is, if they come in that order. The angles
/// that it lacks stay 0. Rotations that are listed first are outermost, as about moving axes.
std::optional<std::vector<std::size_t>> angles_in(EulerOrder order, const Joint& joint) {
  const std::string_view axes = name(order);
  std::vector<std::size_t> angles;
  for (const Channel channel : joint.channels) {
    if (channel.kind == Channel::rotation) {
      angles.push_back(axes.find("XYZ"[channel.axis], angles.empty() ? 0 : angles.back() + 1));
      if (angles.back() == std::string_view::npos) {
        return std::nullopt;
      }
    }
  }
  return angles;
}

std::optional<EulerOrder> order_of(const Joint& joint, EulerOrder preferred) {
  if (angles_in(preferred, joint)) {
    return preferred;
  }
  for (int order = static_cast<int>(EulerOrder::XYZ); order <= static_cast<int>(EulerOrder::ZYZ);
       ++order) {
    if (angles_in(static_cast<EulerOrder>(order), joint)) {
      return static_cast<EulerOrder>(order);
    }
  }
  return std::nullopt;
}

/// Nearly always it suits every joint, and a whole block is then one call.
EulerOrder commonest_order(const Header& header) {
  std::map<EulerOrder, std::size_t> joints;
  EulerOrder last = EulerOrder::XYZ;
  for (const Joint& joint : header.joints) {
    last = order_of(joint, last).value_or(last);
    ++joints[last];
  }
  const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
  return std::max_element(joints.begin(), joints.end(), fewer)->first;
}

}  // namespace

void local_matrix(const Joint& joint, Offsets offsets, const double* values, double* m) {
  const auto& [x, y, z] = joint.offset;
  const std::array<double, 16> start{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1};
  std::copy(start.begin(), start.end(), m);
  Point scale{1, 1, 1};
  for (const Channel channel : joint.channels) {
    const double value = *values++;
    const std::size_t axis = channel.axis;
    if (channel.kind == Channel::position) {
      m[12 + axis] = offsets == Offsets::add ? m[12 + axis] + value : value;
    } else if (channel.kind == Channel::scale) {
      scale[axis] = value;
    } else {
      turn_first(axis, value, m);
    }
  }
  for (std::size_t e = 0; e < 9; ++e) {
    m[4 * (e / 3) + e % 3] *= scale[e / 3];
  }
}

PosePlanes::PosePlanes(const Header& header, Offsets offsets)
    : header_(header), offsets_(offsets), usual_(commonest_order(header)) {
  for (std::size_t joint = 0, channel = 0; joint < header.joints.size(); ++joint) {
    plan_joint(joint, channel);
    channel += header.joints[joint].channels.size();
  }
}

void PosePlanes::plan_joint(std::size_t joint, std::size_t first_channel) {
  const Joint& own = header_.joints[joint];
  const std::optional<EulerOrder> order = order_of(own, usual_);
  orders_.push_back(order.value_or(usual_));
  if (!order) {
    odd_joints_.push_back({joint, first_channel});
  }
  const auto angles = angles_in(orders_.back(), own);
  std::size_t turns = 0;
  for (std::size_t c = 0; c < own.channels.size(); ++c) {
    const auto [kind, axis] = own.channels[c];
    has_scales_ = has_scales_ || kind == Channel::scale;
    if (kind == Channel::rotation) {
      angle_channels_.emplace_back(first_channel + c);
    }
    if (kind == Channel::rotation && !angles) {
      continue;
    }
    // Adding -0 changes no number, not even a zero.
    const bool adds = kind == Channel::position && offsets_ == Offsets::add;
    slots_.push_back({first_channel + c,
                      first_plane(kind) + (kind == Channel::rotation ? (*angles)[turns++] : axis),
                      joint, adds ? own.offset[axis] : -0.0});
  }
  angle_channels_.resize(3 * (joint + 1));
}

void PosePlanes::grow() {
  const std::size_t joints = header_.joints.size();
  const std::size_t room = 4 * count_ + joints;
  const std::size_t pitch = padded_pitch<double>(room);
  std::vector<double> planes(plane_count * pitch);
  std::fill_n(&planes[first_plane(Channel::scale) * pitch], 3 * pitch, 1);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    double* const plane = &planes[(first_plane(Channel::position) + axis) * pitch];
    for (std::size_t n = 0; n < pitch; ++n) {
      plane[n] = n < joints ? header_.joints[n].offset[axis] : plane[n - joints];
    }
  }
  for (std::size_t plane = 0; plane < plane_count && count_ > 0; ++plane) {
    std::copy_n(&planes_[plane * pitch_], count_, &planes[plane * pitch]);
  }
  planes_ = std::move(planes);
  pitch_ = pitch;
}

void PosePlanes::add_frame(const double* values) {
  if (count_ + header_.joints.size() > pitch_) {
    grow();
  }
  double* const frame = &planes_[count_];
  for (const Slot& slot : slots_) {
    // Beyond this compose can no longer take whole turns off an angle exactly.
    constexpr double huge = 1e15;
    const double value = slot.base + values[slot.channel];
    const bool wraps = std::abs(value) > huge && slot.plane / 3 == Channel::rotation;
    frame[slot.plane * pitch_ + slot.joint] = wraps ? std::fmod(value, 360) : value;
  }
  quadrants_.resize(3 * count_ + angle_channels_.size());
  std::transform(angle_channels_.begin(), angle_channels_.end(), &quadrants_[3 * count_],
                 [values](std::optional<std::size_t> channel) {
                   return channel ? quadrant_of(values[*channel]) : Quadrant{0};
                 });
  for (const OddJoint& odd : odd_joints_) {
    odd_matrices_.resize(odd_matrices_.size() + 16);
    local_matrix(header_.joints[odd.joint], offsets_, &values[odd.first_channel],
                 &odd_matrices_[odd_matrices_.size() - 16]);
  }
  count_ += header_.joints.size();
}

/// Composes matrix `first` of the block and each `step`-th after it.
void PosePlanes::compose_every(std::size_t step, std::size_t first, EulerOrder order,
                               MatrixBlock& block) const {
  const auto bytes = [](std::size_t numbers) {
    return static_cast<std::ptrdiff_t>(numbers * sizeof(double));
  };
  const auto part = [&](Channel::Kind kind) {
    return Components<double>::strided(&planes_[first_plane(kind) * pitch_ + first], bytes(step),
                                       bytes(pitch_));
  };
  Parts<double> parts;
  parts.translation = part(Channel::position);
  parts.rotation = part(Channel::rotation);
  parts.scale = has_scales_ ? part(Channel::scale) : Components<double>();
  Options options = steady_options();
  options.rotation = Rotation::euler;
  options.order = order;
  options.degrees = true;
  expect_success(
      compose(parts,
              Matrices<double>::aos(&block.numbers.as<double>()[16 * first], block.count / step,
                                    16 * step * sizeof(double), block.layout),
              options));
}

void PosePlanes::move_to(MatrixBlock& block) {
  const std::size_t joints = header_.joints.size();
  block.count = std::exchange(count_, 0);
  quadrants_.resize(3 * block.count);
  block.quadrants.swap(quadrants_);
  block.numbers.resize(Precision::f64, 16 * block.count);
  block.scales.resize(Precision::f64, has_scales_ ? 3 * block.count : 0);
  if (block.count == 0) {
    return;
  }
  compose_every(1, 0, usual_, block);
  for (std::size_t joint = 0; joint < joints; ++joint) {
    if (orders_[joint] != usual_) {
      compose_every(joints, joint, orders_[joint], block);
    }
  }
  for (std::size_t n = 0; n < odd_matrices_.size() / 16; ++n) {
    const std::size_t index =
        n / odd_joints_.size() * joints + odd_joints_[n % odd_joints_.size()].joint;
    double* const m = &block.numbers.as<double>()[16 * index];
    std::copy_n(&odd_matrices_[16 * n], 16, m);
    if (has_column_vectors(block.layout)) {
      transpose(m);
    }
  }
  odd_matrices_.clear();
  std::vector<double>& scales = block.scales.as<double>();
  for (std::size_t n = 0; n < scales.size(); ++n) {
    scales[n] = planes_[(first_plane(Channel::scale) + n % 3) * pitch_ + n / 3];
  }
}

}  // namespace unmatrix::io::bvh
