// Families of files whose lines are a table only once some are taken away.
#ifndef UNMATRIX_IO_FORMATS_TABLE_DIALECT_HPP
#define UNMATRIX_IO_FORMATS_TABLE_DIALECT_HPP

#include <string>
#include <string_view>

namespace unmatrix::io::table {

enum class Dialect { plain, colmap, mvsnet, vicon };

/// Sees every line of a file, in order, and learns the dialect from them.
class DialectFilter {
 public:
  /// False for a line that is no part of the table. It may rewrite `line`, until the next call.
  bool keep(std::string_view& line);

  [[nodiscard]] Dialect dialect() const { return dialect_; }

 private:
  bool keep_of_colmap(std::string_view& line);
  bool keep_of_vicon(std::string_view line);

  Dialect dialect_ = Dialect::plain;
  bool started_ = false;
  /// In COLMAP the line before was an image's, in MVSNet the intrinsics have begun, and in Vicon a
  /// section without poses.
  bool skipping_ = false;
  std::string rewritten_;
};

}  // namespace unmatrix::io::table

#endif
