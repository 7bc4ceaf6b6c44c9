#include "io/scene/curve.hpp"

#include <algorithm>
#include <cmath>

#include "io/scene/cubic.hpp"
#include "io/scene/keys.hpp"
#include "io/scene/transform.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::io {
namespace {

void blend_parts(const double* a, const double* b, double s, double* out) {
  const auto view = [](auto* m) { return Matrices<double>::aos(m, 1, Layout::column_4x4); };
  const Matrix from = with_affine_corner(a);
  const Matrix to = with_affine_corner(b);
  if (interpolate(view(from.data()), view(to.data()), Components<double>::aos(&s, 0), view(out),
                  nullptr, blending_options()) != Error::none) {
    std::fill_n(out, 16, std::nan(""));
  }
}

/// Value `i` between `key` and the next one, by COLLADA's tangents.
double by_tangents(const Curve& curve, std::size_t key, std::size_t i, double time, bool hermite) {
  const std::size_t from = key * curve.width + i;
  const std::size_t to = from + curve.width;
  const auto cubic = [hermite](double start, double out, double in, double end) {
    return hermite ? Cubic{start, start + out / 3, end - in / 3, end} : Cubic{start, out, in, end};
  };
  const std::vector<double>& values = *curve.values;
  const std::vector<double>& in = *curve.in_tangents;
  const std::vector<double>& out = *curve.out_tangents;
  const double start = (*curve.times)[key];
  const double end = (*curve.times)[key + 1];
  if (in.size() == values.size()) {
    return at(cubic(values[from], out[from], in[to], values[to]), (time - start) / (end - start));
  }
  return at(cubic(values[from], out[2 * from + 1], in[2 * to + 1], values[to]),
            parameter_at(cubic(start, out[2 * from], in[2 * to], end), time));
}

/// Number `i` of `width` in the keys from the one before `key` to the second after it. A neighbour
/// that is not of the same spline is the mirror image of the one on the other side.
std::array<double, 4> neighbours(const Curve& curve, std::size_t key,
                                 const std::vector<double>& numbers, std::size_t width,
                                 std::size_t i) {
  const Blend blend = curve.blend_at(key);
  const double from = numbers[key * width + i];
  const double to = numbers[(key + 1) * width + i];
  const bool joins_last = key > 0 && curve.blend_at(key - 1) == blend;
  const bool joins_next = key + 2 < curve.times->size() && curve.blend_at(key + 1) == blend;
  return {joins_last ? numbers[(key - 1) * width + i] : 2 * from - to, from, to,
          joins_next ? numbers[(key + 2) * width + i] : 2 * to - from};
}

/// Each key is a point of time and value, so time is a cubic too.
void by_cardinal(const Curve& curve, std::size_t key, double time, double* out) {
  const std::array<double, 4> times = neighbours(curve, key, *curve.times, 1, 0);
  // A tangent is half of the way between its neighbours, and a control point a third of that. One
  // that reached past the other key would turn time back.
  const double length = times[2] - times[1];
  const double leaving = std::min(1.0 / 6, length / (times[2] - times[0]));
  const double arriving = std::min(1.0 / 6, length / (times[3] - times[1]));
  const auto cubic = [&](const std::array<double, 4>& p) {
    return Cubic{p[1], p[1] + leaving * (p[2] - p[0]), p[2] - arriving * (p[3] - p[1]), p[2]};
  };
  const double s = parameter_at(cubic(times), time);
  for (std::size_t i = 0; i < curve.width; ++i) {
    out[i] = at(cubic(neighbours(curve, key, *curve.values, curve.width, i)), s);
  }
}

void by_bspline(const Curve& curve, std::size_t key, double time, double* out) {
  const auto cubic = [&](const std::vector<double>& numbers, std::size_t width, std::size_t i) {
    const std::array<double, 4> p = neighbours(curve, key, numbers, width, i);
    const double step = p[2] - p[1];
    return Cubic{p[1] + (step - (p[1] - p[0])) / 6, p[1] + step / 3, p[2] - step / 3,
                 p[2] + (p[3] - p[2] - step) / 6};
  };
  // Between uneven keys the pieces do not meet at the keys' times.
  const Cubic own = cubic(*curve.times, 1, 0);
  if (time < own.front() && key > 0 && curve.blend_at(key - 1) == Blend::bspline) {
    --key;
  } else if (time > own.back() && key + 2 < curve.times->size() &&
             curve.blend_at(key + 1) == Blend::bspline) {
    ++key;
  }
  const double s = parameter_at(cubic(*curve.times, 1, 0), time);
  for (std::size_t i = 0; i < curve.width; ++i) {
    out[i] = at(cubic(*curve.values, curve.width, i), s);
  }
}

/// Outside its keys it stands still.
void sample_keys(const Curve& curve, double time, double* out) {
  const std::vector<double>& times = *curve.times;
  const std::size_t width = curve.width;
  const auto [key, s] = place_among(times, time);
  const Blend blend = curve.blend_at(key);
  if (blend == Blend::bspline && time > times.front() && key + 1 < times.size()) {
    return by_bspline(curve, key, time, out);
  }
  const std::size_t stride = blend == Blend::spline ? 3 * width : width;
  const double* a = &(*curve.values)[key * stride + (blend == Blend::spline ? width : 0)];
  if (s == 0 || blend == Blend::step) {
    std::copy_n(a, width, out);
    return;
  }
  const double* b = a + stride;
  const double span = times[key + 1] - times[key];
  if (blend == Blend::linear || blend == Blend::arc) {
    return blend_keys(blend, a, b, width, s, out);
  }
  if (blend == Blend::cardinal) {
    return by_cardinal(curve, key, time, out);
  }
  if (blend == Blend::parts) {
    return std::equal(a, b, b) ? void(std::copy_n(a, width, out)) : blend_parts(a, b, s, out);
  }
  for (std::size_t i = 0; i < width; ++i) {
    if (blend == Blend::spline) {
      out[i] =
          at({a[i], a[i] + span * a[width + i] / 3, b[i] - span * (b - width)[i] / 3, b[i]}, s);
    } else {
      out[i] = by_tangents(curve, key, i, time, blend == Blend::hermite);
    }
  }
}

/// Adds `factor` times the change of a curve from one time to another.
void add_change(const Curve& curve, double start, double end, double factor, double* out) {
  Matrix from{};
  Matrix to{};
  sample_keys(curve, start, from.data());
  sample_keys(curve, end, to.data());
  for (std::size_t i = 0; i < curve.width; ++i) {
    out[i] += factor * (to[i] - from[i]);
  }
}

}  // namespace

