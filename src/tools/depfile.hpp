// The files that a result was made from, and a rule that tells Make and Ninja of them.
#ifndef UNMATRIX_TOOLS_DEPFILE_HPP
#define UNMATRIX_TOOLS_DEPFILE_HPP

#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace unmatrix::tools {

/// Any thread may call it.
class Dependencies {
 public:
  /// A file that was read, or a folder that was listed. Standard input is left out.
  void add(const std::string& path);

  /// Throws if writing to `output` would replace one of the files, by whatever name.
  void protect_from(const std::string& output) const;

  /// Writes to `depfile`, whole or not at all, that `targets` depend on them. Throws if that would
  /// replace one of them or a target, and for a name that Make and Ninja cannot both be told.
  /// Without targets, it is its own.
  void write_depfile(const std::string& depfile, const std::vector<std::string>& targets) const;

 private:
  mutable std::mutex mutex_;
  /// In order, so that the text does not depend on which thread came first.
  std::set<std::string> paths_;
};

/// Whether two outputs, which need not exist yet, would be one file.
bool same_output(const std::string& a, const std::string& b);

}  // namespace unmatrix::tools

#endif
