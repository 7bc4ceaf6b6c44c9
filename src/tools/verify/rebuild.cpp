#include "tools/verify/rebuild.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <string_view>

#include "io/stream/parts.hpp"

namespace unmatrix::tools {
namespace {

Axes product(const Axes& a, const Axes& b) {
  Axes result{};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column < 3; ++column) {
      result[row][column] =
          a[row][0] * b[0][column] + a[row][1] * b[1][column] + a[row][2] * b[2][column];
    }
  }
  return result;
}

Axes inverse(const Axes& a) {
  Axes result{};
  for (std::size_t row = 0; row < 3; ++row) {
    const WideVector& u = a[(row + 1) % 3];
    const WideVector& v = a[(row + 2) % 3];
    for (std::size_t c = 0; c < 3; ++c) {
      result[c][row] = u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3];
    }
  }
  const Wide determinant = product(a, result)[0][0];
  for (WideVector& row : result) {
    row = {row[0] / determinant, row[1] / determinant, row[2] / determinant};
  }
  return result;
}

/// The quaternion need not have unit length.
Axes from_quaternion(Wide x, Wide y, Wide z, Wide w) {
  const Wide s = 2 / (x * x + y * y + z * z + w * w);
  return {{{1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)},
           {s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)},
           {s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)}}};
}

Axes from_rotation_vector(const Wide* vector) {
  const Wide angle = length(vector);
  const Wide k = angle == 0 ? 0 : std::sin(angle / 2) / angle;
  return from_quaternion(k * vector[0], k * vector[1], k * vector[2], std::cos(angle / 2));
}

Axes from_euler(const Wide* angles, std::string_view order) {
  const bool fixed_axes = order.front() >= 'x';
  Axes result = from_quaternion(0, 0, 0, 1);
  for (std::size_t step = 0; step < 3; ++step) {
    WideVector vector{};
    vector[static_cast<std::size_t>(order[step] - (fixed_axes ? 'x' : 'X'))] = angles[step];
    const Axes turn = from_rotation_vector(vector.data());
    result = fixed_axes ? product(result, turn) : product(turn, result);
  }
  return result;
}

Axes axes_of(const std::array<Wide, 9>& r, const Options& options) {
  switch (options.rotation) {
    case Rotation::euler: return from_euler(r.data(), name(options.order));
    case Rotation::axis_angle: return from_rotation_vector(r.data());
    case Rotation::matrix:
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved:
      return {{{r[0], r[1], r[2]}, {r[3], r[4], r[5]}, {r[6], r[7], r[8]}}};
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz: break;
  }
  return from_quaternion(r[0], r[1], r[2], r[3]);
}

/// Brings the numbers of any form into the arrangement of WideParts::rotation.
void arrange(std::array<Wide, 9>& r, Rotation form, Layout layout) {
  if (form == Rotation::quaternion_wxyz) {
    std::rotate(r.begin(), r.begin() + 1, r.begin() + 4);
  }
  if (form == Rotation::six_d_interleaved) {
    r = {r[0], r[2], r[4], r[1], r[3], r[5]};
  }
  if (component_count(form) == 6) {
    r[6] = r[1] * r[5] - r[2] * r[4];
    r[7] = r[2] * r[3] - r[0] * r[5];
    r[8] = r[0] * r[4] - r[1] * r[3];
  }
  if (form == Rotation::six_d_rows || (form == Rotation::matrix && has_column_vectors(layout))) {
    r = {r[0], r[3], r[6], r[1], r[4], r[7], r[2], r[5], r[8]};
  }
}

/// U^T * Scale * U.
Axes stretch_of(const WideParts& parts) {
  const auto& [x, y, z, w] = parts.scale_orientation;
  const auto& [sx, sy, sz] = parts.scale;
  return product(from_quaternion(x, y, z, -w),
                 product({{{sx, 0, 0}, {0, sy, 0}, {0, 0, sz}}}, from_quaternion(x, y, z, w)));
}

/// By Gram-Schmidt. A row that adds nothing, or only rounding, has a huge shear or none.
WideVector shear_of(Axes rows) {
  WideVector shear{};
  for (std::size_t row = 0; row < 3; ++row) {
    WideVector along{};
    for (std::size_t earlier = 0; earlier < row; ++earlier) {
      along[earlier] =
          std::inner_product(rows[row].begin(), rows[row].end(), rows[earlier].begin(), Wide{0});
      for (std::size_t c = 0; c < 3; ++c) {
        rows[row][c] -= along[earlier] * rows[earlier][c];
      }
    }
    const Wide size = std::max(length(rows[row].data()),
                               length(along.data()) * std::numeric_limits<Wide>::epsilon());
    for (std::size_t c = 0; c < 3 && size != 0; ++c) {
      rows[row][c] /= size;
      if (c < row) {
        shear[row - 1 + c] = along[c] / size;
      }
    }
  }
  return shear;
}

}  // namespace

