#include "io/scene/resample.hpp"

#include <algorithm>
#include <cmath>

#include "io/scene/timeline.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::io {
namespace {

/// How many frames the options make of `frames` that lie `frame_time` apart.
std::uint64_t likely_frames(std::uint64_t frames, double frame_time, const ReadOptions& options) {
  if (frames == 0 || frame_time <= 0) {
    return 0;
  }
  const TimeRange range = options.range.value_or(TimeRange());
  const double start = range.start.value_or(0);
  const double last = static_cast<double>(frames - 1) * frame_time;
  const double end = range.end.value_or(last);
  const double steps = options.fps ? std::floor((end - start) * *options.fps + frame_slack)
                                   : std::floor(std::min(end, last) / frame_time + frame_slack) -
                                         std::ceil(std::max(start, 0.0) / frame_time - frame_slack);
  return steps >= 0 && steps < max_made_up_frames ? static_cast<std::uint64_t>(steps) + 1 : 0;
}

class Resampler final : public MatrixSource {
 public:
  Resampler(std::unique_ptr<MatrixSource> source, double frame_time, const ReadOptions& options,
            std::string file, double rounding)
      : MatrixSource(source->contents()),
        source_(std::move(source)),
        options_(options),
        range_(options.range.value_or(TimeRange())),
        slack_(std::max(
            {frame_slack * (options.fps ? 1 / *options.fps : frame_time), rounding, 1e-9})),
        rounding_(rounding),
        has_step_(frame_time > 0),
        file_(std::move(file)),
        joints_(source_->contents().extent.tracks()) {
    Extent& extent = contents_.extent;
    contents_.likely_frames = likely_frames(
        extent.counted ? extent.shape.front() : contents_.likely_frames, frame_time, options);
    extent.counted = false;
    extent.shape.front() = 0;
  }

  void read(std::size_t count, MatrixBlock& block) override {
    block.count = 0;
    block.times.clear();
    block.labels.clear();
    block.numbers.resize(Precision::f64, 0);
    block.scales.resize(Precision::f64, 0);
    for (; !done_ && block.count + joints_ <= count; block.count += joints_, ++frame_) {
      const std::optional<double> time = options_.fps ? next_at_rate() : next_of_its_own();
      done_ = !time;
      if (!time) {
        break;
      }
      add_frame(*time, block);
    }
    if (frame_ == 0 && before_.count > 0) {
      while (!ended_) {
        advance();
      }
      fail_for_empty_range(file_ + ": the clip", before_.times.front(), options_);
    }
  }

 private:
  /// The time of the next frame, with `before_` and `after_` around it. Empty past the end.
  std::optional<double> next_at_rate() {
    if (frame_ == 0) {
      advance();
      range_.start = range_.start.value_or(ended_ ? 0 : after_.times.front());
    }
    const double time = range_.start.value_or(0) + static_cast<double>(frame_) / *options_.fps;
    while (!ended_ && (before_.count == 0 || after_.times.front() < time)) {
      advance();
      if (!ended_ && !range_.end) {
        frames_within(std::max(after_.times.front() - range_.start.value_or(0), 0.0), options_,
                      file_);
      }
      if (!ended_ && !has_step_ && frame_ < 2 && after_.times == before_.times) {
        fail("{}: the frame time is 0, so {} cannot resample it", file_, options_.spell("fps"));
      }
    }
    if (before_.count == 0) {
      return std::nullopt;
    }
    // Frames are counted from the start, since far from 0 a frame's step may be lost in rounding.
    const double end = range_.end.value_or(ended_ ? before_.times.front() : HUGE_VAL);
    const bool within =
        static_cast<double>(frame_) / *options_.fps <= end - range_.start.value_or(0) + slack_;
    return within ? std::optional(time) : std::nullopt;
  }

