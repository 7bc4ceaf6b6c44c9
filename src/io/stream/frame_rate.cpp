#include "io/stream/frame_rate.hpp"

#include <algorithm>
#include <cmath>

namespace unmatrix::io {

EvenClock::EvenClock(double frame_time) : written_(frame_time) {
  if (!(frame_time > 1e-4 && frame_time < 1)) {
    return;
  }
  // The frame time in units of its last decimal, of which a float has no more than seven.
  double per_second = 10;
  const auto digits = [&] { return frame_time * per_second; };
  while (digits() < 1e6 && std::abs(digits() - std::round(digits())) > 1e-7) {
    per_second *= 10;
  }
  const double written = digits();
  const double whole = std::round(1 / frame_time);
  if (written < 10 || std::abs(whole * frame_time - 1) < 1e-15) {
    return;
  }
  // Two digits are taken for rounded, since 0.016 is as likely to be exact as cut off.
  const auto fits = [&](double rate) {
    const double excess = per_second / rate - written;
    return excess >= -0.5 && excess < (written < 100 ? 0.5 : 1);
  };
  // Nearly any three digits are near to a whole rate, so they stand only for a usual one.
  if (written >= 1000 && fits(whole)) {
    rate_ = whole;
    return;
  }
  constexpr double ntsc = 1000.0 / 1001;
  for (const double rate : {12.0, 15.0, 24.0, 30.0, 48.0, 60.0, 90.0, 120.0, 240.0, 24 * ntsc,
                            30 * ntsc, 60 * ntsc, 120 * ntsc}) {
    if (fits(rate)) {
      rate_ = rate;
      return;
    }
  }
}

}  // namespace unmatrix::io
