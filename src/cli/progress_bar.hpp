// How many of a run's files are done, for someone who is watching.
#ifndef UNMATRIX_CLI_PROGRESS_BAR_HPP
#define UNMATRIX_CLI_PROGRESS_BAR_HPP

#include <algorithm>
#include <string>

#include "cli/report.hpp"
#include "io/base/failure.hpp"

namespace unmatrix::cli {

/// The last line of a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t total)
      : total_(total), visible_(total > 1 && shows_on_terminal()) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { hide(); }

  void show(std::size_t done) const { draw('\r' + line_for(done)); }

  /// With spaces, since a Windows console may not know the sequence that erases a line.
  void hide() const { draw(blank_); }

 private:
  [[nodiscard]] std::string line_for(std::size_t done) const {
    constexpr std::size_t width = 30;
    const std::size_t filled = width * done / std::max<std::size_t>(total_, 1);
    return fmt::format("[{}{}] {}/{} files, {}%", std::string(filled, '#'),
                       std::string(width - filled, '.'), done, total_,
                       100 * done / std::max<std::size_t>(total_, 1));
  }

  void draw(const std::string& text) const {
    if (visible_) {
      show_text(text);
    }
  }

  std::size_t total_;
  bool visible_;
  std::string blank_ = '\r' + std::string(line_for(total_).size(), ' ') + '\r';
};

}  // namespace unmatrix::cli

#endif
