#include "io/scene/poser.hpp"

#include <algorithm>

#include "io/scene/transform.hpp"

namespace unmatrix::io {
namespace {

struct Sampling {
  Contents contents;
  std::function<std::unique_ptr<Poser>()> start;
  std::vector<Moment> moments;
};

class Sampler final : public MatrixSource {
 public:
  explicit Sampler(std::shared_ptr<const Sampling> sampling) : sampling_(std::move(sampling)) {}

  [[nodiscard]] const Contents& contents() const override { return sampling_->contents; }

  void read(std::size_t count, MatrixBlock& block) override {
    if (!poser_) {
      poser_ = sampling_->start();
    }
    const std::vector<Moment>& moments = sampling_->moments;
    const std::size_t frames = std::min(
        count / static_cast<std::size_t>(contents().extent.tracks()), moments.size() - next_);
    pose_frames(
        *poser_, contents(), frames, [&](std::size_t frame) { return moments[next_ + frame]; },
        block);
    next_ += frames;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t /*clip*/) const override {
    return std::make_unique<Sampler>(sampling_);
  }

 private:
  std::shared_ptr<const Sampling> sampling_;
  std::unique_ptr<Poser> poser_;
  std::size_t next_ = 0;
};

}  // namespace

void pose_frames(Poser& poser, const Contents& contents, std::size_t frames,
                 const std::function<Moment(std::size_t frame)>& moment, MatrixBlock& block) {
  const std::size_t joints = contents.extent.tracks();
  block.count = frames * joints;
  block.numbers.resize(Precision::f64, 16 * block.count);
  block.scales.resize(Precision::f64, 3 * block.count);
  block.times.clear();
  double* matrices = block.numbers.as<double>().data();
  for (std::size_t frame = 0; frame < frames; ++frame) {
    const Moment now = moment(frame);
    block.times.push_back(now.in_clip);
    if (now.unhidden) {
      poser.unhide();
    }
    poser.pose(now.on_curves, matrices + 16 * frame * joints,
               &block.scales.as<double>()[3 * frame * joints]);
  }
  for (std::size_t i = 0; has_column_vectors(contents.layout) && i < block.count; ++i) {
    transpose(matrices + 16 * i);
  }
}

std::unique_ptr<MatrixSource> sampled(Contents contents,
                                      std::function<std::unique_ptr<Poser>()> start,
                                      std::vector<Moment> moments) {
  return std::make_unique<Sampler>(std::make_shared<const Sampling>(
      Sampling{std::move(contents), std::move(start), std::move(moments)}));
}

}  // namespace unmatrix::io
