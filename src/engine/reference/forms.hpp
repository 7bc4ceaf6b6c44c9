// Between a rotation matrix and the numbers that the caller has for it.
#ifndef UNMATRIX_ENGINE_REFERENCE_FORMS_HPP
#define UNMATRIX_ENGINE_REFERENCE_FORMS_HPP

#include <algorithm>
#include <limits>
#include <optional>
#include <unmatrix/options.hpp>
#include <unmatrix/status.hpp>

#include "engine/common/jobs.hpp"
#include "engine/common/thresholds.hpp"
#include "engine/reference/thomas.hpp"
#include "engine/reference/track.hpp"

namespace unmatrix::detail::reference {

template <class T>
class Form {
  using W = Wide<T>;

 public:
  /// What a form leaves over is not read.
  using Encoded = std::array<W, 9>;

  explicit Form(const Encoding& encoding)
      : encoding_(encoding), per_radian_(encoding.degrees ? 180 / pi<W> : 1) {}

  /// Follows the track, if there is one, and adds gimbal lock to the status.
  Encoded encode(Transform<W>& t, const std::optional<Track<T>>& track) const {
    const auto three = [](const Vector<W>& v) { return Encoded{v[0], v[1], v[2]}; };
    switch (encoding_.form) {
      case Rotation::euler: return three(encode_euler(t, track));
      case Rotation::axis_angle: return three(encode_rotation_vector(t.rotation, track));
      case Rotation::quaternion:
      case Rotation::quaternion_wxyz: return encode_quaternion(t.rotation, track);
      case Rotation::matrix:
      case Rotation::six_d_columns:
      case Rotation::six_d_rows: break;
      case Rotation::six_d_interleaved: {
        const auto& [x, y, z] = t.rotation;
        return {x[0], y[0], x[1], y[1], x[2], y[2]};
      }
    }
    const Matrix3<W> r = turned_over(t.rotation);
    return {r[0][0], r[0][1], r[0][2], r[1][0], r[1][1], r[1][2], r[2][0], r[2][1], r[2][2]};
  }

  /// A matrix is taken as it is. Any other form gives NaN where it holds no rotation.
  Matrix3<W> decode(const Encoded& n) const {
    Vector<W> first{n[0], n[1], n[2]};
    Vector<W> second{n[3], n[4], n[5]};
    switch (encoding_.form) {
      case Rotation::quaternion: return matrix_of(near_one<4>({n[0], n[1], n[2], n[3]}));
      case Rotation::quaternion_wxyz: return matrix_of(near_one<4>({n[1], n[2], n[3], n[0]}));
      case Rotation::axis_angle: return matrix_of_rotation_vector(scaled(first, 1 / per_radian_));
      case Rotation::euler:
        return matrix_of_euler(scaled(first, 1 / per_radian_), Turns(name(encoding_.order)));
      case Rotation::matrix: return turned_over({first, second, {n[6], n[7], n[8]}});
      case Rotation::six_d_columns:
      case Rotation::six_d_rows: break;
      case Rotation::six_d_interleaved:
        first = {n[0], n[2], n[4]};
        second = {n[1], n[3], n[5]};
        break;
    }
    const Transform<W> t = gram_schmidt({first, second, {}}, 0);
    constexpr W nan = std::numeric_limits<W>::quiet_NaN();
    constexpr Vector<W> nowhere{nan, nan, nan};
    return t.status != Status::invalid && t.rank() == 2 ? turned_over(t.rotation)
                                                        : Matrix3<W>{nowhere, nowhere, nowhere};
  }

  /// What convert() finds in the numbers: a proper rotation and its status.
  Transform<W> find_rotation(const Encoded& n, double shear_tolerance) const {
    Transform<W> t;
    t.rotation = decode(n);
    if (encoding_.form == Rotation::matrix) {
      t = gram_schmidt(t.rotation, shear_tolerance);
    }
    if (has(t.status, Status::mirrored | Status::singular) ||
        !std::isfinite(determinant(t.rotation))) {
      t.status = Status::invalid;
    }
    return t;
  }

 private:
  static constexpr W epsilon = std::numeric_limits<T>::epsilon();

  /// Times a power of two, for where `long double` has no more range than `double`.
  template <std::size_t size>
  static std::array<W, size> near_one(std::array<W, size> numbers) {
    W most = 0;
    for (const W number : numbers) {
      most = std::fmax(most, std::abs(number));
    }
    const int exponent = most > 0 && std::isfinite(most) ? std::ilogb(most) : 0;
    for (W& number : numbers) {
      number = std::scalbn(number, -exponent);
    }
    return numbers;
  }

  static Transform<W> gram_schmidt(const Matrix3<W>& rows, double shear_tolerance) {
    Matrix4<W> m{};
    for (std::size_t r = 0; r < 3; ++r) {
      m[r] = near_one<4>({rows[r][0], rows[r][1], rows[r][2], 0});
    }
    m[3][3] = 1;
    return Thomas<T>::take_apart(m, shear_tolerance);
  }

  /// Between a matrix for row vectors and the one whose rows the form lists.
  Matrix3<W> turned_over(const Matrix3<W>& m) const {
    return encoding_.transposed ? transposed(m) : m;
  }

  /// Rounds to T, towards zero where the vector would otherwise be longer than a half turn.
  Vector<W> rounded_within_half_turn(const Vector<W>& exact) const {
    std::array<T, 3> v{static_cast<T>(exact[0]), static_cast<T>(exact[1]),
                       static_cast<T>(exact[2])};
    while (length<long double>({v[0], v[1], v[2]}) > (encoding_.degrees ? 180 : pi<long double>)) {
      for (T& x : v) {
        x = std::nextafter(x, T{0});
      }
    }
    return {v[0], v[1], v[2]};
  }

  Encoded encode_quaternion(const Matrix3<W>& rotation,
                            const std::optional<Track<T>>& track) const {
    const Vector4<W> alone = quaternion_of(rotation);
    const auto [x, y, z, w] = track ? track->follow_quaternion(alone) : alone;
    return encoding_.form == Rotation::quaternion ? Encoded{x, y, z, w} : Encoded{w, x, y, z};
  }

  Vector<W> encode_rotation_vector(const Matrix3<W>& rotation,
                                   const std::optional<Track<T>>& track) const {
    const Vector<W> radians = rotation_vector_of(quaternion_of(rotation));
    const auto followed =
        track ? track->follow_rotation_vector(radians, per_radian_) : std::nullopt;
    return followed ? scaled(*followed, per_radian_)
                    : rounded_within_half_turn(scaled(radians, per_radian_));
  }

  Vector<W> encode_euler(Transform<W>& t, const std::optional<Track<T>>& track) const {
    const Turns turns(name(encoding_.order));
    const Euler<W> euler =
        euler_of(quaternion_of(t.rotation), turns, degenerate_epsilons * epsilon);
    if (euler.locked) {
      t.status |= Status::gimbal_lock;
    }
    const auto followed =
        track ? track->follow_euler(euler.angles, turns, per_radian_) : std::nullopt;
    return scaled(followed.value_or(euler.angles), per_radian_);
  }

  const Encoding& encoding_;
  W per_radian_;
};

}  // namespace unmatrix::detail::reference

#endif
