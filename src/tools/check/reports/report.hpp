// The documents that tell of a check of many inputs. Each format has a file of its own.
#ifndef UNMATRIX_TOOLS_CHECK_REPORTS_REPORT_HPP
#define UNMATRIX_TOOLS_CHECK_REPORTS_REPORT_HPP

#include <memory>

#include "tools/check/check.hpp"

namespace unmatrix::tools {

class Report {
 public:
  virtual ~Report() = default;

  /// Files are listed in the order in which they come.
  virtual void add(const CheckedFile& file) = 0;

  /// The whole document. `error` says why the check as a whole has failed, or is empty.
  [[nodiscard]] virtual std::string text(const std::string& error) const = 0;
};

/// `rules` are those that hold unless a file has its own.
std::unique_ptr<Report> json_report(const Rules& rules);

/// JUnit's XML, with a test case for each file.
std::unique_ptr<Report> junit_report();

/// What a page says of its run.
struct PageRun {
  Rules rules;
  io::ReadOptions reading;
  /// It is for a check, and so leads with how many files pass.
  bool judges = true;
};

/// One page of a bounded size that needs no other file. It draws each CheckedFile::sketch.
std::unique_ptr<Report> html_report(PageRun run);

/// CheckOptions::sketch_room for each of so many files on one page.
std::size_t sketch_room(std::size_t files);

}  // namespace unmatrix::tools

#endif
