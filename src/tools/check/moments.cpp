#include "tools/check/moments.hpp"

#include <cmath>

#include "io/stream/frame_rate.hpp"

namespace unmatrix::tools {

Moment moment_of(const io::MatrixReader& reader, const io::BlockPlace& block, std::size_t index) {
  const io::Contents& contents = reader.contents();
  const std::uint64_t tracks = contents.extent.tracks();
  Moment moment;
  moment.frame = block.frame(index, tracks);
  if (block.times.empty()) {
    if (const std::optional<double> fps = reader.options().fps) {
      moment.seconds = static_cast<double>(moment.frame) / *fps;
    }
    return moment;
  }
  if (contents.still) {
    return moment;
  }
  return moment_at(contents, block.clip, moment.frame,
                   block.times[static_cast<std::size_t>(index / tracks)]);
}

Moment moment_at(const io::Contents& contents, std::size_t clip, std::uint64_t frame,
                 double seconds) {
  Moment moment;
  moment.frame = frame;
  moment.seconds = seconds;
  // A thousandth of a frame is finer than any key, and hides the rounding of the clock.
  const auto rounded = [](double count) { return std::round(1000 * count) / 1000 + 0.0; };
  if (contents.frame_time.value_or(0) > 0) {
    moment.source_frame = rounded(seconds / io::EvenClock(contents.frame_time.value_or(0)).step());
  } else if (contents.frame_rate && !contents.clips.empty()) {
    moment.source_frame = rounded((contents.clips[clip].origin + seconds) * *contents.frame_rate);
  }
  return moment;
}

}  // namespace unmatrix::tools
