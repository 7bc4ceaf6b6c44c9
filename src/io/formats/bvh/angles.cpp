// The engine solves and follows three angles. A joint with fewer gets axes that it never turns
// about, with one of them in the middle, where an angle of 0 is far from gimbal lock.
#include "io/formats/bvh/angles.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/stream/library.hpp"

namespace unmatrix::io::bvh {
namespace {

/// In radians. Most keys have been floats, so less than this is their rounding.
constexpr double rounding = 5e-7;

/// In degrees: the middle angle that lies halfway between the two at gimbal lock.
double equator_of(EulerOrder order) { return name(order)[0] == name(order)[2] ? 90 : 0; }

/// std::round(), but for the sign of 0. That is a call on most processors, and this is not.
double rounded(double x) {
  constexpr double below_half = 0.49999999999999994;
  constexpr double all_whole = 0x1p52;
  return std::abs(x) < all_whole
             ? static_cast<double>(static_cast<std::int64_t>(x + std::copysign(below_half, x)))
             : x;
}

/// `angle` and some whole turns, in degrees.
double nearest_turn(double angle, double before) {
  const double step = before - angle;
  return std::abs(step) < 179 ? angle : angle + 360 * rounded(step / 360);
}

}  // namespace

std::vector<std::uint8_t> rotation_axes(const Joint& joint) {
  std::vector<std::uint8_t> axes;
  for (const auto [kind, axis] : joint.channels) {
    if (kind == Channel::rotation && axes.size() < 3 && (axes.empty() || axes.back() != axis)) {
      axes.push_back(axis);
    }
  }
  return axes;
}

bool can_make(const std::vector<std::uint8_t>& axes, const Quaternion& rotation) {
  // Row n is where the rotation takes axis n. Two turns keep the inner axis at right angles to the
  // outer, one keeps its own axis, and none keeps all.
  const Matrix m = matrix_of(Transform::quaternion, rotation.data());
  const auto keeps = [&m](std::size_t first, std::size_t count) {
    return std::equal(&m[first], &m[first + count], &identity[first],
                      [](double a, double b) { return std::abs(a - b) <= 2 * rounding; });
  };
  const std::size_t row = axes.empty() ? 0 : std::size_t{4} * axes.back();
  return axes.size() == 2 ? keeps(row + axes[0], 1)
                          : axes.size() == 3 || keeps(row, axes.empty() ? 12 : 3);
}

AngleTracks::AngleTracks(const Header& header, const std::vector<double>& start, double noise,
                         bool exact)
    : joints_(header.joints.size()), width_(header.channel_count()), options_(steady_options()) {
  options_.noise = std::max(noise, exact ? 1e-13 : rounding);
  for (std::size_t joint = 0, column = 0; joint < header.joints.size(); ++joint) {
    const std::vector<std::uint8_t> axes = rotation_axes(header.joints[joint]);
    Track track{joint};
    std::size_t found = 0;
    for (const auto [kind, axis] : header.joints[joint].channels) {
      if (kind == Channel::rotation && found < axes.size() && axis == axes[found]) {
        const std::size_t angle = axes.size() == 2 ? 2 * found++ : found++;
        track.columns[angle] = column;
        // Far beyond this a double has no room for the decimals of an angle.
        track.last[angle] = std::abs(start[column]) < 1e6 ? start[column] : 0;
      }
      ++column;
    }
    if (!axes.empty()) {
      const int last = axes.size() > 1 ? axes.back() : (axes[0] + 1) % 3;
      const int middle = axes.size() == 3 ? axes[1] : 3 - axes[0] - last;
      const std::string letters{"XYZ"[axes[0]], "XYZ"[middle], "XYZ"[last]};
      groups_[parse_euler_order(letters).value_or(EulerOrder::XYZ)].tracks.push_back(track);
    }
  }
  for (auto& [order, group] : groups_) {
    start_group(order, group);
  }
}

/// Leads the engine up to the starting angles by two frames, between which only the third angle
/// moves. A joint that starts at gimbal lock then keeps its first.
void AngleTracks::start_group(EulerOrder order, Group& group) const {
  constexpr double off_lock = 0.1;  // degrees: enough to tell the outer angles apart to 1e-11
  group.continuity = Continuity<double>(group.tracks.size());
  for (const double step : {-1.0, 0.0}) {
    group.numbers.clear();
    for (Track& track : group.tracks) {
      double latitude = std::remainder(track.last[1] - equator_of(order), 360);
      track.flipped = std::abs(latitude) > 90 + off_lock;
      latitude = track.flipped ? latitude : std::clamp(latitude, off_lock - 90, 90 - off_lock);
      group.numbers.push_back({track.last[0], equator_of(order) + latitude, track.last[2] + step});
    }
    to_angles(Rotation::euler, order, group);
  }
}

void AngleTracks::to_angles(Rotation from, EulerOrder order, Group& group) const {
  const auto numbers = Components<double>::aos(group.numbers[0].data(), sizeof(Quaternion));
  expect_success(convert(group.numbers.size(), numbers, {from, order, true}, numbers,
                         {Rotation::euler, order, true}, options_, &group.continuity));
}

void AngleTracks::solve(const Quaternion* rotations, std::size_t frames, EulerOrder order,
                        Group& group) const {
  group.numbers.resize(frames * group.tracks.size());
  for (auto next = group.numbers.begin(); next != group.numbers.end(); rotations += joints_) {
    for (const Track& track : group.tracks) {
      *next++ = rotations[track.joint];
    }
  }
  to_angles(Rotation::quaternion, order, group);
}

/// Makes the solution that lies in the `quadrants` the nearest one. `angles` are the engine's.
void AngleTracks::steer(EulerOrder order, const Quaternion& angles, const Quadrant* quadrants,
                        Track& track) {
  constexpr double reach = 46;  // degrees from the middle of a quadrant, with room for rounding
  const auto& [a, b, c, unused] = angles;
  for (const bool flips : {track.flipped, !track.flipped}) {
    const Point solution =
        flips ? Point{a + 180, 180 + 2 * equator_of(order) - b, c + 180} : Point{a, b, c};
    Point middles{};
    bool fits = true;
    for (std::size_t i = 0, channel = 0; i < 3; ++i) {
      const Quadrant quadrant = track.columns[i] ? quadrants[channel++] : Quadrant{0};
      middles[i] = 90.0 * quadrant;
      const double miss = solution[i] - middles[i];
      fits = fits && quadrant != no_quadrant && std::abs(miss - 360 * rounded(miss / 360)) <= reach;
    }
    if (fits) {
      track.flipped = flips;
      track.last = middles;
      return;
    }
  }
  // At gimbal lock a rotation does not say how the outer angles shared it.
  track.in_quadrants = std::abs(std::abs(std::remainder(b - equator_of(order), 180)) - 90) < 1;
}

/// Of all frames that were solved last. `quadrants` may be null.
void AngleTracks::write_angles(EulerOrder order, Group& group, const Quadrant* quadrants,
                               double* row) const {
  const double mirror = 180 + 2 * equator_of(order);
  std::size_t first = 0;
  for (auto next = group.numbers.begin(); next != group.numbers.end();
       row += width_, first += joints_) {
    for (Track& track : group.tracks) {
      if (quadrants != nullptr && track.in_quadrants) {
        steer(order, *next, quadrants + 3 * (first + track.joint), track);
      }
      const auto& [a, b, c, unused] = *next++;
      // Without a channel the middle angle must be 0, and not a half turn.
      const bool flips = track.columns[1] ? track.flipped : std::abs(std::remainder(b, 360)) > 90;
      const auto write = [&](std::size_t i, double angle) {
        angle = track.last[i] = nearest_turn(angle, track.last[i]);
        if (track.columns[i]) {
          // So that 30 is not written as 29.999999999999996.
          row[*track.columns[i]] = rounded(angle * 1e10) / 1e10;
        }
      };
      write(0, flips ? a + 180 : a);
      write(1, flips ? mirror - b : b);
      write(2, flips ? c + 180 : c);
    }
  }
}

void AngleTracks::follow(const std::vector<Quaternion>& rotations,
                         const std::vector<Quadrant>& quadrants, std::vector<double>& rows) {
  const auto from = [&](std::size_t frame) {
    return quadrants.empty() ? nullptr : &quadrants[3 * frame * joints_];
  };
  const std::size_t frames = rotations.size() / joints_;
  const std::size_t first = std::exchange(started_, true) ? 0 : 1;
  for (auto& [order, group] : groups_) {
    if (first > 0) {
      // The first frame comes twice, so that the way to it is not taken for the joint's pace.
      solve(rotations.data(), 1, order, group);
      solve(rotations.data(), 1, order, group);
      write_angles(order, group, from(0), rows.data());
    }
    if (first < frames) {
      const std::uint64_t jumps = group.continuity.noise_jumps();
      solve(&rotations[first * joints_], frames - first, order, group);
      write_angles(order, group, from(first), &rows[first * width_]);
      noise_jumps_ += group.continuity.noise_jumps() - jumps;
    }
  }
}

}  // namespace unmatrix::io::bvh
