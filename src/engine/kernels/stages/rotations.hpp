// The stages that turn a tile's rotation matrices into the form that the caller chose, and back.
#ifndef UNMATRIX_ENGINE_KERNELS_STAGES_ROTATIONS_HPP
#define UNMATRIX_ENGINE_KERNELS_STAGES_ROTATIONS_HPP

#include <unmatrix/options.hpp>
#include <unmatrix/status.hpp>

#include "engine/common/euler_frame.hpp"
#include "engine/common/jobs.hpp"
#include "engine/kernels/math/axis_angle.hpp"
#include "engine/kernels/math/euler.hpp"
#include "engine/kernels/math/orthonormal.hpp"
#include "engine/kernels/math/quaternion.hpp"
#include "engine/kernels/memory/planes.hpp"
#include "engine/kernels/simd/flags.hpp"

namespace unmatrix::detail {

/// The nine planes of a tile's rotation matrices.
template <class V>
using Axes = Scratch<V, 9>;

/// Those planes under the names that an Euler order gives the axes.
template <class V>
struct RenamedAxes {
  std::byte* plane[3][3];

  UNMATRIX_STEP RenamedAxes(Axes<V>& axes, const EulerFrame& frame) {
    for (int r = 0; r < 3; ++r) {
      for (int c = 0; c < 3; ++c) {
        plane[r][c] = axes.planes().at(frame.element[r][c], 0);
      }
    }
  }
  UNMATRIX_STEP Vec3<V> row(int r, Offset i) const {
    return {V::load(plane[r][0] + i), V::load(plane[r][1] + i), V::load(plane[r][2] + i)};
  }
  UNMATRIX_STEP Mat3<V> load(Offset i) const { return {row(0, i), row(1, i), row(2, i)}; }
  UNMATRIX_STEP void store(int r, Offset i, const Vec3<V>& v) const {
    v.x.store(plane[r][0] + i);
    v.y.store(plane[r][1] + i);
    v.z.store(plane[r][2] + i);
  }
};

/// The four planes of quaternions, with w last or first.
template <class V>
struct QuaternionPlanes {
  Planes<V> xyz, w;

  UNMATRIX_STEP QuaternionPlanes(Planes<V> planes, Rotation form)
      : xyz(planes.from(form == Rotation::quaternion_wxyz ? 1 : 0)),
        w(planes.from(form == Rotation::quaternion_wxyz ? 0 : 3)) {}

  UNMATRIX_STEP Vec4<V> load(Offset i) const { return {xyz.vec3(i), w.load(0, i)}; }
  UNMATRIX_STEP void store(Offset i, const Vec4<V>& q) const {
    xyz.store(i, q.xyz);
    w.store(0, i, q.w);
  }
};

/// A whole matrix, or for a 6D form its first six numbers.
template <class V>
UNMATRIX_STAGE void copy_rotations(const Encoding& encoding, Planes<V> from, Planes<V> to,
                                   Offset end) {
  for (int e = 0; e < encoding.size; ++e) {
    const int n = encoding.form == Rotation::six_d_interleaved ? 3 * (e % 2) + e / 2 : e;
    const int source = encoding.transposed ? 3 * (n % 3) + n / 3 : n;
    for (Offset i = 0; i < end; i += V::bytes) {
      to.store(e, i, from.load(source, i));
    }
  }
}

template <class V>
UNMATRIX_STAGE void write_quaternions(Rotation form, Axes<V>& axes, Planes<V> planes, Offset end) {
  const QuaternionPlanes<V> out(planes, form);
  for (Offset i = 0; i < end; i += V::bytes) {
    out.store(i, to_quaternion(axes.planes().mat3(i)));
  }
}

template <class V>
UNMATRIX_STAGE void write_rotation_vectors(Axes<V>& axes, bool degrees, Planes<V> out, Offset end) {
  auto unit = AngleUnit<V>::of(degrees);
  for (Offset i = 0; i < end; i += V::bytes) {
    Vec3<V> vector = to_rotation_vector(to_quaternion(axes.planes().mat3(i)), unit);
    out.store(i, within_half_turn(vector, degrees));
  }
}

template <bool repeated, class V>
UNMATRIX_STAGE void write_euler(const Encoding& encoding, Axes<V>& axes, Planes<V> out,
                                Planes<V> flags, Offset end) {
  const RenamedAxes<V> renamed(axes, *encoding.euler);
  const V sense = encoding.euler->reversed ? -0.0 : 0.0;
  auto unit = AngleUnit<V>::of(encoding.degrees);
  // As one loop, the chain through the divisions and the polynomials is too long to overlap.
  Bearing<V> bearings[tile_bytes / V::bytes][3];
  for (Offset i = 0; i < end; i += V::bytes) {
    EulerAngles<V> euler = to_euler<repeated>(renamed.load(i), sense, unit);
    auto& [first, middle, third] = bearings[i / V::bytes];
    first = euler.first;
    middle = euler.middle;
    third = euler.third;
    flags.store(0, i, flags.load(0, i) | flag_where(euler.locked, Status::gimbal_lock));
  }
  for (Offset i = 0; i < end; i += V::bytes) {
    const auto& [first, middle, third] = bearings[i / V::bytes];
    out.store(i, Vec3<V>{first.angle(unit), middle.angle(unit), third.angle(unit)});
  }
}

/// Gimbal lock is flagged even where the angles are not wanted.
template <class V>
UNMATRIX_STEP bool needs_rotations(const PartsJob& job) {
  return job.rotation.data != nullptr ||
         (job.encoding.form == Rotation::euler && job.status != nullptr);
}

template <class V>
UNMATRIX_STEP void write_rotations(const Encoding& encoding, Axes<V>& axes, Planes<V> out,
                                   Planes<V> flags, Offset end) {
  switch (encoding.form) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz: return write_quaternions(encoding.form, axes, out, end);
    case Rotation::axis_angle: return write_rotation_vectors(axes, encoding.degrees, out, end);
    case Rotation::matrix:
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: return copy_rotations(encoding, axes.planes(), out, end);
    case Rotation::euler:
      return encoding.euler->repeated ? write_euler<true>(encoding, axes, out, flags, end)
                                      : write_euler<false>(encoding, axes, out, flags, end);
  }
}

