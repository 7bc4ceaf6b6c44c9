#include "support/oracle.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

namespace unmatrix::testing {
namespace {

/// Two rows and their cross product. Nothing is made orthonormal, which would hide an error.
Linear completed(const std::array<Real, 9>& r) {
  return {{{r[0], r[1], r[2]},
           {r[3], r[4], r[5]},
           {r[1] * r[5] - r[2] * r[4], r[2] * r[3] - r[0] * r[5], r[0] * r[4] - r[1] * r[3]}}};
}

}  // namespace

Real length(const Triple& v) { return std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]); }

Linear operator*(const Linear& a, const Linear& b) {
  Linear product{};
  for (std::size_t e = 0; e < 9; ++e) {
    const Triple& row = a[e / 3];
    product[e / 3][e % 3] = row[0] * b[0][e % 3] + row[1] * b[1][e % 3] + row[2] * b[2][e % 3];
  }
  return product;
}

Linear transposed(const Linear& m) {
  return {{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}};
}

Real gap(const Linear& a, const Linear& b) {
  Real worst = 0;
  for (std::size_t e = 0; e < 9; ++e) {
    const Real difference = std::abs(a[e / 3][e % 3] - b[e / 3][e % 3]);
    worst = std::isnan(difference) ? std::numeric_limits<Real>::infinity()
                                   : std::max(worst, difference);
  }
  return worst;
}

Linear turn_of_quaternion(const Quad& q) {
  const auto [x, y, z, w] = q;
  const Real k = 2 / (x * x + y * y + z * z + w * w);
  return {{{1 - k * (y * y + z * z), k * (x * y + z * w), k * (x * z - y * w)},
           {k * (x * y - z * w), 1 - k * (x * x + z * z), k * (y * z + x * w)},
           {k * (x * z + y * w), k * (y * z - x * w), 1 - k * (x * x + y * y)}}};
}

Linear turn_of_vector(const Triple& v) {
  const Real angle = length(v);
  const Real k = angle == 0 ? 0 : std::sin(angle / 2) / angle;
  return turn_of_quaternion({v[0] * k, v[1] * k, v[2] * k, std::cos(angle / 2)});
}

Linear turn_of_euler(const Triple& angles, std::string_view order) {
  Linear result = no_turn;
  for (std::size_t n = 0; n < 3; ++n) {
    const auto axis = static_cast<std::size_t>(std::tolower(order[n]) - 'x');
    const std::size_t from = (axis + 1) % 3;
    const std::size_t to = (axis + 2) % 3;
    Linear turn = no_turn;
    turn[from][from] = turn[to][to] = std::cos(angles[n]);
    turn[from][to] = std::sin(angles[n]);
    turn[to][from] = -turn[from][to];
    result = std::islower(order[n]) != 0 ? result * turn : turn * result;
  }
  return result;
}

Linear linear_of(const Recipe& recipe) {
  const auto [sx, sy, sz] = recipe.scale;
  const auto [xy, xz, yz] = recipe.shear;
  const Linear stretch{{{sx, 0, 0}, {sy * xy, sy, 0}, {sz * xz, sz * yz, sz}}};
  const Linear& u = recipe.scale_orientation;
  return (u == no_turn ? stretch : transposed(u) * stretch * u) * recipe.rotation;
}

Matrix<Real> matrix_of(const Recipe& recipe) {
  const Linear linear = linear_of(recipe);
  Matrix<Real> m{};
  m[15] = recipe.perspective[3] * recipe.homogeneous;
  for (std::size_t r = 0; r < 4; ++r) {
    for (std::size_t c = 0; c < 3; ++c) {
      m[4 * r + c] = (r < 3 ? linear[r][c] : recipe.translation[c]) * recipe.homogeneous;
      m[4 * r + 3] += m[4 * r + c] * recipe.perspective[c];
    }
  }
  return m;
}

