// Which frames of a clip a page holds, where it has no room for all.
#ifndef UNMATRIX_TOOLS_CHECK_SAMPLES_HPP
#define UNMATRIX_TOOLS_CHECK_SAMPLES_HPP

#include <cstdint>
#include <map>
#include <vector>

#include "tools/check/findings.hpp"

namespace unmatrix::tools {

/// Each frame has a rank, and a page takes all up to some rank. The worst frames of findings come
/// first. Then come their neighbours, and an even grid that gets twice as fine with each rank.
class FrameRanks {
 public:
  FrameRanks(std::uint64_t frames, const std::vector<const Finding*>& findings);

  [[nodiscard]] int of(std::uint64_t frame) const;

  /// The highest that gives no more than so many frames, or else 0.
  [[nodiscard]] int highest_within(std::uint64_t frames) const;

  /// The distance of the grid's frames.
  [[nodiscard]] std::uint64_t stride(int rank) const;

 private:
  void raise(std::uint64_t frame, std::uint64_t reach, int rank);

  std::uint64_t frames_;
  /// That of the finest grid.
  int last_rank_ = 0;
  std::map<std::uint64_t, int> near_findings_;
};

}  // namespace unmatrix::tools

#endif
