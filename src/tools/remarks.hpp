// The notes on many files, with each said once.
#ifndef UNMATRIX_TOOLS_REMARKS_HPP
#define UNMATRIX_TOOLS_REMARKS_HPP

#include <map>
#include <string>
#include <vector>

#include "io/base/failure.hpp"

namespace unmatrix::tools {

/// What there is to say of one file.
struct FileNotes {
  std::vector<std::string> lines;
  /// It is cut short or has invalid matrices, so it must not disappear in a count.
  bool damaged = false;
};

class Remarks {
 public:
  /// Lines are alike if they differ only in their file, their numbers and what they quote.
  void add(const std::string& path, const FileNotes& notes);

  /// Says all that was added since the last call, in the order in which each first came up.
  void tell(const io::Notify& notify);

 private:
  struct Group {
    /// The first few, and all of the first file.
    std::vector<std::string> lines;
    std::vector<std::string> paths;
    /// The first line without its path, and whether another says something else.
    std::string text;
    bool varies = false;
  };

  std::vector<Group> groups_;
  std::map<std::string, std::size_t> places_;
};

/// "a, b, c and 12 more".
std::string first_few(const std::vector<std::string>& paths);

}  // namespace unmatrix::tools

#endif
