// Matrices from a table of text: one on each line, or on each four or three lines.
#include <algorithm>
#include <limits>
#include <set>

#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "io/formats/table/decimal_mark.hpp"
#include "io/formats/table/lines.hpp"
#include "io/formats/table/plan.hpp"
#include "io/formats/table/usual_row.hpp"

namespace unmatrix::io {
namespace {

using namespace table;

/// How pandas, R and people write NaN.
bool is_missing(std::string_view cell) {
  return unquoted(cell).empty() || unquoted(cell) == "NA" || is_dash(cell) || is_overflow(cell);
}

/// A word that a tracker writes in place of a whole row.
bool marks_lost_row(std::string_view line) {
  return is_one_of(plain_name(line.substr(0, line.find_first_of(",;\t"))),
                   "nan na n/a none null lost trackinglost missing invalid failed nodata nopose");
}

bool is_summary(std::string_view cell) {
  return !cell.empty() && !is_digit(cell.back()) &&
         is_one_of(lower_case(unquoted(cell)), "total totals sum mean average");
}

class TextSource final : public BareSource {
 public:
  TextSource(const File& file, Plan plan, const ReadOptions& options, Notify notify)
      : plan_(std::move(plan)),
        usual_(plan_),
        carried_(options.labels),
        notify_(std::move(notify)),
        lines_(file, notify_) {
    if (!plan_.ragged) {
      lines_.parse_ahead(usual_.parser(), thread_count(options.threads));
    }
    const std::size_t joints = plan_.arrangement.joints;
    contents_.extent = {joints > 1 ? Shape{0, joints} : Shape{0}, false};
    for (const std::string& label : plan_.labels) {
      wanted_.push_back(carried_ || shapes_clip(label));
      contents_.labels.insert(contents_.labels.end(), wanted_.back() ? 1 : 0, label);
    }
    contents_.facts = plan_.facts;
  }

  void read(std::size_t count, MatrixBlock& block) override {
    const std::size_t size = plan_.columns.size() * plan_.height;
    // Labels can be long, so they too bound a block.
    constexpr std::size_t most_label_bytes = std::size_t{1} << 20U;
    label_bytes_ = 0;
    block.numbers.resize(Precision::f64, count * size);
    block.labels.clear();
    block.count = 0;
    while (block.count < count && (!carried_ || label_bytes_ < most_label_bytes) &&
           next_matrix(&block.numbers.as<double>()[block.count * size], block.labels)) {
      ++block.count;
    }
    block.numbers.resize(Precision::f64, block.count * size);
  }

 private:
  bool next_matrix(double* numbers, std::vector<std::string>& labels) {
    title_.clear();
    if (!next_row(numbers, true)) {
      return false;
    }
    if (std::exchange(broken_, false) && !after_break_) {
      lines_.fail(start_, "the matrix that starts here does not have the {} rows of the others",
                  plan_.height);
    }
    start_ = line_.number;
    // Before the first row such a line is a rule or a row of units, and among blocks a break.
    if (plan_.height == 1) {
      lines_.keep_dashes(plan_.separator, plan_.columns.size());
    }
    add_labels(labels);
    for (std::size_t row = 1; row < plan_.height; ++row) {
      if (!next_row(numbers + row * plan_.columns.size(), false)) {
        lines_.fail(start_, "the file ends after {} of the {} rows of the matrix that starts here",
                    row, plan_.height);
      }
      broken_ = broken_ || (plan_.grouped && after_break_);
    }
    return true;
  }

  void add_labels(std::vector<std::string>& labels) {
    for (std::size_t i = 0; i < plan_.label_columns.size(); ++i) {
      if (!wanted_[i]) {
        continue;
      }
      const std::string_view cell = cells_[plan_.label_columns[i]];
      std::string& label =
          labels.emplace_back(cell_text(carried_ ? cell : cell.substr(0, max_name_bytes)));
      if (label.find(',') != std::string::npos && number_in(label)) {
        std::replace(label.begin(), label.end(), ',', '.');
      }
      label_bytes_ += label.size() + sizeof(std::string);
    }
    if (plan_.titled && carried_) {
      label_bytes_ += labels.emplace_back(title_).size();
    }
    if (!plan_.label_columns.empty() && is_summary(cells_[plan_.label_columns.front()])) {
      lines_.fail(line_.number, "the row {} is not a matrix; remove it",
                  excerpt(cells_[plan_.label_columns.front()]));
    }
  }

