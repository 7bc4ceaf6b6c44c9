// Finds the misuses of a call before anything is written.
#ifndef UNMATRIX_ENGINE_CALLS_CHECKS_HPP
#define UNMATRIX_ENGINE_CALLS_CHECKS_HPP

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <limits>
#include <unmatrix/unmatrix.hpp>

#include "engine/calls/dispatch.hpp"
#include "engine/common/kernel_table.hpp"

namespace unmatrix::detail {

template <class Enum>
bool at_most(Enum value, Enum last) {
  return static_cast<unsigned>(value) <= static_cast<unsigned>(last);
}

inline bool in_range(const RotationFormat& format) {
  return at_most(format.form, Rotation::six_d_interleaved) &&
         at_most(format.order, EulerOrder::ZYZ);
}

inline bool in_range(const Options& options) {
  return in_range(RotationFormat{options.rotation, options.order}) &&
         at_most(options.backend, Backend::plain) && at_most(options.method, Method::polar) &&
         at_most(options.mirror, Mirror::nearest) && options.shear_tolerance >= 0 &&
         options.threads >= 0 && options.noise >= 0 &&
         options.noise <= std::numeric_limits<double>::max();
}

inline Error first_error(std::initializer_list<Error> errors) {
  const Error* found =
      std::find_if(errors.begin(), errors.end(), [](Error error) { return error != Error::none; });
  return found == errors.end() ? Error::none : *found;
}

struct Checked {
  /// Null where the call is over: it has failed, or has nothing to do.
  const KernelSet* kernels;
  Error error;
};

/// What every call checks: its options, and that its items have an address if there are any.
template <class T>
Checked check_call(std::size_t count, bool has_address, const Options& options) {
  if (!in_range(options)) {
    return {nullptr, Error::invalid_option};
  }
  const Kernels* kernels = find_kernels(options.backend, options.reproducible);
  if (kernels == nullptr) {
    return {nullptr, Error::backend_unavailable};
  }
  if (count == 0 || !has_address) {
    return {nullptr, count == 0 ? Error::none : Error::null_pointer};
  }
  return {std::is_same_v<T, float> ? &kernels->for_float : &kernels->for_double, Error::none};
}

/// The same for a call whose matrices give it its count.
template <class T>
Checked check_call(const Matrices<T>& matrices, const Options& options) {
  return at_most(matrices.layout(), Layout::column_3x3)
             ? check_call<T>(matrices.count(), matrices.data() != nullptr, options)
             : Checked{nullptr, Error::invalid_option};
}

/// Further matrices of a call, which must be as many as the first.
template <class T>
Error check_second(const Matrices<T>& matrices, std::size_t count) {
  return matrices.count() == count ? check_call(matrices, {}).error : Error::wrong_count;
}

inline Error check_frames(std::size_t count, std::size_t tracks) {
  return tracks != 0 && count % tracks == 0 ? Error::none : Error::wrong_count;
}

/// One dimension of a view.
struct Dimension {
  std::size_t size;
  std::size_t step;

  Dimension(std::size_t items, std::ptrdiff_t stride)
      : size(items), step(static_cast<std::size_t>(std::abs(stride))) {}

  /// The bytes that this dimension covers when each of its items covers `item`.
  [[nodiscard]] std::size_t span(std::size_t item) const { return (size - 1) * step + item; }
  [[nodiscard]] bool separates(std::size_t item) const { return size == 1 || step >= item; }
};

/// Whether items of `item` bytes stay apart, with one dimension nested inside the other.
inline bool apart(Dimension a, Dimension b, std::size_t item) {
  return (a.separates(item) && b.separates(a.span(item))) ||
         (b.separates(item) && a.separates(b.span(item)));
}

inline bool apart(Dimension a, Dimension b, Dimension c, std::size_t item) {
  return (a.separates(item) && apart(b, c, a.span(item))) ||
         (b.separates(item) && apart(a, c, b.span(item))) ||
         (c.separates(item) && apart(a, b, c.span(item)));
}

template <class T>
Error check_output(const Components<T>& part, std::size_t count, std::size_t components) {
  if (part.empty()) {
    return Error::none;
  }
  if (!part.writable()) {
    return Error::read_only;
  }
  return apart({count, part.stride()}, {components, part.component_stride()}, sizeof(T))
             ? Error::none
             : Error::overlapping_output;
}

template <class T>
Error check_output(const Parts<T>& parts, std::size_t count, const Options& options) {
  Error error = Error::none;
  const auto fails = [&](const Components<T>& part, std::size_t components) {
    error = check_output(part, count, components);
    return error != Error::none;
  };
  const bool failed = fails(parts.translation, 3) || fails(parts.scale, 3) ||
                      (options.method == Method::polar ? fails(parts.scale_orientation, 4)
                                                       : fails(parts.shear, 3)) ||
                      fails(parts.rotation, component_count(options.rotation)) ||
                      fails(parts.perspective, 4) || fails(parts.homogeneous, 1);
  return failed ? error : Error::none;
}

template <class T>
Error check_output(const Matrices<T>& matrices) {
  if (!matrices.writable()) {
    return Error::read_only;
  }
  return apart({matrices.count(), matrices.stride()},
               {row_count(matrices.layout()), matrices.row_stride()},
               {column_count(matrices.layout()), matrices.column_stride()}, sizeof(T))
             ? Error::none
             : Error::overlapping_output;
}

}  // namespace unmatrix::detail

#endif
