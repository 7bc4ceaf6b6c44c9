// A clip of any length, cut into a bounded number of columns.
#ifndef UNMATRIX_TOOLS_CHECK_COLUMNS_HPP
#define UNMATRIX_TOOLS_CHECK_COLUMNS_HPP

#include <bitset>
#include <cstddef>
#include <cstdint>

namespace unmatrix::tools {

inline constexpr std::size_t most_columns = 512;

/// How many frames make a column. It is a power of two, so that columns can be joined in pairs
/// while the length is not yet known.
constexpr std::uint64_t column_width(std::uint64_t frames) {
  std::uint64_t width = 1;
  while (frames > width * most_columns) {
    width *= 2;
  }
  return width;
}

/// The columns in which some frames lie.
class Coverage {
 public:
  using Columns = std::bitset<most_columns>;

  void add(std::uint64_t frame) {
    if (frame >= width_ * most_columns) {
      const std::uint64_t wider = column_width(frame + 1);
      columns_ = columns(wider);
      width_ = wider;
    }
    columns_.set(static_cast<std::size_t>(frame / width_));
  }

  /// `width` is the column_width() of a clip that holds all the frames.
  [[nodiscard]] Columns columns(std::uint64_t width) const {
    Columns joined;
    for (std::size_t column = 0; column < most_columns; ++column) {
      if (columns_[column]) {
        joined.set(static_cast<std::size_t>(column * width_ / width));
      }
    }
    return joined;
  }

 private:
  std::uint64_t width_ = 1;
  Columns columns_;
};

}  // namespace unmatrix::tools

#endif
