#include "io/stream/rounding.hpp"

#include <dragonbox/dragonbox.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

#include "io/base/elementary.hpp"
#include "io/stream/linear_rows.hpp"

namespace unmatrix::io {
namespace {

/// A number with no more digits than this, and no more decimals, was meant as it is.
constexpr int short_digits = 3;
/// Any float or double has some decimal of more digits than these, so it shows no rounding.
constexpr int most_float_digits = 6;
constexpr int most_double_digits = 12;
/// A row is off by up to 0.87 of the last decimal, and two rows or frames may be off in turn.
constexpr double steps_of_noise = 4;
/// That of four decimals at a scale of 0.4. What looks coarser is taken for exact data.
constexpr double most_noise = 1e-3;

/// Correctly rounded from 1e-22 to 1e22.
double ten_to(int exponent) {
  double power = 1;
  for (int n = std::abs(exponent); n > 0; --n) {
    power *= 10;
  }
  return exponent < 0 ? 1 / power : power;
}

/// The shortest decimal that reads back as a number, but for the last few bits of a double, which a
/// careless parser or a change of unit leaves off.
struct Decimal {
  int digits = 0;
  /// Of its last digit.
  int exponent = 0;

  template <class T>
  explicit Decimal(T size) {
    const auto decimal = jkj::dragonbox::to_decimal(size, jkj::dragonbox::policy::sign::ignore);
    constexpr std::uint64_t fourteen_digits = 100'000'000'000'000;
    std::uint64_t rest = decimal.significand;
    for (exponent = decimal.exponent; rest >= fourteen_digits || rest % 10 == 0; ++exponent) {
      rest = (rest + 5) / 10;
    }
    for (; rest > 0; rest /= 10) {
      ++digits;
    }
  }
};

/// What the numbers of one item have in common.
class Digits {
 public:
  /// False once the item is known to be exact.
  bool add(double number) {
    const double size = std::abs(number);
    // Halves, quarters and so on are exact, and a float has no room for the decimals of the rest.
    if (!(size < 0x1p40) || size < std::numeric_limits<float>::min() ||
        size * 1024 == static_cast<double>(static_cast<std::int64_t>(size * 1024))) {
      return true;
    }
    const auto narrow = static_cast<float>(size);
    const double off_float = std::abs(size - static_cast<double>(narrow));
    if (off_float == 0 && are_floats_ && digits_ > most_float_digits) {
      ++count_;
      return true;
    }
    const Decimal decimal = off_float == 0 ? Decimal(narrow) : Decimal(size);
    if (decimal.digits <= short_digits && decimal.exponent >= -short_digits) {
      return true;
    }
    ++count_;
    digits_ = std::max(digits_, decimal.digits);
    magnitude_ = std::max(magnitude_, decimal.exponent + decimal.digits);
    are_floats_ = are_floats_ && off_float == 0;
    were_floats_ = were_floats_ && (off_float == 0 || 2 * off_float <= ten_to(decimal.exponent));
    return were_floats_ || digits_ <= most_double_digits;
  }

  /// As a share of `size`. Empty if fewer than `least` numbers show any.
  [[nodiscard]] std::optional<double> noise(double size, int least) const {
    // The last place of the largest number suits both fixed decimals and significant digits.
    const bool has_decimals = digits_ <= (are_floats_ ? most_float_digits : most_double_digits);
    const double of_decimals =
        count_ > 0 && has_decimals ? steps_of_noise * ten_to(magnitude_ - digits_) / size : 0;
    if (count_ < least || !(of_decimals <= most_noise)) {
      return std::nullopt;
    }
    return std::max(of_decimals, were_floats_ ? float_noise : 0);
  }

 private:
  int count_ = 0;
  int digits_ = 0;
  /// All numbers are below this power of ten.
  int magnitude_ = std::numeric_limits<int>::min();
  bool are_floats_ = true;
  /// They are floats to as many digits as they have.
  bool were_floats_ = true;
};

/// `unit` is the size against which they are rounded, or 0 for that of their longest three or four.
std::optional<double> noise_of(const std::array<double, 9>& numbers, std::size_t count,
                               double unit) {
  Digits digits;
  std::array<double, 3> squares{};
  for (std::size_t n = 0; n < count; ++n) {
    if (!digits.add(numbers[n])) {
      return 0;
    }
    squares[count == 4 ? 0 : n / 3] += numbers[n] * numbers[n];
  }
  const double size = unit > 0 ? unit : square_root(std::max({squares[0], squares[1], squares[2]}));
  // A turn about one axis takes four numbers of a matrix, while a scale or a shear may take one.
  return digits.noise(size, count == 9 ? 3 : 2);
}

/// So that it reads well where it is recorded.
double rounded_up(double noise) {
  for (int exponent = -12; noise > 0 && exponent < 0; ++exponent) {
    for (const double leading : {1.0, 2.0, 5.0}) {
      if (const double round = leading / ten_to(-exponent); noise <= round) {
        return round;
      }
    }
  }
  return noise;
}

}  // namespace

std::shared_ptr<RoundingFinder> RoundingFinder::settled(double noise) {
  auto finder = std::make_shared<RoundingFinder>();
  finder->seen_ = most_items;
  finder->found_ = {noise};
  return finder;
}

template <class T>
void RoundingFinder::add(const Matrices<T>& matrices) {
  const Matrices<T> rows = linear_rows(matrices);
  for (std::size_t i = 0; i < matrices.count() && !done(); ++i, ++seen_) {
    const std::array<double, 9> numbers{rows(i, 0, 0), rows(i, 0, 1), rows(i, 0, 2),
                                        rows(i, 1, 0), rows(i, 1, 1), rows(i, 1, 2),
                                        rows(i, 2, 0), rows(i, 2, 1), rows(i, 2, 2)};
    // A long run of identities is common, and must cost little.
    if (std::all_of(numbers.begin(), numbers.end(), [](double x) { return x * x == x; })) {
      continue;
    }
    if (const std::optional<double> noise = noise_of(numbers, numbers.size(), 0)) {
      found_.push_back(*noise);
    }
  }
}

template <class T>
void RoundingFinder::add(std::size_t count, const Components<T>& rotations,
                         const RotationFormat& format) {
  constexpr double degrees_of_radian = 57.29577951308232;
  const std::size_t size = component_count(format.form);
  const double radian = format.degrees ? degrees_of_radian : 1;
  for (std::size_t i = 0; i < count && !done(); ++i, ++seen_) {
    std::array<double, 9> numbers{};
    for (std::size_t n = 0; n < size; ++n) {
      // A matrix is listed by its axes, as above.
      numbers[n] = rotations(i, size == 9 ? 3 * (n % 3) + n / 3 : n);
    }
    if (const std::optional<double> noise = noise_of(numbers, size, size == 3 ? radian : 0)) {
      found_.push_back(*noise);
    }
  }
}

template void RoundingFinder::add(const Matrices<float>&);
template void RoundingFinder::add(const Matrices<double>&);
template void RoundingFinder::add(std::size_t, const Components<float>&, const RotationFormat&);
template void RoundingFinder::add(std::size_t, const Components<double>&, const RotationFormat&);

double RoundingFinder::noise(Precision precision) const {
  if (found_.empty()) {
    return 0;
  }
  std::vector<double> sorted = found_;
  const auto median = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
  std::nth_element(sorted.begin(), median, sorted.end());
  // The engine's own thresholds allow for the rounding of the type that it works in.
  return precision == Precision::f32 && *median <= float_noise ? 0 : rounded_up(*median);
}

}  // namespace unmatrix::io
