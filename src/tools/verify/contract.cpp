#include "tools/verify/contract.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/stream/parts.hpp"

namespace unmatrix::tools {
namespace {

// In epsilons.
constexpr Wide row_bound = 16;
constexpr Wide polar_row_bound = 32;
constexpr Wide last_column_bound = 32;
constexpr Wide unit_bound = 4;
constexpr Wide part_bound = 64;

template <class Numbers, class Test>
bool any(const Numbers& numbers, Test test) {
  return std::any_of(numbers.begin(), numbers.end(), test);
}

template <class Test>
bool any_element(const WideMatrix& matrix, Test test) {
  return any(matrix, [&](const auto& row) { return any(row, test); });
}

/// Leaves out the rotation, whose length depends on its form.
template <class Test>
bool any_part(const WideParts& parts, Test test) {
  return any(parts.translation, test) || any(parts.scale, test) || any(parts.shear, test) ||
         any(parts.perspective, test) || test(parts.homogeneous);
}

bool not_finite(Wide number) { return !std::isfinite(number); }

bool is_invalid(const Result& result) {
  return result.status ? has(*result.status, Status::invalid)
                       : std::isnan(result.parts.homogeneous);
}

Wide largest_shear(const WideParts& parts) {
  return std::max({std::abs(parts.shear[0]), std::abs(parts.shear[1]), std::abs(parts.shear[2])});
}

Wide longest_row(const WideMatrix& matrix) {
  return std::max({length(matrix[0].data()), length(matrix[1].data()), length(matrix[2].data())});
}

/// About how much the rows' leaning on each other magnifies a rounding error.
Wide condition(const WideParts& parts) {
  return std::hypot(Wide{1}, parts.shear[0]) * std::hypot(Wide{1}, parts.shear[1], parts.shear[2]);
}

void require(bool holds, std::string_view rule, Verdict& verdict) {
  if (!holds) {
    verdict.broken.push_back(rule);
  }
}

}  // namespace

Contract::Contract(io::Precision precision, const Options& options, bool continuous)
    : options_(options), continuous_(continuous) {
  io::with_type(precision, [&](auto zero) {
    using Limits = std::numeric_limits<decltype(zero)>;
    epsilon_ = Limits::epsilon();
    least_normal_ = Limits::min();
    largest_ = Limits::max();
  });
}

Verdict Contract::judge(const WideMatrix& matrix, const Result& result, Result reference) const {
  // The flags are those of Thomas's method, so its shear says how near they are to their
  // thresholds. Polar parts cannot: they hold a short row only to within the rounding of the
  // longest.
  if (options_.method == Method::polar) {
    reference.parts.shear = shear_in(matrix);
  }
  Verdict verdict;
  if (any_element(matrix, not_finite) || is_invalid(result) || is_invalid(reference)) {
    judge_invalid(matrix, result, reference, verdict);
    return verdict;
  }
  const WideParts& parts = result.parts;
  if (any_part(parts, not_finite) || any(parts.rotation, not_finite) ||
      any(parts.scale_orientation, not_finite)) {
    require(false, "with a part that is not finite, and not flagged invalid", verdict);
    return verdict;
  }
  require(is_canonical(parts), "with a rotation outside its canonical form", verdict);
  if (has_denormals(matrix, parts) || has_denormals(matrix, reference.parts)) {
    verdict.exempt = true;
    return verdict;
  }
  Status status = result.status.value_or(reference.status.value_or(Status::none));
  if (!result.status && nearly_singular(reference.parts)) {
    status |= Status::singular;
  }
  const Wide flattening = flattening_allowance(matrix, reference.parts);
  judge_rebuild(matrix, parts, status, flattening, verdict);
  require(parts_agree(parts, reference, flattening),
          "with a scale or shear beyond 64 eps of the reference", verdict);
  require(flags_agree(status, reference), "with other flags than the reference", verdict);
  return verdict;
}

void Contract::judge_invalid(const WideMatrix& matrix, const Result& result,
                             const Result& reference, Verdict& verdict) const {
  verdict.exempt = true;
  if (is_invalid(result)) {
    const auto is_number = [](Wide number) { return !std::isnan(number); };
    const Wide* rotation = result.parts.rotation.data();
    require(!any_part(result.parts, is_number) &&
                std::none_of(rotation, rotation + component_count(options_.rotation), is_number),
            "flagged invalid, with a part that is not NaN", verdict);
  }
  if (any_element(matrix, not_finite)) {
    require(is_invalid(result), "that are not finite, and not flagged invalid", verdict);
  } else if (is_invalid(result) != is_invalid(reference)) {
    // Whether a part fits the type is open where it nearly overflows, or where rounding sets it.
    const WideParts& valid = is_invalid(result) ? reference.parts : result.parts;
    require(any_part(valid, [&](Wide number) { return std::abs(number) > largest_ / 4; }) ||
                nearly_singular(valid) || nearly_singular(reference.parts) ||
                has_denormals(matrix, valid),
            "on which the reference disagrees about being invalid", verdict);
  }
}

void Contract::judge_rebuild(const WideMatrix& matrix, const WideParts& parts, Status status,
                             Wide flattening, Verdict& verdict) const {
  const WideMatrix rebuilt = rebuild(parts, options_);
  // A part that underflows is off by up to one denormal step, however small the row is.
  const Wide step = least_normal_ * epsilon_;
  const bool polar = options_.method == Method::polar;
  bool rows_hold = true;
  bool last_column_holds = true;
  for (std::size_t row = 0; row < 4; ++row) {
    WideVector error{};
    for (std::size_t column = 0; column < 3; ++column) {
      error[column] = rebuilt[row][column] - matrix[row][column];
    }
    Wide size = length(matrix[row].data());
    if (polar && row < 3) {
      size = longest_row(matrix);
    }
    const Wide unit = epsilon_ * size + step * std::abs(parts.homogeneous);
    const Wide row_error = length(error.data());
    const Wide residual = row_error == 0 ? 0 : row_error / unit;
    verdict.residual = std::max(verdict.residual, residual);
    // No choice of continuity moves the translation.
    const Wide flat = size > 0 ? flattening * longest_row(matrix) / size : 0;
    const Wide allowance = row_allowance(parts) + (row < 3 ? noise_allowance() + flat : 0);
    rows_hold = rows_hold && residual <= (polar ? polar_row_bound : row_bound) + allowance;

    const Wide last_unit = unit * length(parts.perspective.data()) + step * size +
                           (row == 3 ? epsilon_ * std::abs(matrix[3][3]) : 0);
    last_column_holds = last_column_holds && std::abs(rebuilt[row][3] - matrix[row][3]) <=
                                                 (last_column_bound + allowance) * last_unit;
  }
  verdict.exempt = has(status, Status::singular) && has(status, Status::perspective);
  require(rows_hold,
          polar ? "with a row rebuilt beyond 32 eps" : "with a row rebuilt beyond 16 eps", verdict);
  require(last_column_holds || verdict.exempt, "with the last column rebuilt beyond 32 eps",
          verdict);
}

/// In epsilons: the rounding of angles that continuity has let grow past a half turn.
Wide Contract::row_allowance(const WideParts& parts) const {
  const Wide size = length(parts.rotation.data());
  return continuous_ && io::has_angles(options_.rotation) && size > pi ? 2 * size : 0;
}

/// In epsilons. Only angles and polar scales have a use for noise.
Wide Contract::noise_allowance() const {
  const bool used = io::has_angles(options_.rotation) || options_.method == Method::polar;
  return continuous_ && used ? options_.noise / epsilon_ : 0;
}

/// In epsilons of the longest row. Only a matrix that the noise can make flat has any: its rows
/// lean on each other, and span no more than a slab as thick as the noise.
Wide Contract::flattening_allowance(const WideMatrix& matrix, const WideParts& reference) const {
  constexpr Wide least_condition = 3;
  const auto& [x, y, z] = reference.scale;
  const Wide longest = longest_row(matrix) / std::abs(reference.homogeneous);
  const bool flat = condition(reference) > least_condition &&
                    std::abs(x / longest * (y / longest) * (z / longest)) <= 3 * options_.noise;
  return flat ? options_.noise / epsilon_ : 0;
}

bool Contract::is_canonical(const WideParts& parts) const {
  const std::array<Wide, 9>& r = parts.rotation;
  const Wide slack = unit_bound * epsilon_;
  switch (options_.rotation) {
    case Rotation::quaternion:
    case Rotation::quaternion_wxyz:
      return std::abs(std::hypot(length(r.data()), r[3]) - 1) <= slack &&
             (continuous_ || r[3] >= 0) &&
             !any(r, [](Wide number) { return std::abs(number) > 1; });
    case Rotation::euler:
      return continuous_ || (std::max(std::abs(r[0]), std::abs(r[2])) <= pi + slack &&
                             angle_to_lock(parts) >= -slack);
    case Rotation::axis_angle: return continuous_ || length(r.data()) <= pi * (1 + slack);
    case Rotation::matrix:
    case Rotation::six_d_columns:
    case Rotation::six_d_rows:
    case Rotation::six_d_interleaved: break;
  }
  // Unit rows, each the cross product of the next two, make a proper rotation.
  for (std::size_t row = 0; row < 3; ++row) {
    const Wide* u = &r[3 * ((row + 1) % 3)];
    const Wide* v = &r[3 * ((row + 2) % 3)];
    const WideVector gap{u[1] * v[2] - u[2] * v[1] - r[3 * row],
                         u[2] * v[0] - u[0] * v[2] - r[3 * row + 1],
                         u[0] * v[1] - u[1] * v[0] - r[3 * row + 2]};
    if (std::max(length(gap.data()), std::abs(length(u) - 1)) > row_bound * epsilon_) {
      return false;
    }
  }
  return true;
}

bool Contract::parts_agree(const WideParts& parts, const Result& reference, Wide flattening) const {
  const WideParts& expected = reference.parts;
  const bool polar = options_.method == Method::polar;
  // Only a well-conditioned matrix has the promise. The polar method's scales are measured against
  // the largest, and so are well conditioned in any matrix.
  if (!polar && largest_shear(expected) > 1) {
    return true;
  }
  // Signs are a matter of choice, and so is the sequence of the polar method's scales. The rebuilt
  // matrix and the flags vouch for both.
  const auto sizes = [polar](WideVector v) {
    std::transform(v.begin(), v.end(), v.begin(), [](Wide number) { return std::abs(number); });
    if (polar) {
      std::sort(v.begin(), v.end());
    }
    return v;
  };
  const WideVector scale = sizes(expected.scale);
  for (std::size_t i = 0; i < 3; ++i) {
    const Wide bound = (part_bound + (polar ? noise_allowance() + 2 * flattening : 0)) * epsilon_;
    if (std::abs(sizes(parts.scale)[i] - scale[i]) > bound * scale[polar ? 2 : i] ||
        (!polar && std::abs(sizes(parts.shear)[i] - sizes(expected.shear)[i]) > bound)) {
      return false;
    }
  }
  return true;
}

bool Contract::flags_agree(Status status, const Result& reference) const {
  const WideParts& parts = reference.parts;
  const Status expected = reference.status.value_or(status);
  const Wide doubt = part_bound * epsilon_ * condition(parts);
  // A flag may fall either way where rounding can carry the matrix across its threshold.
  Status open = Status::none;
  if (nearly_singular(parts)) {
    open |= Status::singular | Status::mirrored;
  }
  if (std::abs(largest_shear(parts) - options_.shear_tolerance) <= doubt * condition(parts)) {
    open |= Status::sheared;
  }
  if (options_.rotation == Rotation::euler &&
      (angle_to_lock(parts) <= doubt * polar_condition(reference) ||
       has(expected, Status::singular))) {
    open |= Status::gimbal_lock;
  }
  return (status | open) == (expected | open);
}

/// How much the polar method magnifies a rounding error in its rotation, beyond what Thomas's does.
Wide Contract::polar_condition(const Result& reference) const {
  const WideParts& parts = reference.parts;
  // Without shear it has nothing to do.
  if (options_.method != Method::polar || largest_shear(parts) <= epsilon_) {
    return 1;
  }
  // The turn between two axes rests on the sum of their scales. If only one is negative that is the
  // difference of their sizes, so a mirror along one of two equal axes may leave any turn at all.
  const auto [x, y, z] = parts.scale;
  const Wide least_sum = std::min({std::abs(x + y), std::abs(y + z), std::abs(z + x)});
  return std::max<Wide>(1, std::max({std::abs(x), std::abs(y), std::abs(z)}) / least_sum);
}

bool Contract::has_denormals(const WideMatrix& matrix, const WideParts& parts) const {
  const auto denormal = [&](Wide number) {
    return number != 0 && std::abs(number) < least_normal_;
  };
  return any_element(matrix, denormal) || any(parts.scale, denormal);
}

bool Contract::nearly_singular(const WideParts& parts) const {
  return part_bound * epsilon_ * condition(parts) >= 1;
}

/// How far the middle Euler angle lies inside its range, at whose ends the axes lock.
Wide Contract::angle_to_lock(const WideParts& parts) const {
  const std::string_view order = name(options_.order);
  return pi / 2 - std::abs(parts.rotation[1] - (order.front() == order.back() ? pi / 2 : 0));
}

}  // namespace unmatrix::tools
