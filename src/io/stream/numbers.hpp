// A run of numbers whose precision is chosen at run time.
#ifndef UNMATRIX_IO_STREAM_NUMBERS_HPP
#define UNMATRIX_IO_STREAM_NUMBERS_HPP

#include <array>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <vector>

namespace unmatrix::io {

// MSVC does not say, and has only little-endian targets.
#if defined(__BYTE_ORDER__)
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "files are written in the host's order");
#endif

enum class Precision { f32, f64 };

inline constexpr std::array all_precisions{Precision::f32, Precision::f64};

constexpr const char* name(Precision precision) {
  return precision == Precision::f32 ? "f32" : "f64";
}

constexpr std::size_t size_of(Precision precision) {
  return precision == Precision::f32 ? sizeof(float) : sizeof(double);
}

/// Calls `work` with a zero of the type that `precision` stands for.
template <class Work>
auto with_type(Precision precision, const Work& work) {
  return precision == Precision::f32 ? work(0.0F) : work(0.0);
}

/// Keeps its memory from block to block.
class Numbers {
 public:
  void resize(Precision precision, std::size_t size) {
    precision_ = precision;
    with_type(precision, [&](auto zero) { as<decltype(zero)>().resize(size); });
  }

  /// Rounds or widens every number. One that is too large for a float becomes infinite.
  void convert(Precision precision) {
    if (precision == precision_) {
      return;
    }
    if (precision == Precision::f32) {
      floats_.assign(doubles_.begin(), doubles_.end());
    } else {
      doubles_.assign(floats_.begin(), floats_.end());
    }
    precision_ = precision;
  }

  [[nodiscard]] Precision precision() const { return precision_; }

  /// T must be the type of precision().
  template <class T>
  [[nodiscard]] std::vector<T>& as() {
    return select<T>(*this);
  }
  template <class T>
  [[nodiscard]] const std::vector<T>& as() const {
    return select<T>(*this);
  }

  [[nodiscard]] double operator[](std::size_t index) const {
    return precision_ == Precision::f32 ? floats_[index] : doubles_[index];
  }

  /// One of the items of `size` numbers each.
  template <std::size_t size>
  [[nodiscard]] std::array<double, size> item(std::size_t index) const {
    std::array<double, size> result{};
    for (std::size_t i = 0; i < size; ++i) {
      result[i] = (*this)[size * index + i];
    }
    return result;
  }

  [[nodiscard]] std::string_view bytes() const {
    return precision_ == Precision::f32 ? bytes_of(floats_) : bytes_of(doubles_);
  }

  template <class T>
  static std::string_view bytes_of(const std::vector<T>& items) {
    return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
  }

 private:
  template <class T, class Self>
  static auto& select(Self& self) {
    if constexpr (std::is_same_v<T, float>) {
      return self.floats_;
    } else {
      return self.doubles_;
    }
  }

  Precision precision_ = Precision::f64;
  std::vector<float> floats_;
  std::vector<double> doubles_;
};

}  // namespace unmatrix::io

#endif
