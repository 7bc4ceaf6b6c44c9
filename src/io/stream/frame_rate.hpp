// The rate that a rounded frame time stands for.
#ifndef UNMATRIX_IO_STREAM_FRAME_RATE_HPP
#define UNMATRIX_IO_STREAM_FRAME_RATE_HPP

#include <cstdint>
#include <optional>

namespace unmatrix::io {

/// A clock of even steps, from a frame time as files write it: .03333 is 30 frames a second.
class EvenClock {
 public:
  explicit EvenClock(double frame_time);

  [[nodiscard]] double time_of(std::uint64_t frame) const {
    return rate_ ? static_cast<double>(frame) / *rate_ : static_cast<double>(frame) * written_;
  }

  [[nodiscard]] double step() const { return time_of(1); }

 private:
  double written_;
  /// Empty where the frame time is taken as it is written.
  std::optional<double> rate_;
};

}  // namespace unmatrix::io

#endif
