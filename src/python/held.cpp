#include "python/held.hpp"

#include <algorithm>

#include "io/clip/rig.hpp"

namespace unmatrix::python {
namespace {

class HeldSource final : public io::MatrixSource {
 public:
  HeldSource(const Held& held, std::size_t first_run, std::size_t end_run)
      : MatrixSource(held.contents), held_(held), run_(first_run), end_(end_run) {}

  void read(std::size_t count, io::MatrixBlock& block) override {
    if (done_ == held_.runs[run_].count && run_ + 1 < end_) {
      ++run_;
      done_ = 0;
    }
    const io::BlockPlace place = held_.place(held_.runs[run_], done_, count);
    block.count = place.count;
    block.clip = place.clip;
    block.times = place.times;
    block.quadrants = place.quadrants;
    held_.copy(held_.matrices, place, 16, block.numbers);
    if (contents().has_scales) {
      held_.copy(held_.scales, place, 3, block.scales);
    }
    done_ += place.count;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    return std::make_unique<HeldSource>(held_, clip, clip + 1);
  }

 private:
  const Held& held_;
  std::size_t run_;
  std::size_t end_;
  std::uint64_t done_ = 0;
};

}  // namespace

io::BlockPlace Held::place(const Run& run, std::uint64_t done, std::size_t most) const {
  io::BlockPlace block;
  block.first = run.first + done;
  block.first_in_clip = done;
  block.count = std::min<std::uint64_t>(most, run.count - done);
  block.clip = run.clip;
  if (contents.timed && block.count > 0) {
    const std::uint64_t joints = contents.extent.tracks();
    block.times.assign(times + block.first / joints, times + (block.first + block.count) / joints);
  }
  if (quadrants != nullptr) {
    block.quadrants.assign(quadrants + 3 * block.first,
                           quadrants + 3 * (block.first + block.count));
  }
  return block;
}

void Held::copy(const void* array, const io::BlockPlace& block, std::size_t size,
                io::Numbers& numbers) const {
  numbers.resize(contents.precision, block.count * size);
  io::with_type(contents.precision, [&](auto zero) {
    using T = decltype(zero);
    std::copy_n(static_cast<const T*>(array) + block.first * size, block.count * size,
                numbers.as<T>().begin());
  });
}

io::MatrixReader open_held(const Held& held, const std::string& name,
                           const io::ReadOptions& options) {
  static constexpr io::InputFormat format{"a clip in memory", "", "", {}, nullptr};
  const io::Reopen open = [&held] {
    return std::make_unique<HeldSource>(held, 0, held.runs.size());
  };
  return {format, io::File(-1, name), options, io::reshaped(open(), open, options, name)};
}

}  // namespace unmatrix::python