  /// The same for the source's own frames, of which the next is then `before_`.
  std::optional<double> next_of_its_own() {
    while (!ended_) {
      advance();
      if (before_.count > 0 && before_.times.front() >= range_.start.value_or(-HUGE_VAL) - slack_) {
        const double time = before_.times.front();
        return time <= range_.end.value_or(HUGE_VAL) + slack_ ? std::optional(time) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  void advance() {
    std::swap(before_, after_);
    after_.layout = contents_.layout;
    source_->read(joints_, after_);
    after_.numbers.convert(Precision::f64);
    after_.scales.convert(Precision::f64);
    ended_ = after_.count == 0;
  }

  void add_frame(double time, MatrixBlock& block) const {
    const double start = before_.times.front();
    const double gap = ended_ ? 0 : after_.times.front() - start;
    const double at = time <= start || gap <= 0 ? 0 : (time - start) / gap;
    const MatrixBlock& nearer = at < 0.5 ? before_ : after_;
    const auto append = [](auto& all, const auto& more) {
      all.insert(all.end(), more.begin(), more.end());
    };
    std::vector<double>& numbers = block.numbers.as<double>();
    append(numbers, nearer.numbers.as<double>());
    append(block.scales.as<double>(), nearer.scales.as<double>());
    append(block.labels, nearer.labels);
    block.times.push_back(time);
    block.clip = nearer.clip;
    const double step = std::min(gap, 1 / options_.fps.value_or(1));
    if (std::min(at, 1 - at) * gap > std::max(std::min(rounding_, step / 10), step / 1000)) {
      blend(at, &numbers[numbers.size() - nearer.numbers.as<double>().size()]);
    }
  }

  /// Rotations that are kept in their form are blended as 3x3 matrices.
  void blend(double at, double* out) const {
    const std::optional<RotationFormat>& form = contents_.rotations;
    const auto between = [&](const double* from, const double* to, double* result) {
      const auto view = [&](auto* m) {
        return Matrices<double>::aos(m, joints_, form ? Layout::column_3x3 : contents_.layout);
      };
      expect_success(interpolate(view(from), view(to), Components<double>::aos(&at, 0),
                                 view(result), nullptr, blending_options()));
    };
    if (!form) {
      return between(before_.numbers.as<double>().data(), after_.numbers.as<double>().data(), out);
    }
    const auto change = [&](const double* from, RotationFormat old, auto* to, RotationFormat now) {
      expect_success(
          convert(joints_, Components<double>::aos(from, component_count(old.form) * sizeof at),
                  old, Components<double>::aos(to, component_count(now.form) * sizeof at), now,
                  steady_options()));
    };
    const std::size_t size = 9 * joints_;
    std::vector<double> axes(3 * size);
    change(before_.numbers.as<double>().data(), *form, axes.data(), {Rotation::matrix});
    change(after_.numbers.as<double>().data(), *form, &axes[size], {Rotation::matrix});
    between(axes.data(), &axes[size], &axes[2 * size]);
    change(&axes[2 * size], {Rotation::matrix}, out, *form);
  }

  std::unique_ptr<MatrixSource> source_;
  ReadOptions options_;
  TimeRange range_;
  /// In seconds.
  double slack_;
  double rounding_;
  bool has_step_;
  std::string file_;
  std::size_t joints_;
  /// Two neighbouring frames of the source. Once that has ended, the first is its last.
  MatrixBlock before_;
  MatrixBlock after_;
  bool ended_ = false;
  std::uint64_t frame_ = 0;
  bool done_ = false;
};

}  // namespace

std::unique_ptr<MatrixSource> resampled(std::unique_ptr<MatrixSource> source, double frame_time,
                                        double duration, const ReadOptions& options,
                                        const std::string& file, double rounding) {
  if ((!options.fps && !options.range) || source->contents().extent.shape.empty() ||
      source->contents().extent.tracks() == 0) {
    return source;
  }
  if (options.fps) {
    const TimeRange range = options.range.value_or(TimeRange());
    frames_within(std::max(range.end.value_or(duration) - range.start.value_or(0), 0.0), options,
                  file);
  }
  return std::make_unique<Resampler>(std::move(source), frame_time, options, file, rounding);
}

}  // namespace unmatrix::io