template <class T>
Recipe recipe_of(const Result<T>& result, const Options& options) {
  Recipe recipe{
      convert<Real>(result.scale),       convert<Real>(result.shear),       no_turn,
      convert<Real>(result.translation), convert<Real>(result.perspective), result.homogeneous};
  if (options.method == Method::polar) {
    recipe.scale_orientation = turn_of_quaternion(convert<Real>(result.scale_orientation));
  }
  const auto r = convert<Real>(result.rotation);
  const Real unit = options.degrees ? pi / 180 : 1;
  const Triple radians{r[0] * unit, r[1] * unit, r[2] * unit};
  switch (options.rotation) {
    case Rotation::quaternion:
      recipe.rotation = turn_of_quaternion({r[0], r[1], r[2], r[3]});
      break;
    case Rotation::euler: recipe.rotation = turn_of_euler(radians, name(options.order)); break;
    case Rotation::axis_angle: recipe.rotation = turn_of_vector(radians); break;
    case Rotation::quaternion_wxyz:
      recipe.rotation = turn_of_quaternion({r[1], r[2], r[3], r[0]});
      break;
    case Rotation::six_d_columns: recipe.rotation = completed(r); break;
    case Rotation::six_d_rows: recipe.rotation = transposed(completed(r)); break;
    case Rotation::six_d_interleaved:
      recipe.rotation = completed({r[0], r[2], r[4], r[1], r[3], r[5]});
      break;
    case Rotation::matrix:
      recipe.rotation = {{{r[0], r[1], r[2]}, {r[3], r[4], r[5]}, {r[6], r[7], r[8]}}};
  }
  return recipe;
}

template <class T>
Residual residual(const Matrix<T>& input, const Matrix<Real>& rebuilt, const Quad& perspective) {
  const auto in_epsilons = [](Real error, Real size) {
    if (std::isnan(error)) {
      return std::numeric_limits<double>::infinity();
    }
    // An error below the type's smallest step is one that no number of the type could correct.
    return error < 2.0L * std::numeric_limits<T>::denorm_min()
               ? 0.0
               : static_cast<double>(error / (size * std::numeric_limits<T>::epsilon()));
  };
  const Real tilt = length({perspective[0], perspective[1], perspective[2]});
  Residual worst{0, 0};
  for (std::size_t at = 0; at < 16; at += 4) {
    const auto off = [&](std::size_t c) { return rebuilt[at + c] - input[at + c]; };
    const Real size = length({input[at], input[at + 1], input[at + 2]});
    const Real terms = size * tilt + (at == 12 ? std::abs(input[15]) : 0);
    worst.rows = std::max(worst.rows, in_epsilons(length({off(0), off(1), off(2)}), size));
    worst.last_column = std::max(worst.last_column, in_epsilons(std::abs(off(3)), terms));
  }
  return worst;
}

template <class T>
double polar_residual(const Matrix<T>& input, const Matrix<Real>& rebuilt) {
  Real longest = 0;
  Real worst = 0;
  for (std::size_t at = 0; at < 12; at += 4) {
    const auto off = [&](std::size_t c) { return rebuilt[at + c] - input[at + c]; };
    const Real error = length({off(0), off(1), off(2)});
    longest = std::max(longest, length({input[at], input[at + 1], input[at + 2]}));
    worst = std::isnan(error) ? std::numeric_limits<Real>::infinity() : std::max(worst, error);
  }
  return worst == 0 ? 0
                    : static_cast<double>(worst / (longest * std::numeric_limits<T>::epsilon()));
}

template double polar_residual(const Matrix<float>&, const Matrix<Real>&);
template double polar_residual(const Matrix<double>&, const Matrix<Real>&);
template Recipe recipe_of(const Result<float>&, const Options&);
template Recipe recipe_of(const Result<double>&, const Options&);
template Residual residual(const Matrix<float>&, const Matrix<Real>&, const Quad&);
template Residual residual(const Matrix<double>&, const Matrix<Real>&, const Quad&);

}  // namespace unmatrix::testing
