// Finds the parents that have no inverse although rounding has left them just short of singular.
//
// All world matrices under a flattened joint lie in its plane, but for the rounding of the products
// that made them. That is a share of their longest row, so a short row may point anywhere. Such a
// matrix cannot be told from a regular one of very uneven scale, except by its ancestors.
#ifndef UNMATRIX_ENGINE_CALLS_FLATNESS_HPP
#define UNMATRIX_ENGINE_CALLS_FLATNESS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <unmatrix/hierarchy.hpp>

namespace unmatrix::detail {

template <class T>
class FlatParents {
 public:
  FlatParents(const Hierarchy& hierarchy, const Matrices<T>& world, double noise)
      : hierarchy_(hierarchy),
        world_(as_rows(world)),
        flat_height_(std::min(flat_epsilons * epsilon + noise, most_height)),
        thin_height_(std::min(std::sqrt(flat_height_), most_height)) {}

  /// Whether the parent of `joint` is one. The joint and its ancestors must still be world.
  [[nodiscard]] bool is_under_one(std::size_t frame, std::size_t joint) const {
    const std::size_t first = frame * hierarchy_.joints();
    const std::int32_t parent = hierarchy_.parent(joint);
    if (parent < 0 || is_surely_thick(first + static_cast<std::size_t>(parent))) {
      return false;
    }
    for (std::int32_t up = parent; up >= 0; up = hierarchy_.parent(static_cast<std::size_t>(up))) {
      const Rows rows = rows_of(first + static_cast<std::size_t>(up));
      if (!is_thin(rows)) {
        return false;
      }
      if (is_flat(rows)) {
        return up == parent || is_thin(rows_of(first + joint));
      }
    }
    return false;
  }

 private:
  using Row = std::array<double, 3>;
  using Rows = std::array<Row, 3>;

  static constexpr double epsilon = std::numeric_limits<T>::epsilon();
  /// What a product or two leave of a height of 0.
  static constexpr double flat_epsilons = 8;
  static constexpr double most_height = 0.01;

  static Matrices<T> as_rows(const Matrices<T>& m) {
    const bool columns = has_column_vectors(m.layout());
    return Matrices<T>::strided(static_cast<const T*>(m.data()), m.count(), m.stride(),
                                columns ? m.column_stride() : m.row_stride(),
                                columns ? m.row_stride() : m.column_stride(), Layout::row_3x3);
  }

  static double dot(const Row& a, const Row& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

  static double largest(const Row& row) {
    return std::max({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])});
  }

  static Row divided(const Row& row, double size) {
    return size == 0 ? row : Row{row[0] / size, row[1] / size, row[2] / size};
  }

  /// Gram-Schmidt with the longest row first, which leaves about the least singular value.
  static bool is_within(double height, Rows rows) {
    for (std::size_t done = 0; done < 3; ++done) {
      for (std::size_t r = done + 1; r < 3; ++r) {
        if (dot(rows[r], rows[r]) > dot(rows[done], rows[done])) {
          std::swap(rows[r], rows[done]);
        }
      }
      const Row& pivot = rows[done];
      const double squared = dot(pivot, pivot);
      if (squared <= height * height) {
        return true;
      }
      for (std::size_t r = done + 1; r < 3; ++r) {
        const double along = dot(rows[r], pivot) / squared;
        for (std::size_t c = 0; c < 3; ++c) {
          rows[r][c] -= along * pivot[c];
        }
      }
    }
    return false;
  }

  [[nodiscard]] Rows rows_of(std::size_t index) const {
    const auto row = [&](std::size_t r) {
      return Row{world_(index, r, 0), world_(index, r, 1), world_(index, r, 2)};
    };
    return {row(0), row(1), row(2)};
  }

  /// A quick test, which nearly every matrix passes.
  [[nodiscard]] bool is_surely_thick(std::size_t index) const {
    const auto [x, y, z] = rows_of(index);
    const double volume =
        dot(z, {x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]});
    const double squares = dot(x, x) + dot(y, y) + dot(z, z);
    return volume * volume > thin_height_ * thin_height_ * squares * squares * squares;
  }

  /// Nearly flat against its longest row.
  [[nodiscard]] bool is_thin(const Rows& rows) const {
    const auto& [x, y, z] = rows;
    const double size = std::max({largest(x), largest(y), largest(z)});
    return is_within(thin_height_, {divided(x, size), divided(y, size), divided(z, size)});
  }

  /// Flat whatever the scale of each row.
  [[nodiscard]] bool is_flat(const Rows& rows) const {
    const auto& [x, y, z] = rows;
    return is_within(flat_height_,
                     {divided(x, largest(x)), divided(y, largest(y)), divided(z, largest(z))});
  }

  const Hierarchy& hierarchy_;
  Matrices<T> world_;
  double flat_height_;
  double thin_height_;
};

}  // namespace unmatrix::detail

#endif