  bool next_row(double* numbers, bool starts_matrix) {
    after_break_ = false;
    while (lines_.next(line_)) {
      after_break_ = after_break_ || line_.after_break;
      mention_lost_rows();
      if (line_.number < plan_.first_line || plan_.header_lines.count(line_.text) > 0) {
        continue;
      }
      if (line_.row != nullptr && mark_.accepts(usual_.decimal_mark(line_.row))) {
        usual_.unpack(line_.row, line_.text, numbers, cells_);
        watch_last_number();
        return true;
      }
      if (line_.comment) {
        split_cells(line_.text, plan_.separator, cells_);
        check_second_header();
        continue;
      }
      if (split_row(plan_, line_.text, cells_) && parse_row(numbers)) {
        watch_last_number();
        return true;
      }
      if (plan_.height == 1 && start_ > 0 && longest_numeric_run(cells_).size < 3 &&
          cells_.size() < plan_.cell_count && marks_lost_row(line_.text)) {
        cells_.assign(plan_.cell_count, "");
        std::fill_n(numbers, plan_.columns.size(), std::numeric_limits<double>::quiet_NaN());
        return true;
      }
      check_second_header();
      pass_over(starts_matrix);
      after_break_ = true;
    }
    return false;
  }

  void mention_once(std::uint64_t line, std::string_view what) {
    if (mentioned_.insert(what.data()).second) {
      notify_(fmt::format("{}:{}: {}; it and any like it are passed over, and take no index",
                          lines_.name(), line, what));
    }
  }

  /// Either may be meant as a matrix, so neither goes without a word.
  void mention_lost_rows() {
    if (line_.empty_row != 0 && plan_.height == 1 && (start_ > 0 || !plan_.names.empty())) {
      mention_once(line_.empty_row, "the row has only empty cells, which may stand for NaN");
    }
    if (line_.comment) {
      split_cells(line_.text, plan_.separator, cells_);
      if (plan_.height == 1 && longest_numeric_run(cells_).size >= plan_.columns.size()) {
        mention_once(line_.number, "the row starts as a comment does");
      }
    }
  }

  /// A cut inside the last number of a file leaves a number, but one shorter than all above it.
  void watch_last_number() {
    const std::string_view last = cells_[plan_.columns.back()];
    const std::size_t digits = last.size() - std::min(last.find_first_of(".,"), last.size());
    if (!lines_.line_ended() && start_ > 0 && digits < fewest_digits_ && !last.empty()) {
      notify_(fmt::format(
          "{}:{}: the file ends in {}, which is shorter than the numbers above it and may be cut",
          lines_.name(), line_.number, excerpt(last)));
    }
    fewest_digits_ = std::min(fewest_digits_, digits);
  }

  /// A rotation, position or matrix without any of its numbers is NaN. False for any other gap.
  bool parse_row(double* numbers) {
    bool any = false;
    const std::size_t* first = plan_.columns.data();
    for (const std::size_t size : plan_.part_sizes) {
      const bool lacking = lacks(first, size);
      for (const std::size_t* end = first + size; first != end; ++first, ++numbers) {
        const std::string_view text = unquoted(cells_[*first]);
        *numbers = std::numeric_limits<double>::quiet_NaN();
        if (!lacking && !parse_number(text, *numbers)) {
          bad_column_ = *first;
          return false;
        }
        if (!lacking && mark_.conflict(text) != 0) {
          lines_.fail(line_.number, "{} is {}, but earlier numbers have \"{}\" in them; {}",
                      column_name(*first), excerpt(text), mark_.mark(), DecimalMark::remedy);
        }
      }
      any = any || !lacking;
    }
    // A spreadsheet pads a title with empty cells too.
    const bool labelled = !plan_.label_columns.empty() &&
                          (!plan_.numbered || is_numeric(cells_[plan_.label_columns.front()]));
    bad_column_ = plan_.columns.front();
    return any || labelled || !unquoted(cells_[bad_column_]).empty();
  }

