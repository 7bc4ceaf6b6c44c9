// unmatrix takes transform matrices apart and puts them together again:
//
//   M = homogeneous * Scale * Shear * Rotation * Translation * Perspective   (row vectors)
//
// This is the one header to include. Everything in namespace `detail` is private.
#ifndef UNMATRIX_UNMATRIX_HPP
#define UNMATRIX_UNMATRIX_HPP

#include <array>
#include <cstddef>
#include <unmatrix/backend.hpp>
#include <unmatrix/guides.hpp>
#include <unmatrix/hierarchy.hpp>
#include <unmatrix/options.hpp>
#include <unmatrix/planes.hpp>
#include <unmatrix/status.hpp>
#include <unmatrix/views.hpp>

namespace unmatrix {

/// Takes each of `matrices` apart, into those of `parts` that are not empty.
///
/// The parts rebuild each row to within 16 epsilons of its length, or the status says why not. A
/// result depends on its own matrix and the options alone. No output may overlap the input or
/// another output.
///
/// The call touches no byte outside the views, allocates nothing, leaves the floating-point mode as
/// it found it, and may run on many threads at once.
UNMATRIX_API Error decompose(const Matrices<float>& matrices, const Parts<float>& parts,
                             const Options& options = {});
UNMATRIX_API Error decompose(const Matrices<double>& matrices, const Parts<double>& parts,
                             const Options& options = {});

/// The same, steered by sign hints or by the frames that came before.
UNMATRIX_API Error decompose(const Matrices<float>& matrices, const Parts<float>& parts,
                             const Options& options, const Guides<float>& guides);
UNMATRIX_API Error decompose(const Matrices<double>& matrices, const Parts<double>& parts,
                             const Options& options, const Guides<double>& guides);

/// A track that begins hidden takes its rotation from the first frame that has one, and decompose()
/// can look for that within its own batch only. To stream such a clip, first pass its blocks to
/// this call, in order, until `guides.continuity->started()` or the clip ends. Then decompose them.
UNMATRIX_API Error look_ahead(const Matrices<float>& matrices, const Options& options,
                              const Guides<float>& guides);
UNMATRIX_API Error look_ahead(const Matrices<double>& matrices, const Options& options,
                              const Guides<double>& guides);

/// The inverse of decompose(), with the same guarantees about memory and threads.
///
/// An empty part is that of the identity. A quaternion need not have unit length, and angles may
/// lie outside their canonical range. A layout smaller than 4x4 receives the numbers it has room
/// for.
UNMATRIX_API Error compose(const Parts<float>& parts, const Matrices<float>& matrices,
                           const Options& options = {});
UNMATRIX_API Error compose(const Parts<double>& parts, const Matrices<double>& matrices,
                           const Options& options = {});

/// Blends each of `from` with its partner in `to`: the parts in a straight line, and the rotation
/// along the shorter arc. `at` has one number for each pair, which gives `from` at 0 and `to` at 1
/// and extrapolates beyond them. A stride of 0 repeats one number, or one matrix, for every pair.
///
/// `status`, unless it is null, gets the flags of both ends together, and an invalid end gives NaN.
/// Options::method must be Method::thomas. Where just one end is mirrored, the scales that
/// Options::mirror names pass through zero. Mirror::nearest takes those that need the least turn.
UNMATRIX_API Error interpolate(const Matrices<float>& from, const Matrices<float>& to,
                               const Components<float>& at, const Matrices<float>& out,
                               MatrixStatus* status, const Options& options = {});
UNMATRIX_API Error interpolate(const Matrices<double>& from, const Matrices<double>& to,
                               const Components<double>& at, const Matrices<double>& out,
                               MatrixStatus* status, const Options& options = {});

/// Writes `count` rotations in another form, or anew in the same one, to within 16 epsilons. The
/// guarantees about memory and threads are those of decompose(), except that the call works in
/// place: a rotation of `target` may overlap the same rotation of `source`, though no other.
///
/// A quaternion may have any length. A matrix gives the rotation that decompose() finds in it as
/// Layout::column_3x3, by Gram-Schmidt on its columns. What holds no rotation gives NaN: a number
/// that is not finite, a zero quaternion, dependent vectors, or a matrix that mirrors.
///
/// Of `options`, the back end, threads, parallel_for, reproducible and shear_tolerance apply.
/// With `continuity`, rotation i belongs to track `i % tracks()` and is written in the way nearest
/// to the frame before, within Options::noise. It needs no look_ahead(), and leaves started() as it
/// is.
/// `status`, unless it is null, gets a byte for each rotation: Status::invalid where it is NaN,
/// Status::gimbal_lock for Euler angles, and Status::sheared for a matrix beyond the tolerance.
UNMATRIX_API Error convert(std::size_t count, const Components<float>& source,
                           const RotationFormat& from, const Components<float>& target,
                           const RotationFormat& to, const Options& options = {},
                           Continuity<float>* continuity = nullptr, MatrixStatus* status = nullptr);
UNMATRIX_API Error convert(std::size_t count, const Components<double>& source,
                           const RotationFormat& from, const Components<double>& target,
                           const RotationFormat& to, const Options& options = {},
                           Continuity<double>* continuity = nullptr,
                           MatrixStatus* status = nullptr);

/// The parts of one matrix. They start as those of the identity.
template <class T>
struct Decomposition {
  std::array<T, 3> translation{0, 0, 0};
  std::array<T, 3> scale{1, 1, 1};
  /// xy, xz, yz.
  std::array<T, 3> shear{0, 0, 0};
  /// A quaternion: x, y, z, w.
  std::array<T, 4> rotation{0, 0, 0, 1};
  std::array<T, 4> perspective{0, 0, 0, 1};
  T homogeneous = 1;
  MatrixStatus status = MatrixStatus::none;
};

/// Takes one packed matrix apart with the default options, giving the same bits as a batch does.
/// A null pointer gives Status::invalid.
[[nodiscard]] UNMATRIX_API Decomposition<float> decompose(const float* matrix,
                                                          Layout layout = Layout::row_4x4);
[[nodiscard]] UNMATRIX_API Decomposition<double> decompose(const double* matrix,
                                                           Layout layout = Layout::row_4x4);

/// The same with a policy for mirrors.
[[nodiscard]] UNMATRIX_API Decomposition<float> decompose(const float* matrix, Mirror mirror,
                                                          Layout layout = Layout::row_4x4);
[[nodiscard]] UNMATRIX_API Decomposition<double> decompose(const double* matrix, Mirror mirror,
                                                           Layout layout = Layout::row_4x4);

/// Builds one matrix, in Layout::row_4x4.
[[nodiscard]] UNMATRIX_API std::array<float, 16> compose(const Decomposition<float>& parts);
[[nodiscard]] UNMATRIX_API std::array<double, 16> compose(const Decomposition<double>& parts);

/// The library's version, such as "0.3.0".
UNMATRIX_API const char* version();

}  // namespace unmatrix

#endif
