#include "tools/bake/bvh/frame_clock.hpp"

#include <algorithm>

namespace unmatrix::tools {

void FrameClock::add(double time) {
  // Times in whole milliseconds are off by up to this share of a frame, at 60 a second.
  constexpr double slack = 0.03;
  if (frames_ == 0) {
    start_ = time;
  } else {
    const auto frame = static_cast<double>(frames_);
    shortest_ = std::max(shortest_, (time - start_) / (frame + slack));
    longest_ = std::min(longest_, (time - start_) / (frame - slack));
    least_gap_ = std::min(least_gap_, time - last_);
    if (!first_uneven_ && !(std::isfinite(time - start_) && shortest_ <= longest_)) {
      first_uneven_ = frames_;
    }
  }
  last_ = time;
  ++frames_;
}

std::optional<double> FrameClock::frame_time(double expected) const {
  if (frames_ < 2 || last_ == start_) {
    return std::nullopt;
  }
  const double mean = (last_ - start_) / static_cast<double>(frames_ - 1);
  for (const double round : {expected, 1 / std::max(std::round(1 / mean), 1.0)}) {
    if (std::abs(round - mean) <= 1e-6 * mean) {
      return round;
    }
  }
  return mean;
}

std::optional<double> FrameClock::finest_rate() const {
  const double rate = least_gap_ > 0 ? std::round(1 / least_gap_) : 0;
  return rate >= 24 && rate <= 240 ? std::optional(rate) : std::nullopt;
}

}  // namespace unmatrix::tools
