// Interpolation as CSS Transforms 2 has it: decompose both ends, blend the parts, compose.
#include <cmath>
#include <unmatrix/unmatrix.hpp>

#include "engine/calls/checks.hpp"
#include "engine/calls/describe.hpp"
#include "engine/calls/threads.hpp"
#include "engine/common/jobs.hpp"
#include "engine/common/kernel_table.hpp"
#include "engine/common/thresholds.hpp"

namespace unmatrix {
namespace detail {
namespace {

// Few enough that the parts of both ends fit on the stack, and in the first cache.
constexpr std::size_t pairs_at_once = 64;

/// The parts of one end, in the planes that a BlendJob expects.
template <class T>
struct EndParts {
  alignas(cache_line) std::array<T, BlendJob::planes * pairs_at_once> numbers{};
  std::array<Status, pairs_at_once> status{};

  Parts<T> parts() {
    const auto from = [this](std::size_t plane) {
      return Components<T>::soa(&numbers[plane * pairs_at_once], pairs_at_once);
    };
    Parts<T> view;
    view.translation = from(BlendJob::translation);
    view.scale = from(BlendJob::scale);
    view.shear = from(BlendJob::shear);
    view.perspective = from(BlendJob::perspective);
    view.homogeneous = from(BlendJob::homogeneous);
    view.rotation = from(BlendJob::quaternion);
    view.status = status.data();
    return view;
  }

  T& number(std::size_t plane, std::size_t i) { return numbers[plane * pairs_at_once + i]; }

  /// Of the four sets of signs that the mirror `i` can have, gives it the one whose rotation is
  /// nearest to that of `other`. Making two of its three negative scales positive is a half turn
  /// about the third axis. A tie goes to all three, and then to x, y and z.
  void turn_towards(EndParts& other, std::size_t i) {
    const auto q = [&](std::size_t c) -> T& { return number(BlendJob::quaternion + c, i); };
    const auto [x, y, z, w] = std::array<T, 4>{q(0), q(1), q(2), q(3)};
    const std::array<std::array<T, 4>, 4> turned{
        {{x, y, z, w}, {w, z, -y, -x}, {-z, w, x, -y}, {y, -x, w, -z}}};
    std::size_t best = 0;
    T nearest = -1;
    for (std::size_t n = 0; n < turned.size(); ++n) {
      T cosine = 0;
      for (std::size_t c = 0; c < 4; ++c) {
        cosine += turned[n][c] * other.number(BlendJob::quaternion + c, i);
      }
      if (std::abs(cosine) > nearest + static_cast<T>(tie_width<T>)) {
        best = n;
        nearest = std::abs(cosine);
      }
    }
    for (std::size_t axis = 0; best > 0 && axis < 3; ++axis) {
      // The shear between two axes changes sign where just one of them does: xy goes with z.
      if (axis != best - 1) {
        number(BlendJob::scale + axis, i) *= -1;
        number(BlendJob::shear + 2 - axis, i) *= -1;
      }
    }
    for (std::size_t c = 0; c < 4; ++c) {
      q(c) = turned[best][c];
    }
  }
};

/// Two mirrors keep the same signs, so that no scale passes through zero between them.
template <class T>
void take_nearest_mirrors(EndParts<T>& a, EndParts<T>& b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const bool first = has(a.status[i], Status::mirrored);
    if (first != has(b.status[i], Status::mirrored)) {
      (first ? a : b).turn_towards(first ? b : a, i);
    }
  }
}

template <class T>
struct Interpolation {
  const KernelSet& kernels;
  const Matrices<T>& from;
  const Matrices<T>& to;
  const Components<T>& at;
  const Matrices<T>& out;
  Status* status;
  const Options& options;

  void operator()(std::size_t first, std::size_t total) const {
    EndParts<T> a;
    EndParts<T> b;
    std::array<T, pairs_at_once> fractions{};
    const bool nearest = options.mirror == Mirror::nearest;
    Options alone = options;
    alone.mirror = nearest ? Mirror::all : options.mirror;
    const BlendJob blend{bytes_of(a.numbers.data()), bytes_of(b.numbers.data()),
                         bytes<T>(pairs_at_once), bytes_of(fractions.data())};
    for (const std::size_t last = first + total; first < last; first += pairs_at_once) {
      const std::size_t count = std::min(pairs_at_once, last - first);
      kernels.decompose(job_of(from.slice(first, count), a.parts(), alone), 0, count);
      kernels.decompose(job_of(to.slice(first, count), b.parts(), alone), 0, count);
      if (nearest) {
        take_nearest_mirrors(a, b, count);
      }
      for (std::size_t i = 0; i < count; ++i) {
        fractions[i] = at(first + i, 0);
      }
      kernels.blend(blend, count);
      kernels.compose(job_of(out.slice(first, count), a.parts(), options), 0, count);
      for (std::size_t i = 0; i < count && status != nullptr; ++i) {
        const Status both = a.status[i] | b.status[i];
        status[first + i] = has(both, Status::invalid) ? Status::invalid : both;
      }
    }
  }
};

template <class T>
Error blend_all(const Matrices<T>& from, const Matrices<T>& to, const Components<T>& at,
                const Matrices<T>& out, Status* status, Options options) {
  const Checked checked = check_call(from, options);
  const Error error = first_error(
      {checked.error, options.method == Method::thomas ? Error::none : Error::invalid_option,
       check_second(to, from.count()), check_second(out, from.count())});
  if (error != Error::none || checked.kernels == nullptr) {
    return error;
  }
  const Error late = at.empty() ? Error::null_pointer : check_output(out);
  if (late == Error::none) {
    options.rotation = Rotation::quaternion;
    run(Interpolation<T>{*checked.kernels, from, to, at, out, status, options}, from.count(),
        options);
  }
  return late;
}

}  // namespace
}  // namespace detail

Error interpolate(const Matrices<float>& from, const Matrices<float>& to,
                  const Components<float>& at, const Matrices<float>& out, Status* status,
                  const Options& options) {
  return detail::blend_all(from, to, at, out, status, options);
}

Error interpolate(const Matrices<double>& from, const Matrices<double>& to,
                  const Components<double>& at, const Matrices<double>& out, Status* status,
                  const Options& options) {
  return detail::blend_all(from, to, at, out, status, options);
}

}  // namespace unmatrix
