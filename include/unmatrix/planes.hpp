// Containers that own structure-of-arrays planes, laid out as the kernels like them best.
#ifndef UNMATRIX_PLANES_HPP
#define UNMATRIX_PLANES_HPP

#include <cstddef>
#include <new>
#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>
#include <vector>

namespace unmatrix {
namespace detail {

inline constexpr std::size_t cache_line = 64;

template <class T>
struct CacheLineAllocator {
  using value_type = T;

  CacheLineAllocator() = default;
  template <class Other>
  CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t size) {
    return static_cast<T*>(::operator new (size * sizeof(T), std::align_val_t{cache_line}));
  }
  void deallocate(T* data, std::size_t /*size*/) {
    ::operator delete (data, std::align_val_t{cache_line});
  }
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace detail

/// A pitch for planes of `count` numbers. It is an odd number of cache lines, because planes that
/// lie a power of two apart compete for the same few places in the cache.
template <class T>
constexpr std::size_t padded_pitch(std::size_t count) {
  constexpr std::size_t line = detail::cache_line / sizeof(T);
  return (((count + line - 1) / line) | 1U) * line;
}

/// The 16 planes of `count` matrices in Layout::row_4x4. They start as zeros.
template <class T>
class MatrixPlanes {
 public:
  explicit MatrixPlanes(std::size_t count) : count_(count), numbers_(16 * pitch()) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t pitch() const { return padded_pitch<T>(count_); }

  /// Number `element` (0 to 15) of matrix `index`.
  [[nodiscard]] T& operator()(std::size_t index, std::size_t element) {
    return numbers_[element * pitch() + index];
  }
  [[nodiscard]] const T& operator()(std::size_t index, std::size_t element) const {
    return numbers_[element * pitch() + index];
  }

  [[nodiscard]] Matrices<T> view() { return Matrices<T>::soa(numbers_.data(), count_, pitch()); }
  [[nodiscard]] Matrices<T> view() const {
    return Matrices<T>::soa(numbers_.data(), count_, pitch());
  }

 private:
  std::size_t count_;
  detail::AlignedVector<T> numbers_;
};

/// Planes for every part of `count` matrices, with room for any form of rotation.
template <class T>
class PartPlanes {
 public:
  explicit PartPlanes(std::size_t count)
      : numbers_(planes * padded_pitch<T>(count)), status_(count) {}

  [[nodiscard]] std::size_t count() const { return status_.size(); }
  [[nodiscard]] std::size_t pitch() const { return padded_pitch<T>(count()); }
  [[nodiscard]] MatrixStatus status(std::size_t index) const { return status_[index]; }

  [[nodiscard]] Parts<T> view() {
    Parts<T> parts = view_of(numbers_.data());
    parts.status = status_.data();
    return parts;
  }

  /// A view for reading. It has no status, for which there is status().
  [[nodiscard]] Parts<T> view() const { return view_of(numbers_.data()); }

 private:
  static constexpr std::size_t planes = 18 + component_count(Rotation::matrix);

  template <class Pointer>
  [[nodiscard]] Parts<T> view_of(Pointer data) const {
    const auto from = [&](std::size_t plane) {
      return Components<T>::soa(data + plane * pitch(), pitch());
    };
    Parts<T> parts;
    parts.translation = from(0);
    parts.scale = from(3);
    parts.shear = from(6);
    parts.perspective = from(9);
    parts.homogeneous = from(13);
    parts.scale_orientation = from(14);
    parts.rotation = from(18);
    return parts;
  }

  detail::AlignedVector<T> numbers_;
  detail::AlignedVector<MatrixStatus> status_;
};

}  // namespace unmatrix

#endif
