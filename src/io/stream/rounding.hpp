// Finds out from an input's numbers how coarsely they have been rounded.
#ifndef UNMATRIX_IO_STREAM_ROUNDING_HPP
#define UNMATRIX_IO_STREAM_ROUNDING_HPP

#include <cstddef>
#include <memory>
#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>
#include <vector>

#include "io/stream/numbers.hpp"

namespace unmatrix::io {

/// The noise of numbers that have been floats: 8 of their epsilons, for the products behind them.
inline constexpr double float_noise = 1e-6;

/// Is shown the items of an input in order, in runs of any length, which change nothing.
///
/// Each item gives the noise that its digits show. Whole numbers and short decimals show none: an
/// item of these is passed over. The answer is the median of the first few others.
class RoundingFinder {
 public:
  /// No more are looked at.
  static constexpr std::size_t most_items = 16384;

  /// For a format that knows the answer.
  static std::shared_ptr<RoundingFinder> settled(double noise);

  template <class T>
  void add(const Matrices<T>& matrices);
  template <class T>
  void add(std::size_t count, const Components<T>& rotations, const RotationFormat& format);

  /// Further items would change nothing.
  [[nodiscard]] bool done() const { return seen_ == most_items || found_.size() == enough_items; }

  /// As Options::noise, for work in `precision`: 0, or 1, 2 or 5 times a power of ten up to 1e-3.
  [[nodiscard]] double noise(Precision precision) const;

 private:
  static constexpr std::size_t enough_items = 63;

  std::size_t seen_ = 0;
  std::vector<double> found_;
};

}  // namespace unmatrix::io

#endif
