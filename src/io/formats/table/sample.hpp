// The first lines of a table, told apart into rows, titles and a header.
#ifndef UNMATRIX_IO_FORMATS_TABLE_SAMPLE_HPP
#define UNMATRIX_IO_FORMATS_TABLE_SAMPLE_HPP

#include <deque>

#include "io/detect/evidence.hpp"
#include "io/formats/table/lines.hpp"
#include "io/formats/table/plan.hpp"

namespace unmatrix::io::table {

class Sample {
 public:
  struct Row {
    Line line;
    Cells cells;
    /// A line that is neither a row nor a comment stands right before it.
    bool after_title = false;
    /// That line is three or more numbers.
    bool after_numbers = false;
    std::uint64_t title_line = 0;
  };

  /// Sets the separator, the cell count, the header and the first line of `plan`.
  Sample(const File& file, const ReadOptions& options, Plan& plan);
  Sample(const Sample&) = delete;
  Sample& operator=(const Sample&) = delete;
  ~Sample() = default;

  /// Never empty.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

  /// Whether the file ends here.
  [[nodiscard]] bool whole() const { return whole_; }

  [[nodiscard]] Dialect dialect() const { return reader_.dialect(); }

  [[nodiscard]] Grid numbers(const Columns& columns) const;

  /// The lines up to a header that names vectors and its row of units, without comments, and the
  /// place of that header among them. None if there is no such header.
  [[nodiscard]] std::pair<std::vector<Row>, std::size_t> heading() const;

  /// The lines above the first row.
  [[nodiscard]] std::string preamble() const;

  /// Throws unless all lines before `first_line` can be passed over without losing a matrix.
  void check_preamble(const Plan& plan, const Notify& notify) const;

  /// Throws, naming the first row.
  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
    fail_at(rows_.front(), format, std::forward<Args>(args)...);
  }

  template <class... Args>
  [[noreturn]] void fail_at(const Row& row, fmt::format_string<Args...> format,
                            Args&&... args) const {
    reader_.fail(row.line.number, format, std::forward<Args>(args)...);
  }

 private:
  void read();
  [[nodiscard]] char vote_on_separator() const;
  void count_cells(Plan& plan);
  void find_heading(Plan& plan);
  void find_rows(const Plan& plan);
  void find_header(const ReadOptions& options, Plan& plan);

  Lines reader_;
  std::deque<std::string> texts_;
  std::vector<Row> lines_;
  std::vector<Row> rows_;
  std::uint64_t header_line_ = 0;
  /// Of a header that names vectors, and of the row of units under it or else its own. Or 0.
  std::uint64_t heading_line_ = 0;
  std::uint64_t units_line_ = 0;
  bool whole_ = false;
};

}  // namespace unmatrix::io::table

#endif
