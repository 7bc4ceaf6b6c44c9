#include "tools/bake/bvh/copy.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <numeric>
#include <utility>

#include "io/base/stages.hpp"
#include "io/base/text.hpp"
#include "io/formats/bvh/frames.hpp"
#include "io/formats/bvh/row_text.hpp"

namespace unmatrix::tools {

using io::Channel;
using io::bvh::Joint;

RowCopier::RowCopier(const io::bvh::Header& header, const io::ReadOptions& reading)
    : header_(header), largest_step_(header.channel_count()) {
  for (const Joint& joint : header.joints) {
    for (const auto [kind, axis] : joint.channels) {
      // Adding -0 changes no number, not even a zero.
      const bool adds = kind == Channel::position && reading.offsets == io::Offsets::add;
      added_.push_back(adds ? joint.offset[axis] : -0.0);
    }
  }
}

void RowCopier::step_to(const double* row) {
  for (std::size_t at = 0; at < before_.size(); ++at) {
    largest_step_[at] = std::max(largest_step_[at], std::abs(row[at] - before_[at]));
  }
}

void RowCopier::copy(const double* row, double* out) {
  step_to(row);
  if (before_.empty()) {
    first_.assign(row, row + added_.size());
  }
  before_.assign(row, row + added_.size());
  std::transform(added_.begin(), added_.end(), row, out, std::plus<>());
}

void RowCopier::follow(const RowCopier& later) {
  if (later.before_.empty()) {
    return;
  }
  step_to(later.first_.data());
  before_ = later.before_;
  for (std::size_t at = 0; at < before_.size(); ++at) {
    largest_step_[at] = std::max(largest_step_[at], later.largest_step_[at]);
  }
}

std::uint64_t RowCopier::jumping_joints() const {
  std::uint64_t count = 0;
  auto step = largest_step_.begin();
  for (const Joint& joint : header_.joints) {
    bool jumps = false;
    for (const Channel channel : joint.channels) {
      jumps = (*step++ > 180 && channel.kind == Channel::rotation) || jumps;
    }
    count += jumps ? 1 : 0;
  }
  return count;
}

void append_rows(std::string& text, const io::bvh::Header& header,
                 const std::vector<double>& values, std::uint64_t first, std::size_t frames,
                 const std::string& file) {
  const std::size_t width = header.channel_count();
  for (std::size_t frame = 0; frame < frames; ++frame) {
    std::size_t column = io::bvh::append_row(text, values.data() + frame * width, width);
    if (column < width) {
      std::size_t joint = 0;
      for (; column >= header.joints[joint].channels.size(); ++joint) {
        column -= header.joints[joint].channels.size();
      }
      io::fail("{}: joint {} has a value in frame {} that is too large for a number", file,
               io::excerpt(header.skeleton.names[joint]), first + frame);
    }
  }
}

namespace {

/// Values below this make a matrix whose parts are all numbers.
constexpr double largest_moderate = 1e30;

class WholeCopy {
 public:
  WholeCopy(const io::File& input, const io::ReadOptions& reading, const io::File& output,
            std::function<void()> survey)
      : name_(input.name()),
        output_(output),
        survey_(std::move(survey)),
        notify_(reading.notify),
        frames_(input, [this](const std::string& line) { said_.push_back(line); }),
        all_(frames_.header(), reading) {}

  std::uint64_t run(std::size_t threads) {
    io::bvh::Header header = frames_.header();
    const io::Extent extent{{0, header.joints.size()}, false};
    const std::size_t lines = extent.block_size() / header.joints.size();
    std::vector<Rows> slots(io::blocks_under_way(extent, threads), Rows(all_));
    const std::uint64_t start = io::bvh::header_text(header).size();
    end_ = start;
    io::run_stages(
        threads, slots.size(),
        [&](std::size_t slot) { return frames_.take(lines, slots[slot].batch); },
        {{"parse", io::Stage::any_order, [&](std::size_t slot) { slots[slot].batch.parse(); }},
         {"accept", io::Stage::in_order, [&](std::size_t slot) { accept(slots[slot]); }},
         {"format", io::Stage::any_order, [&](std::size_t slot) { format(slots[slot]); }},
         {"write", io::Stage::in_order, [&](std::size_t slot) { write(slots[slot]); }}});

    // The input may have declared another count, even one of another length.
    header.declared_frames = frames_.count();
    const std::string head = io::bvh::header_text(header);
    output_.move(start, head.size(), end_ - start);
    output_.write_at(0, head);
    output_.truncate(head.size() + end_ - start);
    return all_.jumping_joints();
  }

 private:
  struct Rows {
    explicit Rows(RowCopier fresh) : copier(std::move(fresh)) {}

    io::bvh::FrameBatch batch;
    std::uint64_t first = 0;
    std::vector<std::string> said;
    std::exception_ptr fault;
    RowCopier copier;
    std::vector<double> values;
    bool moderate = true;
    std::string text;
  };

  /// What there is to say waits for write(), since an earlier batch may yet fail there.
  void accept(Rows& rows) {
    rows.first = frames_.count();
    try {
      frames_.accept(rows.batch, [](const double* /*values*/) {});
    } catch (const io::Failure&) {
      rows.fault = std::current_exception();
    }
    rows.said = std::exchange(said_, {});
  }

  void format(Rows& rows) const {
    const std::vector<const double*>& frames = rows.batch.frames();
    const std::size_t width = frames_.values().size();
    rows.values.resize(frames.size() * width);
    rows.copier.restart();
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
      rows.copier.copy(frames[frame], &rows.values[frame * width]);
    }
    // A sum is NaN or large if any of its terms is, and needs no branch.
    std::array<double, 8> sums{};
    rows.values.resize(rows.values.size() + sums.size());
    for (std::size_t at = 0; at < frames.size() * width; at += sums.size()) {
      for (std::size_t lane = 0; lane < sums.size(); ++lane) {
        sums[lane] += std::abs(rows.values[at + lane]);
      }
    }
    rows.moderate = std::accumulate(sums.begin(), sums.end(), 0.0) < largest_moderate;
    if (rows.moderate) {
      make_text(rows);
    }
  }

  void make_text(Rows& rows) const {
    rows.text.clear();
    append_rows(rows.text, frames_.header(), rows.values, rows.first, rows.batch.frames().size(),
                name_);
  }

  void write(Rows& rows) {
    std::for_each(rows.said.begin(), rows.said.end(), notify_);
    if (rows.fault) {
      std::rethrow_exception(rows.fault);
    }
    if (!rows.moderate) {
      if (const auto survey = std::exchange(survey_, {})) {
        survey();
      }
      make_text(rows);
    }
    all_.follow(rows.copier);
    output_.write_at(end_, rows.text);
    end_ += rows.text.size();
  }

  std::string name_;
  const io::File& output_;
  std::function<void()> survey_;
  io::Notify notify_;
  std::vector<std::string> said_;
  io::bvh::FrameReader frames_;
  RowCopier all_;
  std::uint64_t end_ = 0;
};

}  // namespace

std::uint64_t copy_whole_bvh(const io::File& input, const io::ReadOptions& reading,
                             std::size_t threads, const io::File& output,
                             const std::function<void()>& survey) {
  return WholeCopy(input, reading, output, survey).run(threads);
}

}  // namespace unmatrix::tools
