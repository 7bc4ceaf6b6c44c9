// Views of the caller's memory. They own nothing and need no alignment.
#ifndef UNMATRIX_VIEWS_HPP
#define UNMATRIX_VIEWS_HPP

#include <cstddef>
#include <cstring>
#include <type_traits>
#include <unmatrix/status.hpp>

namespace unmatrix {

/// How one matrix is stored, counting its numbers row after row. `row` and `column` say whether
/// points are row vectors or column vectors. What a shape leaves out is that of the identity.
enum class Layout {
  /// The translation is numbers 12, 13 and 14: glTF, OpenGL, GLM, Unity, DirectX, Maya, USD.
  row_4x4 = 0,
  /// The translation is numbers 3, 7 and 11: NumPy, robotics, COLLADA.
  column_4x4,
  /// Four rows of three. The translation is numbers 9, 10 and 11.
  row_4x3,
  /// Three rows of four. The translation is numbers 3, 7 and 11.
  column_3x4,
  row_3x3,
  column_3x3,
};

constexpr bool has_column_vectors(Layout layout) {
  return layout == Layout::column_4x4 || layout == Layout::column_3x4 ||
         layout == Layout::column_3x3;
}

constexpr std::size_t row_count(Layout layout) {
  return layout == Layout::row_4x4 || layout == Layout::column_4x4 || layout == Layout::row_4x3 ? 4
                                                                                                : 3;
}

constexpr std::size_t column_count(Layout layout) {
  return layout == Layout::row_4x4 || layout == Layout::column_4x4 || layout == Layout::column_3x4
             ? 4
             : 3;
}

namespace detail {

/// A `T*` or a `const T*` that remembers which it was, so that one view type serves as both the
/// input and the output of a call. Private: pass a plain pointer wherever one is asked for.
template <class T>
class Address {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "unmatrix works in float or double");

 public:
  constexpr Address() = default;
  constexpr Address(std::nullptr_t /*null*/) {}
  constexpr Address(const T* data) : data_(data) {}
  constexpr Address(T* data) : data_(data), writable_(true) {}

  [[nodiscard]] constexpr const void* data() const { return data_; }
  [[nodiscard]] constexpr bool writable() const { return writable_; }

  /// The address `steps` strides further on. Null stays null.
  [[nodiscard]] Address advanced(std::size_t steps, std::ptrdiff_t stride) const {
    Address result = *this;
    if (data_ != nullptr) {
      result.data_ = static_cast<const char*>(data_) + static_cast<std::ptrdiff_t>(steps) * stride;
    }
    return result;
  }

  [[nodiscard]] T read() const {
    T value{};
    std::memcpy(&value, data_, sizeof(T));
    return value;
  }

 private:
  const void* data_ = nullptr;
  bool writable_ = false;
};

template <class T>
constexpr std::ptrdiff_t bytes(std::size_t numbers) {
  return static_cast<std::ptrdiff_t>(numbers * sizeof(T));
}

}  // namespace detail

/// A batch of matrices. A view made from a pointer to const can only be read.
template <class T>
class Matrices {
 public:
  constexpr Matrices() = default;

  /// Planes: number e of matrix i is `data[e * pitch + i]`.
  static constexpr Matrices soa(detail::Address<T> data, std::size_t count, std::size_t pitch,
                                Layout layout = Layout::row_4x4) {
    return strided(data, count, detail::bytes<T>(1), detail::bytes<T>(pitch * column_count(layout)),
                   detail::bytes<T>(pitch), layout);
  }

  /// Packed matrices, one straight after another.
  static constexpr Matrices aos(detail::Address<T> data, std::size_t count,
                                Layout layout = Layout::row_4x4) {
    return aos(data, count, row_count(layout) * column_count(layout) * sizeof(T), layout);
  }

  /// Packed matrices inside structs that lie `stride` bytes apart.
  static constexpr Matrices aos(detail::Address<T> data, std::size_t count, std::size_t stride,
                                Layout layout = Layout::row_4x4) {
    return strided(data, count, static_cast<std::ptrdiff_t>(stride),
                   detail::bytes<T>(column_count(layout)), detail::bytes<T>(1), layout);
  }

  /// Any array of shape (count, rows, columns), with its three strides in bytes as NumPy has them.
  /// Strides may be negative, and in a view that is only read, zero.
  static constexpr Matrices strided(detail::Address<T> data, std::size_t count,
                                    std::ptrdiff_t stride, std::ptrdiff_t row_stride,
                                    std::ptrdiff_t column_stride, Layout layout = Layout::row_4x4) {
    Matrices view;
    view.data_ = data;
    view.count_ = count;
    view.stride_ = stride;
    view.row_stride_ = row_stride;
    view.column_stride_ = column_stride;
    view.layout_ = layout;
    return view;
  }

