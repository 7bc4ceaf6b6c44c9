#include "io/detect/clip.hpp"

#include <algorithm>
#include <cmath>
#include <unmatrix/hierarchy.hpp>

#include "io/base/text.hpp"
#include "io/detect/clock.hpp"
#include "io/scene/resample.hpp"

namespace unmatrix::io {
namespace {

/// Gives rows their skeleton, their unit and their times, and drops the labels that only served
/// that.
class ClipRows final : public BareSource {
 public:
  ClipRows(std::unique_ptr<BareSource> rows, const ClipClues& clues,
           const std::optional<RowClock>& clock, bool labels, std::string name, Notify notify)
      : rows_(std::move(rows)), clock_(clock), name_(std::move(name)), notify_(std::move(notify)) {
    contents_ = rows_->contents();
    contents_.labels.resize(labels ? contents_.labels.size() - clues.uncarried_labels : 0);
    if (clues.skeleton) {
      contents_.skeleton = clues.skeleton;
    }
    if (const std::optional<Skeleton>& joints = contents_.skeleton) {
      if (const Hierarchy tree(joints->parents.data(), joints->parents.size());
          tree.error() != Error::none) {
        fail("{}: the parents have a cycle: {} is its own ancestor", name_,
             excerpt(joints->names[tree.culprit()]));
      }
    }
    if (clues.length_unit) {
      contents_.unit_and_axes = {1 / *clues.length_unit, clues.axes.value_or(UnitAndAxes().axes),
                                 clues.axes.has_value()};
    }
    if (clock) {
      contents_.timed = true;
      contents_.frame_rate = clock->rate;
      contents_.frame_time = clock->rate ? std::optional(1 / *clock->rate) : std::nullopt;
      contents_.facts.emplace_back(
          "clock", fmt::format("{}about {:.4g} frames a second",
                               clock->label ? excerpt(label_name()) + ", " : "", 1 / clock->step));
    }
  }

  void read(std::size_t count, MatrixBlock& block) override {
    rows_->read(count, block);
    block.times.clear();
    const std::size_t tracks = contents_.extent.tracks();
    for (std::size_t first = 0; clock_ && first < block.count; first += tracks, ++frame_) {
      block.times.push_back(clock_->label
                                ? time_at(reading_of(block, first, tracks, *clock_->label))
                                : static_cast<double>(frame_) / clock_->ticks);
    }
    const std::size_t all = rows_->contents().labels.size();
    const std::size_t kept = contents_.labels.size();
    for (std::size_t i = kept; kept < all && i < block.count * kept; ++i) {
      block.labels[i] = std::move(block.labels[i / kept * all + i % kept]);
    }
    block.labels.resize(block.count * kept);
  }

 private:
  [[nodiscard]] const std::string& label_name() const {
    return rows_->contents().labels[*clock_->label];
  }

  /// Counts from the first frame. Where the clock is set back or lacking, it goes on by one step.
  double time_at(double reading) {
    double time = offset_ + (reading - origin_) / clock_->ticks;
    if (origin_ != 0) {
      // A difference has the rounding of its ends, which for a date is a quarter of a microsecond.
      const double grain = std::abs(origin_) > 1e6 * clock_->ticks ? 1e6 : 1e9;
      time = std::round(time * grain) / grain;
    }
    if (const double rate = clock_->rate.value_or(0);
        rate > 0 &&
        std::abs(time - std::round(time * rate) / rate) <= 2 * clock_->rounding + 1e-9) {
      time = std::round(time * rate) / rate;
    }
    if (!(time >= last_ && std::isfinite(time))) {
      if ((frame_ > 0 || !std::isfinite(reading)) && !std::exchange(told_, true)) {
        notify_(fmt::format(
            "{}: {} falls or is lacking in frame {}; it and any like it follow the frame before "
            "by {:.4g} s",
            name_, excerpt(label_name()), frame_, clock_->step));
      }
      time = frame_ == 0 ? 0 : last_ + clock_->step;
      if (std::isfinite(reading)) {
        origin_ = reading;
        offset_ = time;
      }
    }
    return last_ = time;
  }

  std::unique_ptr<BareSource> rows_;
  std::optional<RowClock> clock_;
  std::string name_;
  Notify notify_;
  std::uint64_t frame_ = 0;
  /// The reading `origin_` is at the time `offset_`.
  double origin_ = std::nan("");
  double offset_ = 0;
  double last_ = 0;
  bool told_ = false;
};

}  // namespace

std::unique_ptr<MatrixSource> as_clip(
    const OpenBare& open,
    const std::function<std::unique_ptr<MatrixSource>(const OpenBare&)>& to_matrices,
    const ClipClues& clues, const std::string& name, const ReadOptions& options) {
  std::unique_ptr<BareSource> sample = open(ReadOptions().notify);
  const std::optional<OpenBare> seated =
      clues.skeleton ? std::nullopt
                     : by_joints(open, sample->contents(), clues.in_world, name, options);
  const OpenBare& frames = seated ? *seated : open;
  if (seated) {
    sample = frames(ReadOptions().notify);
  }
  const Extent extent = sample->contents().extent;
  const bool has_frames =
      !extent.shape.empty() && extent.tracks() > 0 && extent.tracks() <= max_nodes;
  const std::optional<RowClock> clock =
      has_frames ? find_clock(*sample, clues, name, options) : std::nullopt;
  sample.reset();
  std::unique_ptr<MatrixSource> source = to_matrices([&](const Notify& notify) {
    return std::make_unique<ClipRows>(frames(notify), clues, clock, options.labels, name, notify);
  });
  if (!clock) {
    return source;
  }
  return resampled(std::move(source), clock->step, 0, options, name, clock->rounding);
}

}  // namespace unmatrix::io