Wide length(const Wide* numbers) { return std::hypot(numbers[0], numbers[1], numbers[2]); }

WideVector shear_in(const WideMatrix& matrix) {
  Axes rows{};
  for (std::size_t row = 0; row < 3; ++row) {
    std::copy_n(matrix[row].begin(), 3, rows[row].begin());
  }
  return shear_of(rows);
}

template <class T>
WideMatrix widen(const Matrices<T>& matrices, std::size_t index) {
  const Layout layout = matrices.layout();
  WideMatrix m{};
  m[3][3] = 1;
  for (std::size_t row = 0; row < row_count(layout); ++row) {
    for (std::size_t column = 0; column < column_count(layout); ++column) {
      (has_column_vectors(layout) ? m[column][row] : m[row][column]) = matrices(index, row, column);
    }
  }
  return m;
}

template <class T>
WideParts widen(const Parts<T>& parts, std::size_t index, const Options& options, Layout layout) {
  WideParts wide;
  const auto copy = [&](const Components<T>& from, auto& to) {
    for (std::size_t i = 0; i < to.size(); ++i) {
      to[i] = from(index, i);
    }
  };
  copy(parts.translation, wide.translation);
  copy(parts.scale, wide.scale);
  if (options.method == Method::polar) {
    copy(parts.scale_orientation, wide.scale_orientation);
    wide.shear = shear_of(stretch_of(wide));
  } else {
    copy(parts.shear, wide.shear);
  }
  copy(parts.perspective, wide.perspective);
  wide.homogeneous = parts.homogeneous(index, 0);
  const Wide unit = options.degrees && io::has_angles(options.rotation) ? pi / 180 : 1;
  for (std::size_t i = 0; i < component_count(options.rotation); ++i) {
    wide.rotation[i] = parts.rotation(index, i) * unit;
  }
  arrange(wide.rotation, options.rotation, layout);
  return wide;
}

template WideMatrix widen(const Matrices<float>&, std::size_t);
template WideMatrix widen(const Matrices<double>&, std::size_t);
template WideParts widen(const Parts<float>&, std::size_t, const Options&, Layout);
template WideParts widen(const Parts<double>&, std::size_t, const Options&, Layout);

Axes linear_part(const WideMatrix& matrix, const WideParts& parts) {
  Axes rows{};
  for (std::size_t e = 0; e < 9; ++e) {
    rows[e / 3][e % 3] = matrix[e / 3][e % 3] / parts.homogeneous;
  }
  return rows;
}

Axes fit_to_rotation(const WideMatrix& matrix, const WideParts& parts, const Options& options,
                     bool own_scale) {
  const Axes rotation = axes_of(parts.rotation, options);
  Axes stretch = product(linear_part(matrix, parts), inverse(rotation));
  // The polar method's stretch is symmetric, and Thomas's is triangular.
  const bool polar = options.method == Method::polar;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = row + 1; column < 3; ++column) {
      const Wide mean = (stretch[row][column] + stretch[column][row]) / 2;
      stretch[row][column] = polar ? mean : 0;
      stretch[column][row] = polar ? mean : stretch[column][row];
    }
    stretch[row][row] = own_scale && !polar ? parts.scale[row] : stretch[row][row];
  }
  return product(stretch, rotation);
}

WideMatrix rebuild(const WideParts& parts, const Options& options) {
  const auto& [xy, xz, yz] = parts.shear;
  const auto& [sx, sy, sz] = parts.scale;
  const Axes stretch = options.method == Method::polar
                           ? stretch_of(parts)
                           : Axes{{{sx, 0, 0}, {sy * xy, sy, 0}, {sz * xz, sz * yz, sz}}};
  const Axes linear = parts.linear.value_or(product(stretch, axes_of(parts.rotation, options)));
  WideMatrix m{};
  m[3][3] = parts.homogeneous * parts.perspective[3];
  for (std::size_t row = 0; row < 4; ++row) {
    for (std::size_t column = 0; column < 3; ++column) {
      m[row][column] =
          parts.homogeneous * (row < 3 ? linear[row][column] : parts.translation[column]);
      m[row][3] += m[row][column] * parts.perspective[column];
    }
  }
  return m;
}

}  // namespace unmatrix::tools