void Curve::sample(double time, double* out) const {
  const std::vector<double>& keys = *times;
  const bool early = time < keys.front();
  const Extrapolation& rule = early ? before : after;
  if (rule.mode == Extrapolation::Mode::hold || (!early && time <= keys.back())) {
    return sample_keys(*this, time, out);
  }
  const Folded folded = fold(keys, rule, time);
  sample_keys(*this, folded.time, out);
  if (folded.gains != 0) {
    add_change(*this, keys.front(), keys.back(), folded.gains, out);
  } else if (rule.mode == Extrapolation::Mode::slope && keys.size() > 1) {
    // COLLADA's slope is that of the line through the outermost two keys.
    const std::size_t key = early ? 0 : keys.size() - 2;
    if (const double length = keys[key + 1] - keys[key]; length > 0) {
      add_change(*this, keys[key], keys[key + 1], (time - folded.time) / length, out);
    }
  }
}

std::array<double, 16> with_affine_corner(const double* matrix) {
  Matrix m{};
  std::copy_n(matrix, m.size(), m.begin());
  if (m[12] == 0 && m[13] == 0 && m[14] == 0 && m[15] == 0) {
    m[15] = 1;
  }
  return m;
}

bool are_key_times(const std::vector<double>& times) {
  return !times.empty() && std::is_sorted(times.begin(), times.end()) &&
         std::all_of(times.begin(), times.end(), [](double time) { return std::isfinite(time); });
}

}  // namespace unmatrix::io