  /// The `count` matrices from `first` on, which must lie within this view.
  [[nodiscard]] Matrices slice(std::size_t first, std::size_t count) const {
    return strided(data_.advanced(first, stride_), count, stride_, row_stride_, column_stride_,
                   layout_);
  }

  /// One number of matrix `index`, by its row and column as stored.
  [[nodiscard]] T operator()(std::size_t index, std::size_t row, std::size_t column) const {
    return data_.advanced(index, stride_)
        .advanced(row, row_stride_)
        .advanced(column, column_stride_)
        .read();
  }

  [[nodiscard]] constexpr const void* data() const { return data_.data(); }
  [[nodiscard]] constexpr bool writable() const { return data_.writable(); }
  [[nodiscard]] constexpr std::size_t count() const { return count_; }
  [[nodiscard]] constexpr std::ptrdiff_t stride() const { return stride_; }
  [[nodiscard]] constexpr std::ptrdiff_t row_stride() const { return row_stride_; }
  [[nodiscard]] constexpr std::ptrdiff_t column_stride() const { return column_stride_; }
  [[nodiscard]] constexpr Layout layout() const { return layout_; }

 private:
  detail::Address<T> data_;
  std::size_t count_ = 0;
  std::ptrdiff_t stride_ = 0;
  std::ptrdiff_t row_stride_ = 0;
  std::ptrdiff_t column_stride_ = 0;
  Layout layout_ = Layout::row_4x4;
};

/// One part, such as the scale, of every matrix in a batch. The matrices of a call give the count.
/// A view made from a pointer to const can only be read, and one made from null is empty.
template <class T>
class Components {
 public:
  constexpr Components() = default;

  /// Planes: component c of item i is `data[c * pitch + i]`.
  static constexpr Components soa(detail::Address<T> data, std::size_t pitch) {
    return strided(data, detail::bytes<T>(1), detail::bytes<T>(pitch));
  }

  /// Packed components inside structs that lie `stride` bytes apart.
  static constexpr Components aos(detail::Address<T> data, std::size_t stride) {
    return strided(data, static_cast<std::ptrdiff_t>(stride), detail::bytes<T>(1));
  }

  /// Any array of shape (count, components), with its two strides in bytes as NumPy has them.
  /// Strides may be negative, and in a view that is only read, zero.
  static constexpr Components strided(detail::Address<T> data, std::ptrdiff_t stride,
                                      std::ptrdiff_t component_stride) {
    Components view;
    view.data_ = data;
    view.stride_ = stride;
    view.component_stride_ = component_stride;
    return view;
  }

  /// The items from `first` on.
  [[nodiscard]] Components slice(std::size_t first) const {
    return strided(data_.advanced(first, stride_), stride_, component_stride_);
  }

  /// One component of item `index`.
  [[nodiscard]] T operator()(std::size_t index, std::size_t component) const {
    return data_.advanced(index, stride_).advanced(component, component_stride_).read();
  }

  [[nodiscard]] constexpr bool empty() const { return data_.data() == nullptr; }
  [[nodiscard]] constexpr const void* data() const { return data_.data(); }
  [[nodiscard]] constexpr bool writable() const { return data_.writable(); }
  [[nodiscard]] constexpr std::ptrdiff_t stride() const { return stride_; }
  [[nodiscard]] constexpr std::ptrdiff_t component_stride() const { return component_stride_; }

 private:
  detail::Address<T> data_;
  std::ptrdiff_t stride_ = 0;
  std::ptrdiff_t component_stride_ = 0;
};

/// Where the parts of a batch are. decompose() skips an empty part, and compose() takes it to be
/// that of the identity. Set the members by name: later releases add more.
template <class T>
struct Parts {
  /// x, y, z.
  Components<T> translation;
  /// x, y, z.
  Components<T> scale;
  /// xy, xz, yz. Only Method::thomas reads or writes it.
  Components<T> shear;
  /// component_count(Options::rotation) numbers.
  Components<T> rotation;
  /// x, y, z, w.
  Components<T> perspective;
  /// One number: the factor that the whole matrix was divided by.
  Components<T> homogeneous;
  /// One byte for each matrix, packed. compose() does not read it.
  MatrixStatus* status = nullptr;
  /// A quaternion, x, y, z, w, which takes the place of the shear with Method::polar.
  Components<T> scale_orientation;

  /// The parts of the matrices from `first` on.
  [[nodiscard]] Parts slice(std::size_t first) const {
    Parts rest;
    rest.translation = translation.slice(first);
    rest.scale = scale.slice(first);
    rest.shear = shear.slice(first);
    rest.rotation = rotation.slice(first);
    rest.perspective = perspective.slice(first);
    rest.homogeneous = homogeneous.slice(first);
    rest.status = status == nullptr ? nullptr : status + first;
    rest.scale_orientation = scale_orientation.slice(first);
    return rest;
  }
};

}  // namespace unmatrix

#endif
