#include "tools/flag_counts.hpp"

#include <algorithm>

#include "io/base/failure.hpp"

namespace unmatrix::tools {

void FlagCounts::add(const std::vector<Status>& statuses) {
  for (const Status status : statuses) {
    if (status != Status::none) {
      ++by_status_[static_cast<std::size_t>(status)];
    }
  }
}

void FlagCounts::add(const FlagCounts& other) {
  for (std::size_t status = 0; status < by_status_.size(); ++status) {
    by_status_[status] += other.by_status_[status];
  }
}

std::uint64_t FlagCounts::count(Status flag) const {
  std::uint64_t count = 0;
  for (std::size_t status = 0; status < by_status_.size(); ++status) {
    count += has(static_cast<Status>(status), flag) ? by_status_[status] : 0;
  }
  return count;
}

bool FlagCounts::any() const {
  return std::any_of(by_status_.begin(), by_status_.end(), [](std::uint64_t n) { return n > 0; });
}

std::string FlagCounts::text() const {
  std::string list;
  for (std::size_t flag = 1; flag < by_status_.size(); flag *= 2) {
    if (const std::uint64_t found = count(static_cast<Status>(flag)); found > 0) {
      list +=
          fmt::format("{}{} {}", list.empty() ? "" : ", ", found, name(static_cast<Status>(flag)));
    }
  }
  return list.empty() ? "no flags" : list;
}

}  // namespace unmatrix::tools