  [[nodiscard]] bool lacks(const std::size_t* columns, std::size_t size) const {
    return std::all_of(columns, columns + size,
                       [&](std::size_t column) { return is_missing(cells_[column]); });
  }

  /// Files that were joined may each have a header, which must not move the columns that are read.
  void check_second_header() const {
    if (plan_.names.empty() || cells_.size() < plan_.cell_count) {
      return;
    }
    Names names;
    std::transform(cells_.begin(), cells_.end(), std::back_inserter(names), cell_text);
    const auto differs = [&](std::size_t column) {
      return plain_name(names[column]) != plain_name(plan_.names[column]);
    };
    const auto is_known = [&](const std::string& name) {
      return !name.empty() && std::count(plan_.names.begin(), plan_.names.end(), name) > 0;
    };
    const auto moved = std::find_if(plan_.columns.begin(), plan_.columns.end(), differs);
    if (moved != plan_.columns.end() &&
        ((*moved >= plan_.stacked_from && std::none_of(cells_.begin(), cells_.end(), is_numeric) &&
          !names[*moved].empty()) ||
         names_a_transform(names) || std::count_if(names.begin(), names.end(), is_known) >= 3)) {
      lines_.fail(line_.number,
                  "a second header has {} where the first has {}; give each part a file of its own",
                  excerpt(names[*moved]), excerpt(plan_.names[*moved]));
    }
  }

  /// Deals with a line that is no row, and throws if it should have been one.
  void pass_over(bool starts_matrix) {
    if (plan_.titled && starts_matrix && title_.empty() &&
        (cells_.size() != plan_.cell_count || cells_.back().empty())) {
      title_ = trimmed(line_.text);
      return;
    }
    const bool unfolded = plan_.ragged && cells_.size() < plan_.cell_count;
    if (is_prose(cells_, unfolded ? 0 : plan_.cell_count) && !separator_of(line_.text) &&
        std::count_if(cells_.begin(), cells_.end(), is_placeholder) < 3) {
      title_ = trimmed(line_.text);
      if (!plan_.titled) {
        mention_once(line_.number, "the line is no row of numbers");
      }
      return;
    }
    if (cells_.size() != plan_.cell_count) {
      const std::size_t added = plan_.ragged ? 2 : 0;
      lines_.fail(line_.number, "the row has {} between {}, but the others have {}",
                  counted(cells_.size() - std::min(added, cells_.size()), "cell", "cells"),
                  separator_name(plan_.separator), plan_.cell_count - added);
    }
    const std::string_view text = unquoted(cells_[bad_column_]);
    lines_.fail(line_.number, "{} is {}, not a {}number", column_name(bad_column_),
                text.empty() ? "empty" : excerpt(text), is_numeric(text) ? "plain " : "");
  }

  [[nodiscard]] std::string column_name(std::size_t column) const {
    return plan_.names.empty() || plan_.names[column].empty()
               ? fmt::format("column {}", column + (plan_.ragged ? 0 : 1))
               : fmt::format("column {}", excerpt(plan_.names[column]));
  }

  Plan plan_;
  UsualRow usual_;
  /// Otherwise only the labels that shape the clip are wanted.
  bool carried_;
  std::vector<bool> wanted_;
  Notify notify_;
  Lines lines_;
  Line line_;
  Cells cells_;
  DecimalMark mark_;
  std::string title_;
  /// Where parse_row() last gave up.
  std::size_t bad_column_ = 0;
  std::size_t label_bytes_ = 0;
  /// The line on which the last matrix began, and whether something stood between its rows.
  std::uint64_t start_ = 0;
  bool broken_ = false;
  bool after_break_ = false;
  std::set<const char*> mentioned_;
  std::size_t fewest_digits_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace

std::unique_ptr<MatrixSource> open_text(const File& file, const ReadOptions& options) {
  const Plan plan = make_plan(file, options);
  const auto open = [&](const Notify& notify) {
    return std::make_unique<TextSource>(file, plan, options, notify);
  };
  return arranged(open, plan.columns.size() * plan.height, plan.arrangement, file.name(), options);
}

}  // namespace unmatrix::io
