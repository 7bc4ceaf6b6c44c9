// Matrices from Biovision motion capture: a hierarchy of joints, then a row of values per frame.
#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "io/formats/bvh/collapse.hpp"
#include "io/formats/bvh/frames.hpp"
#include "io/formats/bvh/poses.hpp"
#include "io/scene/resample.hpp"
#include "io/stream/frame_rate.hpp"
#include "io/stream/rounding.hpp"
#include "io/stream/source.hpp"

namespace unmatrix::io {
namespace {

using namespace bvh;

/// Goes by the first frame, which it reads for itself.
bool shows_adding(const File& file, const Header& header) {
  if (Collapse(header).movable == 0) {
    return false;
  }
  try {
    FrameReader first(file, ReadOptions().notify);
    return first.next() && Collapse(first.header(), first.values().data()).means_adding();
  } catch (const Failure&) {
    // The reading proper reports it.
    return false;
  }
}

class BvhSource final : public MatrixSource {
 public:
  BvhSource(const File& file, const ReadOptions& options)
      : name_(file.name()),
        options_(options),
        frames_(file, options.notify, thread_count(options.threads)),
        adds_(!options.offsets && shows_adding(file, header())),
        poses_(header(), options.offsets.value_or(adds_ ? Offsets::add : Offsets::replace)) {
    contents_.extent = {{0, header().joints.size()}, false};
    contents_.likely_frames =
        plausible_frames(header().declared_frames, header().channel_count(), file.size());
    contents_.layout = layout_4x4(options.vectors.value_or(default_vectors));
    // Its angles are the rotation itself, and no rounding of one.
    contents_.rounding = RoundingFinder::settled(0);
    contents_.skeleton = skeleton_of(header(), adds_);
    contents_.timed = true;
    contents_.has_quadrants = true;
    contents_.frame_time = header().frame_time;
    contents_.shortfall = shortfall_;
    contents_.has_scales = poses_.has_scales();
    contents_.facts = {{"channels", std::to_string(header().channel_count())},
                       {"frame time", fmt::format("{} s", header().frame_time)}};
    if (options.keep_original) {
      contents_.original = std::make_shared<Source>(header(), file);
    }
  }

  [[nodiscard]] const Header& header() const { return frames_.header(); }

  void read(std::size_t count, MatrixBlock& block) override {
    const std::size_t joints = header().joints.size();
    block.times.clear();
    while ((block.times.size() + 1) * joints <= count && frames_.next()) {
      accept_frame(frames_.values().data(), block);
      poses_.add_frame(frames_.values().data());
    }
    *shortfall_ = frames_.shortfall();
    block.layout = contents_.layout;
    poses_.move_to(block);
  }

  [[nodiscard]] std::unique_ptr<SourcePiece> new_piece() override {
    return frames_.values().empty() ? nullptr : std::make_unique<Piece>(*this);
  }

 private:
  class Piece final : public SourcePiece {
   public:
    explicit Piece(BvhSource& source) : source_(source), poses_(source.poses_) {}

    bool take(std::size_t count) override { return source_.frames_.take(count / joints(), batch_); }

    void parse() override { batch_.parse(); }

    void accept(MatrixBlock& block) override {
      block.times.clear();
      source_.frames_.accept(batch_,
                             [&](const double* values) { source_.accept_frame(values, block); });
      block.count = block.times.size() * joints();
      *source_.shortfall_ = source_.frames_.shortfall();
    }

    void fill(MatrixBlock& block) override {
      for (const double* values : batch_.frames()) {
        poses_.add_frame(values);
      }
      poses_.move_to(block);
    }

   private:
    [[nodiscard]] std::size_t joints() const { return source_.header().joints.size(); }

    BvhSource& source_;
    FrameBatch batch_;
    PosePlanes poses_;
  };

  /// Of the frame that was counted last.
  void accept_frame(const double* values, MatrixBlock& block) const {
    const std::uint64_t frame = frames_.count() - 1;
    if (frame == 0 && !options_.offsets) {
      tell_of_collapse(values);
    }
    if (frame == 1 && header().frame_time == 0) {
      options_.notify(name_ + ": the frame time is 0, so every frame has the time 0");
    }
    block.times.push_back(clock_.time_of(frame));
  }

  void tell_of_collapse(const double* values) const {
    const Collapse collapse(header(), values);
    const std::string bones = counted(collapse.names.size(), "bone", "bones");
    if (collapse.means_adding()) {
      options_.notify(fmt::format(
          "{}: position channels are added to the OFFSET, since replacing it would collapse {}",
          name_, bones));
    } else if (!collapse.names.empty()) {
      options_.notify(fmt::format(
          "{}: position channels replace the OFFSET and collapse {} in the first frame, {}; {} "
          "adds them to it",
          name_, bones, listed_names(collapse.names),
          options_.spell("offsets", name(Offsets::add))));
    }
  }

  std::string name_;
  ReadOptions options_;
  FrameReader frames_;
  bool adds_;
  PosePlanes poses_;
  EvenClock clock_{header().frame_time};
  std::shared_ptr<std::string> shortfall_ = std::make_shared<std::string>();
};

}  // namespace

std::unique_ptr<MatrixSource> open_bvh(const File& file, const ReadOptions& options) {
  auto source = std::make_unique<BvhSource>(file, options);
  const double frame_time = EvenClock(source->header().frame_time).step();
  const double duration = static_cast<double>(source->header().declared_frames) * frame_time;
  return resampled(std::move(source), frame_time, duration, options, file.name());
}

}  // namespace unmatrix::io
