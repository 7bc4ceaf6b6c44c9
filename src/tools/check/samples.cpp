#include "tools/check/samples.hpp"

#include <algorithm>

namespace unmatrix::tools {
namespace {

/// At the rank 0.
constexpr std::uint64_t coarsest_grid = 16;  // frames
/// The page's close-up shows so many frames on either side.
constexpr std::uint64_t close_up = 10;

}  // namespace

FrameRanks::FrameRanks(std::uint64_t frames, const std::vector<const Finding*>& findings)
    : frames_(frames) {
  while (frames > coarsest_grid << static_cast<unsigned>(last_rank_)) {
    ++last_rank_;
  }
  raise(frames - 1, 0, 0);
  for (const Finding* finding : findings) {
    if (!finding->ranges.empty()) {
      raise(finding->worst_at.frame, 1, 0);
      raise(finding->worst_at.frame, close_up, 1);
    }
    for (std::size_t i = 0; i < std::min(finding->ranges.size(), ranges_on_page); ++i) {
      raise(finding->ranges[i].first.frame, 1, 2);
      raise(finding->ranges[i].last.frame, 1, 3);
      raise(finding->ranges[i].first.frame, close_up, 6);
    }
  }
}

void FrameRanks::raise(std::uint64_t frame, std::uint64_t reach, int rank) {
  for (std::uint64_t each = frame - std::min(frame, reach); each <= frame + reach; ++each) {
    int& known = near_findings_.try_emplace(each, rank).first->second;
    known = std::min(known, rank);
  }
}

int FrameRanks::of(std::uint64_t frame) const {
  int rank = last_rank_;
  while (rank > 0 && frame % stride(rank - 1) == 0) {
    --rank;
  }
  const auto found = near_findings_.find(frame);
  return found == near_findings_.end() ? rank : std::min(rank, found->second);
}

int FrameRanks::highest_within(std::uint64_t frames) const {
  int rank = last_rank_;
  const auto is_extra = [&](const auto& near) {
    return near.second <= rank && near.first % stride(rank) != 0 && near.first < frames_;
  };
  const auto count = [&] {
    return (frames_ - 1) / stride(rank) + 1 +
           static_cast<std::uint64_t>(
               std::count_if(near_findings_.begin(), near_findings_.end(), is_extra));
  };
  while (rank > 0 && count() > frames) {
    --rank;
  }
  return rank;
}

std::uint64_t FrameRanks::stride(int rank) const {
  return std::uint64_t{1} << static_cast<unsigned>(last_rank_ - rank);
}

}  // namespace unmatrix::tools
