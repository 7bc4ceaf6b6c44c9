#include "tools/unsheared.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "io/stream/library.hpp"

namespace unmatrix::tools {
namespace {

constexpr std::size_t unsheared_at_once = 4096;

/// The 3x3 of some parts, in nine numbers each.
template <class T>
std::vector<T> linear_of(const Parts<T>& parts, std::size_t count, Layout layout,
                         const Options& options) {
  Parts<T> linear;
  linear.scale = parts.scale;
  linear.scale_orientation = parts.scale_orientation;
  linear.rotation = parts.rotation;
  std::vector<T> numbers(9 * count);
  io::expect_success(compose(linear, Matrices<T>::aos(numbers.data(), count, layout), options));
  return numbers;
}

/// Whether `a` is nearer to `goal` than `b` is, by more than the rounding of polar parts.
template <class T>
bool is_nearer(const T* a, const T* b, const T* goal) {
  T size = 0;
  T miss_of_a = 0;
  T miss_of_b = 0;
  for (std::size_t n = 0; n < 9; ++n) {
    size = std::max(size, std::abs(goal[n]));
    miss_of_a = std::max(miss_of_a, std::abs(a[n] - goal[n]));
    miss_of_b = std::max(miss_of_b, std::abs(b[n] - goal[n]));
  }
  return miss_of_a + 64 * std::numeric_limits<T>::epsilon() * size < miss_of_b;
}

template <class T>
void unshear_block(const Parts<T>& parts, const Matrices<T>& matrices, const Options& options) {
  Parts<T> given = parts;
  given.scale_orientation = {};
  io::expect_success(compose(given, matrices, options));
  if (parts.scale.empty()) {
    return;
  }
  const std::size_t count = matrices.count();
  // Rotation::matrix is for the vectors of the matrices.
  const Layout layout =
      has_column_vectors(matrices.layout()) ? Layout::column_3x3 : Layout::row_3x3;
  const std::vector<T> whole = linear_of(parts, count, layout, options);
  std::vector<T> scales(3 * count);
  std::vector<T> rotations(4 * count);
  Parts<T> found;
  Parts<T> anew = given;
  anew.scale = found.scale = Components<T>::aos(scales.data(), 3 * sizeof(T));
  anew.rotation = found.rotation = Components<T>::aos(rotations.data(), 4 * sizeof(T));
  Options alone = options;
  alone.rotation = Rotation::quaternion;
  alone.mirror = Mirror::all;
  io::expect_success(decompose(Matrices<T>::aos(whole.data(), count, layout), found, alone));

  const std::vector<T> of_given = linear_of(given, count, layout, options);
  const std::vector<T> of_anew = linear_of(anew, count, layout, alone);
  for (std::size_t first = 0, end = 0; first < count; first = ++end) {
    while (end < count && is_nearer(&of_anew[9 * end], &of_given[9 * end], &whole[9 * end])) {
      ++end;
    }
    if (end > first) {
      io::expect_success(compose(anew.slice(first), matrices.slice(first, end - first), alone));
    }
  }
}

}  // namespace

template <class T>
void compose_unsheared(const Parts<T>& parts, const Matrices<T>& matrices, const Options& options) {
  for (std::size_t first = 0; first < matrices.count(); first += unsheared_at_once) {
    unshear_block(parts.slice(first),
                  matrices.slice(first, std::min(unsheared_at_once, matrices.count() - first)),
                  options);
  }
}

template void compose_unsheared(const Parts<float>&, const Matrices<float>&, const Options&);
template void compose_unsheared(const Parts<double>&, const Matrices<double>&, const Options&);

}  // namespace unmatrix::tools
