// The choices that a call takes.
#ifndef UNMATRIX_OPTIONS_HPP
#define UNMATRIX_OPTIONS_HPP

#include <cstddef>
#include <optional>
#include <string_view>
#include <unmatrix/backend.hpp>
#include <unmatrix/parallel.hpp>

namespace unmatrix {

/// The form in which a rotation is written or read. With a Continuity the ranges do not apply.
enum class Rotation {
  /// x, y, z, w, of unit length and with w >= 0.
  quaternion = 0,
  /// Three angles in the sequence of Options::order. The outer two lie in [-pi, pi]. The middle one
  /// lies in [-pi/2, pi/2], or in [0, pi] where the order repeats an axis.
  euler,
  /// The axis times the angle, at most pi long.
  axis_angle,
  /// Nine numbers, with the same convention for vectors as the matrices of the call. In
  /// convert(), which has no matrices, it is for column vectors, as SciPy writes it.
  matrix,
  /// Rotation::quaternion with w first.
  quaternion_wxyz,
  /// The first column and then the second of the matrix for column vectors, whatever the layout.
  /// As input, the two are made orthonormal by Gram-Schmidt, at any length. They give NaN if one is
  /// zero or not finite, or if they are within 4 epsilons of parallel.
  six_d_columns,
  /// The same for that matrix's first two rows.
  six_d_rows,
  /// The numbers of six_d_columns as a 3x2 block, row by row: the two columns take turns.
  six_d_interleaved,
};

/// Spelled as in SciPy: lower case turns about fixed axes, upper case about moving ones.
// clang-format off
enum class EulerOrder {
  xyz = 0, xzy, yxz, yzx, zxy, zyx, xyx, xzx, yxy, yzy, zxz, zyz,
  XYZ, XZY, YXZ, YZX, ZXY, ZYX, XYX, XZX, YXY, YZY, ZXZ, ZYZ,
};
// clang-format on

/// All that it takes to read a rotation's numbers. The members mean what they do in Options.
struct RotationFormat {
  Rotation form = Rotation::quaternion;
  EulerOrder order = EulerOrder::xyz;
  bool degrees = false;
};

/// How the linear part of a matrix is split.
enum class Method {
  /// Scale * Shear * Rotation. The rotation keeps the direction of the x axis.
  thomas = 0,
  /// U^T * Scale * U * Rotation, with U in Parts::scale_orientation. The rotation is the one
  /// nearest to the matrix, which makes it the best one for a system that cannot shear. Of a
  /// mirrored matrix it is what remains once the scales have the signs that Options::mirror names.
  polar,
};

/// Which scale of a mirrored matrix is negative.
enum class Mirror {
  /// All three.
  all = 0,
  x,
  y,
  z,
  /// Whichever of those four leaves the smallest rotation, or in interpolate() the smallest turn
  /// between the ends.
  nearest,
};

/// Set the members by name. Later releases add members, with defaults that keep today's results.
struct Options {
  Rotation rotation = Rotation::quaternion;
  /// Used by Rotation::euler.
  EulerOrder order = EulerOrder::xyz;
  /// Euler angles and rotation vectors are in degrees instead of radians.
  bool degrees = false;
  /// Shear beyond this sets Status::sheared. Smaller shear is still returned.
  double shear_tolerance = 1e-4;
  Backend backend = Backend::automatic;
  /// The most threads to use, or 0 for default_threads(). A small batch uses fewer.
  int threads = 0;
  Method method = Method::thomas;
  Mirror mirror = Mirror::all;
  /// Every back end but `reference` gives the same bits, on every platform and from every compiler.
  bool reproducible = false;
  /// Takes the place of OpenMP. `threads` then limits the number of tasks.
  ParallelFor parallel_for;
  /// With a Continuity, a frame may miss its matrix by this much rather than jump: at gimbal lock,
  /// at a whole turn of a rotation vector, and where the polar method's scales are equal. It is a
  /// share of a row's length, finite and not negative, and adds to the bound. 1e-6 suits doubles
  /// that have been floats. In world_to_local(), a parent this near to flat has no inverse.
  double noise = 0;
};

/// How many numbers a rotation takes in this form.
constexpr std::size_t component_count(Rotation form) {
  switch (form) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz: return 4;
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: return 6;
    case Rotation::matrix: return 9;
    default: return 3;
  }
}

/// "quaternion", "euler", "axis-angle", "matrix", "quaternion-wxyz", "6d-columns", "6d-rows" or
/// "6d-interleaved".
UNMATRIX_API const char* name(Rotation form);

/// The order's three letters, such as "xyz" or "ZXZ".
UNMATRIX_API const char* name(EulerOrder order);

/// As the enumerators are spelled.
UNMATRIX_API const char* name(Method method);
UNMATRIX_API const char* name(Mirror mirror);

/// The inverses of name().
UNMATRIX_API std::optional<Method> parse_method(std::string_view text);
UNMATRIX_API std::optional<Mirror> parse_mirror(std::string_view text);
UNMATRIX_API std::optional<Rotation> parse_rotation(std::string_view text);
UNMATRIX_API std::optional<EulerOrder> parse_euler_order(std::string_view text);

/// A form's name. "euler" may be followed by an order, and it and "axis-angle" then by a unit:
/// "euler:ZXY", "euler:ZXY:degrees", "axis-angle:radians". What is left out keeps its default.
UNMATRIX_API std::optional<RotationFormat> parse_rotation_format(std::string_view text);

}  // namespace unmatrix

#endif
