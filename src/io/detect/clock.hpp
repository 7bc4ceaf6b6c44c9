// Which of the labels beside rows is their clock, and in which unit.
#ifndef UNMATRIX_IO_DETECT_CLOCK_HPP
#define UNMATRIX_IO_DETECT_CLOCK_HPP

#include "io/detect/clip.hpp"

namespace unmatrix::io {

struct RowClock {
  /// Empty: it counts the frames.
  std::optional<std::size_t> label;
  /// How many of the label's units make a second.
  double ticks = 1;
  /// In seconds: from one frame to the next as a rule, and what the label's decimals may have cut.
  double step = 0;
  double rounding = 0;
  /// Where the file declares one, and the times agree.
  std::optional<double> rate;
};

/// From the first frames of `rows`. Empty, with a word where a label is called a time, if nothing
/// is plainly a clock.
std::optional<RowClock> find_clock(BareSource& rows, const ClipClues& clues,
                                   const std::string& name, const ReadOptions& options);

/// What the frame that starts at row `first` of `block` has under `label`: a number, or the seconds
/// of a time of day. NaN if none of its `tracks` has either.
double reading_of(const MatrixBlock& block, std::size_t first, std::size_t tracks,
                  std::size_t label);

}  // namespace unmatrix::io

#endif
