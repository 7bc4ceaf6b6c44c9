#include "io/detect/clock.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// What the first frames show of one label.
struct Course {
  /// Nine steps in ten rise.
  bool rises = false;
  bool whole = true;
  bool of_day = false;
  /// The medians, in its own unit.
  double value = 0;
  double step = 0;
  /// What its last decimal counts.
  double resolution = 1;
};

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values.empty() ? 0 : values[(values.size() - 1) / 2];
}

Course course_of(const MatrixBlock& block, std::size_t tracks, std::size_t label) {
  Course course;
  std::vector<double> values;
  std::vector<double> steps;
  for (std::size_t first = 0; first < block.count; first += tracks) {
    const double value = reading_of(block, first, tracks, label);
    if (!std::isfinite(value)) {
      continue;
    }
    if (!values.empty() && value > values.back()) {
      steps.push_back(value - values.back());
    }
    values.push_back(value);
    course.whole = course.whole && value == std::floor(value);
    const std::string& text = block.labels[first * (block.labels.size() / block.count) + label];
    course.of_day = course.of_day || text.find(':') != std::string::npos;
    double resolution = 1;
    for (std::size_t at = std::min(text.find('.'), text.size()) + 1; at < text.size(); ++at) {
      resolution /= 10;
    }
    course.resolution = std::min(course.resolution, resolution);
  }
  course.rises = !steps.empty() && 10 * steps.size() >= 9 * (values.size() - 1) &&
                 2 * values.size() * tracks > block.count;
  course.value = median(values);
  course.step = median(steps);
  return course;
}

/// How many of a time make a second, where no unit is named.
std::optional<double> ticks_by_numbers(const std::string& label, const Course& course) {
  // Xsens counts at 10 kHz in its MT sensors, and in microseconds in DOT.
  if (label == "SampleTimeFine") {
    return course.step < 4000 ? 1e4 : 1e6;
  }
  if (label.find_first_of("([") != std::string::npos || has_word(label, "tick* frames h* days")) {
    return std::nullopt;
  }
  // Since 1970 it has been 1e9 seconds in 2001, and it will be 2.5e9 in 2049.
  for (const double ticks : {1.0, 1e3, 1e6, 1e9}) {
    const double step = course.step / ticks;
    if (course.value > 1e9 * ticks && course.value < 2.5e9 * ticks && step > 1e-5 && step < 10) {
      return ticks;
    }
  }
  // Frames at up to 240 a second are more than 4 ms apart.
  return course.of_day || (!course.whole && course.step < 4) ? std::optional(1.0) : std::nullopt;
}

std::optional<RowClock> clock_of(std::size_t label, const Course& course,
                                 std::optional<double> ticks, std::optional<double> rate) {
  if (!course.rises || !ticks || !std::isnormal(course.step / *ticks)) {
    return std::nullopt;
  }
  // Times of few digits, such as 0.5 and 1, are meant as they stand.
  const double rounding = course.resolution < 0.15 * course.step ? course.resolution / 2 : 0;
  RowClock clock{label, *ticks, course.step / *ticks, rounding / *ticks, rate};
  if (rate && std::abs(clock.step * *rate - 1) > 0.15) {
    clock.rate.reset();
  }
  return clock;
}

/// Why a label is no clock. Empty for a first column without a name that does not look like one.
std::string doubt_of(const std::string& label, const Course& course) {
  if (label == "column_1" && (!course.rises || course.step == 1)) {
    return "";
  }
  return fmt::format("{} is not taken for a clock, since {}", excerpt(label),
                     course.rises ? "nothing gives its unit, as a name such as time_ms would"
                                  : "it does not rise from frame to frame");
}

}  // namespace

bool is_time_name(std::string_view name) {
  return (has_word(name, "time times *timestamp* stamp stamps elapsed") ||
          is_one_of(plain_name(name), "t ts t?s tsec sec secs seconds ms millis*") ||
          (has_word(name, "ticks") && unit_in(name, Quantity::time))) &&
         !has_word(name, "delta exposure duration scale");
}

bool is_frame_name(std::string_view name) {
  return is_one_of(plain_name(name),
                   "frame frame# frameno framenum framenumber frameid frameidx frameindex "
                   "framecount packetcounter counter");
}

bool is_rate_name(std::string_view name) {
  return is_one_of(plain_name(name), "fps framerate mocapframerate samplerate samplingrate");
}

double reading_of(const MatrixBlock& block, std::size_t first, std::size_t tracks,
                  std::size_t label) {
  const std::size_t labels = block.labels.size() / block.count;
  for (std::size_t row = first; row < std::min(first + tracks, block.count); ++row) {
    std::string_view text = block.labels[row * labels + label];
    if (double number = 0; parse_number(text, number)) {
      return number;
    }
    text.remove_prefix(text.find_last_of("T ") + 1);
    const std::vector<std::string_view> parts =
        split(text.substr(0, text.find_first_of("Z+-")), ':');
    if (double seconds = 0; parts.size() == 3 && parse_count(parts[0]) && parse_count(parts[1]) &&
                            parse_number(parts[2], seconds)) {
      return 60 * static_cast<double>(60 * *parse_count(parts[0]) + *parse_count(parts[1])) +
             seconds;
    }
  }
  return std::nan("");
}

std::optional<RowClock> find_clock(BareSource& rows, const ClipClues& clues,
                                   const std::string& name, const ReadOptions& options) {
  const Names& labels = rows.contents().labels;
  const std::size_t tracks = rows.contents().extent.tracks();
  const std::optional<double> rate =
      clues.rate > 1e-6 && clues.rate < 1e9 ? clues.rate : std::nullopt;
  MatrixBlock block;
  if (std::any_of(labels.begin(), labels.end(), shapes_clip)) {
    rows.read(tracks * std::clamp<std::size_t>(16384 / tracks, 2, 256), block);
  }
  std::optional<RowClock> counter =
      rate ? std::optional(RowClock{{}, *rate, 1 / *rate, 0, rate}) : std::nullopt;
  std::string doubt;
  for (std::size_t label = 0; block.count > tracks && label < labels.size(); ++label) {
    const std::string& called = labels[label];
    const bool unnamed = called == "column_1";
    if (is_frame_name(called) && counter && course_of(block, tracks, label).rises) {
      counter->label = label;
    }
    if (!is_time_name(called) && !unnamed) {
      continue;
    }
    const Course course = course_of(block, tracks, label);
    const std::optional<double> ticks = unnamed ? clues.ticks : unit_in(called, Quantity::time);
    if (auto clock =
            clock_of(label, course, ticks ? ticks : ticks_by_numbers(called, course), rate)) {
      return clock;
    }
    doubt = doubt.empty() ? doubt_of(called, course) : doubt;
  }
  if (!counter && !doubt.empty()) {
    options.notify(
        fmt::format("{}: {}; for a bake, {} gives the rate", name, doubt, options.spell("fps")));
  }
  return counter;
}

}  // namespace unmatrix::io
