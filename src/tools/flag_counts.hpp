// A tally of the flags of many matrices.
#ifndef UNMATRIX_TOOLS_FLAG_COUNTS_HPP
#define UNMATRIX_TOOLS_FLAG_COUNTS_HPP

#include <array>
#include <cstdint>
#include <string>
#include <unmatrix/status.hpp>
#include <vector>

namespace unmatrix::tools {

class FlagCounts {
 public:
  void add(const std::vector<Status>& statuses);
  void add(const FlagCounts& other);

  /// How many matrices have this flag.
  [[nodiscard]] std::uint64_t count(Status flag) const;

  [[nodiscard]] bool any() const;

  /// "no flags", or such as "3 mirrored, 1 invalid".
  [[nodiscard]] std::string text() const;

 private:
  std::array<std::uint64_t, 256> by_status_{};
};

}  // namespace unmatrix::tools

#endif