template <class V>
UNMATRIX_STAGE void read_quaternions(Rotation form, Planes<V> planes, Axes<V>& axes, Offset end) {
  const QuaternionPlanes<V> in(planes, form);
  for (Offset i = 0; i < end; i += V::bytes) {
    axes.planes().store(i, from_quaternion(moderated(in.load(i))));
  }
}

template <class V>
UNMATRIX_STAGE void read_six_d(const Encoding& encoding, Planes<V> in, Axes<V>& axes, Offset end) {
  const bool transposed = encoding.transposed;
  const bool interleaved = encoding.form == Rotation::six_d_interleaved;
  const Planes<V> first{in.data, interleaved ? 2 * in.pitch : in.pitch};
  const Planes<V> second{in.from(interleaved ? 1 : 3).data, first.pitch};
  constexpr std::ptrdiff_t one_plane = scratch_pitch;
  constexpr std::ptrdiff_t three_planes = 3 * scratch_pitch;
  const MatrixGrid<V> out{axes.bytes, transposed ? one_plane : three_planes,
                          transposed ? three_planes : one_plane};
  for (Offset i = 0; i < end; i += V::bytes) {
    Mat3<V> r = orthonormal_axes(balanced(first.vec3(i)), balanced(second.vec3(i)));
    out.row(0).store(i, r.x);
    out.row(1).store(i, r.y);
    out.row(2).store(i, r.z);
  }
}

template <class V>
UNMATRIX_STAGE void read_rotation_vectors(Planes<V> in, bool degrees, Axes<V>& axes, Offset end) {
  auto unit = AngleUnit<V>::of(degrees);
  for (Offset i = 0; i < end; i += V::bytes) {
    axes.planes().store(i, from_quaternion(from_rotation_vector(in.vec3(i), unit)));
  }
}

template <bool repeated, class V>
UNMATRIX_STAGE void read_euler(const Encoding& encoding, Planes<V> in, Axes<V>& axes, Offset end) {
  const RenamedAxes<V> renamed(axes, *encoding.euler);
  const V sense = encoding.euler->reversed ? -0.0 : 0.0;
  auto unit = AngleUnit<V>::of(encoding.degrees);
  for (Offset i = 0; i < end; i += V::bytes) {
    Mat3<V> r = from_euler<repeated>(in.vec3(i), sense, unit);
    renamed.store(0, i, r.x);
    renamed.store(1, i, r.y);
    renamed.store(2, i, r.z);
  }
}

template <class V>
UNMATRIX_STEP void read_rotations(const Encoding& encoding, Planes<V> in, Axes<V>& axes,
                                  Offset end) {
  switch (encoding.form) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz: return read_quaternions(encoding.form, in, axes, end);
    case Rotation::axis_angle: return read_rotation_vectors(in, encoding.degrees, axes, end);
    case Rotation::matrix: return copy_rotations(encoding, in, axes.planes(), end);
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: return read_six_d(encoding, in, axes, end);
    case Rotation::euler:
      return encoding.euler->repeated ? read_euler<true>(encoding, in, axes, end)
                                      : read_euler<false>(encoding, in, axes, end);
  }
}

}  // namespace unmatrix::detail

#endif
