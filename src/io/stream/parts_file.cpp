#include "io/stream/parts_file.hpp"

#include <cmath>

namespace unmatrix::io {

void RunFinder::add(std::size_t clip, std::optional<double> time) {
  if (runs_.empty() || runs_.back().clip != clip) {
    runs_.push_back({clip, frames_ * tracks_, 0, std::nullopt});
  }
  StoredRun& run = runs_.back();
  if (time && !fault_ && !(std::isfinite(*time) && *time >= run.duration.value_or(*time))) {
    fault_ = frames_;
  }
  run.duration = time;
  run.count += tracks_;
  ++frames_;
}

void RunFinder::finish(const std::string& file, const ReadOptions& options, PartsHeader& header) {
  header.timed = !runs_.empty() && runs_.back().duration && !fault_;
  if (fault_) {
    options.notify(
        fmt::format("{}: the time falls, or is no number, in frame {}, so the times are not read",
                    file, *fault_));
    for (StoredRun& run : runs_) {
      run.duration.reset();
    }
  }
  header.runs = std::move(runs_);
}

}  // namespace unmatrix::io
