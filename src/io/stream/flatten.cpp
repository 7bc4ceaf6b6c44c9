#include "io/stream/flatten.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>

#include "io/stream/linear_rows.hpp"

namespace unmatrix::io {
namespace {

using Row = std::array<double, 3>;
using Rows = std::array<Row, 3>;

/// Of a row's own length.
constexpr double most_move = 0.1;

double dot(const Row& a, const Row& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Row cross(const Row& a, const Row& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Row times(double factor, const Row& a) { return {factor * a[0], factor * a[1], factor * a[2]}; }

Row minus(const Row& a, const Row& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

/// The part of `row` that lies along `axis`.
Row along(const Row& row, const Row& axis) { return times(dot(row, axis) / dot(axis, axis), axis); }

/// Nearly every matrix fails this, which is then all the work for it.
bool may_be_flat(const Row& x, const Row& y, const Row& z) {
  const double volume = dot(z, cross(x, y));
  return volume * volume <= most_move * dot(x, x) * dot(y, y) * dot(z, z);
}

/// a * x + b * y with an error that is small against the sum, however much the two cancel.
double accurate_sum(double a, double x, double b, double y) {
  const double product = b * y;
  return std::fma(a, x, product) + std::fma(b, y, -product);
}

template <class T>
class Flattener {
 public:
  Flattener(const Rows& rows, double noise) : rows_(rows) {
    const auto shorter = [](const Row& a, const Row& b) { return dot(a, a) < dot(b, b); };
    longest_ = *std::max_element(rows.begin(), rows.end(), shorter);
    reach_squared_ = noise * noise * dot(longest_, longest_);
  }

  /// The engine asks of each row whether it depends on those before it. So rows that are parallel
  /// within the noise must become so, or the noise would choose an axis.
  [[nodiscard]] std::optional<Rows> flattened() const {
    const auto& [x, y, z] = rows_;
    if (const Rows line{along(x, longest_), along(y, longest_), along(z, longest_)}; fits(line)) {
      return line;
    }
    if (std::min({dot(x, x), dot(y, y), dot(z, z)}) == 0) {
      return std::nullopt;
    }
    const Row& longer = dot(x, x) < dot(y, y) ? y : x;
    if (const Rows parallel{along(x, longer), along(y, longer), z}; fits(parallel)) {
      return parallel;
    }
    const Rows plane = in_plane();
    return fits(plane) ? std::optional(plane) : std::nullopt;
  }

 private:
  /// False for NaN, too.
  [[nodiscard]] bool fits(const Rows& moved) const {
    for (std::size_t r = 0; r < 3; ++r) {
      const Row move = minus(moved[r], rows_[r]);
      const double own = most_move * most_move * dot(rows_[r], rows_[r]);
      if (!(dot(move, move) <= std::min(reach_squared_, own))) {
        return false;
      }
    }
    return true;
  }

  /// The plane is that of the two rows which span the most, since noise tilts it least.
  [[nodiscard]] Rows in_plane() const {
    Row normal{};
    for (std::size_t r = 0; r < 3; ++r) {
      const Row other = cross(rows_[r], rows_[(r + 1) % 3]);
      normal = dot(other, other) > dot(normal, normal) ? other : normal;
    }
    Rows moved{};
    for (std::size_t r = 0; r < 3; ++r) {
      const Row exact = minus(rows_[r], along(rows_[r], normal));
      std::transform(exact.begin(), exact.end(), moved[r].begin(),
                     [](double number) { return static_cast<T>(number); });
    }
    // Where x and y lean on each other, even their last bits tilt the plane, so z is made of them.
    auto& [x, y, z] = moved;
    const Row across = minus(y, along(y, x));
    const double of_y = dot(minus(z, along(z, x)), across) / dot(across, across);
    const double of_x = dot(minus(z, times(of_y, y)), x) / dot(x, x);
    for (std::size_t c = 0; c < 3; ++c) {
      z[c] = accurate_sum(of_x, x[c], of_y, y[c]);
    }
    return moved;
  }

  const Rows& rows_;
  Row longest_{};
  double reach_squared_ = 0;
};

template <class T>
bool is_affine(const Matrices<T>& matrices, std::size_t i) {
  const Layout layout = matrices.layout();
  const auto is_zero = [&](std::size_t n) {
    return (has_column_vectors(layout) ? matrices(i, 3, n) : matrices(i, n, 3)) == 0;
  };
  return row_count(layout) * column_count(layout) < 16 || (is_zero(0) && is_zero(1) && is_zero(2));
}

/// Into the first matrix of `view`, whose memory must be writable.
template <class T>
void store(const Rows& rows, const Matrices<T>& view) {
  auto* const first = const_cast<char*>(static_cast<const char*>(view.data()));
  for (std::size_t r = 0; r < 3; ++r) {
    for (std::size_t c = 0; c < 3; ++c) {
      const auto number = static_cast<T>(rows[r][c]);
      std::memcpy(first + static_cast<std::ptrdiff_t>(r) * view.row_stride() +
                      static_cast<std::ptrdiff_t>(c) * view.column_stride(),
                  &number, sizeof(T));
    }
  }
}

}  // namespace

template <class T>
bool flatten(const Matrices<T>& matrices, double noise) {
  const Matrices<T> view = linear_rows(matrices);
  bool found = false;
  for (std::size_t i = 0; i < matrices.count(); ++i) {
    const auto row = [&](std::size_t r) {
      return Row{view(i, r, 0), view(i, r, 1), view(i, r, 2)};
    };
    if (!may_be_flat(row(0), row(1), row(2)) || !is_affine(matrices, i)) {
      continue;
    }
    const Rows rows{row(0), row(1), row(2)};
    if (const std::optional<Rows> flat = Flattener<T>(rows, noise).flattened()) {
      if (!matrices.writable()) {
        return true;
      }
      store(*flat, view.slice(i, 1));
      found = true;
    }
  }
  return found;
}

template bool flatten(const Matrices<float>&, double);
template bool flatten(const Matrices<double>&, double);

}  // namespace unmatrix::io
