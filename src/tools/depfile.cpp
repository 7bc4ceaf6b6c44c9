#include "tools/depfile.hpp"

#include <filesystem>

#include "io/base/failure.hpp"
#include "io/base/output_file.hpp"
#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

namespace fs = std::filesystem;

/// A backslash stands for itself, except that those before a space are doubled. Before # or a
/// colon Make halves them and Ninja does not, and at the end of a name one would join two lines.
std::string escaped(const std::string& path, const std::string& depfile) {
  const std::string name = fs::path(path).generic_string();
  const std::size_t drive = fs::path(path).root_name().string().size();
  const auto refuse = [&](const char* what) {
    io::fail("{}: a depfile cannot name {}, which has {}; rename it", depfile, path, what);
  };
  std::string text = name.substr(0, drive);
  std::size_t backslashes = 0;
  for (const char c : name.substr(drive)) {
    if (c == '\n' || c == '\r' || c == '\t') {
      refuse("a line break or a tab");
    } else if (c == ' ') {
      text.append(backslashes + 1, '\\');
    } else if (c == '#' || c == ':') {
      if (backslashes > 0) {
        refuse("a backslash before # or a colon");
      }
      text += '\\';
    } else if (c == '$') {
      text += '$';
    }
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  if (backslashes > 0) {
    refuse("a backslash at its end");
  }
  return text;
}

}  // namespace

void Dependencies::add(const std::string& path) {
  if (path != "-") {
    // "clips/" and "clips" are one folder.
    const std::size_t last = path.find_last_not_of('/');
    const std::lock_guard lock(mutex_);
    paths_.insert(last == std::string::npos ? path : path.substr(0, last + 1));
  }
}

void Dependencies::protect_from(const std::string& output) const {
  const std::optional<io::FileIdentity> identity = io::identity_of_output(output);
  const std::lock_guard lock(mutex_);
  for (const std::string& path : paths_) {
    if (identity && io::identity_of_input(path) == identity) {
      io::fail("{}: the output {} would replace this input; choose another name", path, output);
    }
  }
}

void Dependencies::write_depfile(const std::string& depfile,
                                 const std::vector<std::string>& targets) const {
  protect_from(depfile);
  std::string rule;
  for (const std::string& target : targets) {
    if (same_output(depfile, target)) {
      io::fail("{}: the depfile would replace its own target; choose another name", depfile);
    }
    rule += (rule.empty() ? "" : " ") + escaped(target, depfile);
  }
  rule += targets.empty() ? escaped(depfile, depfile) + ':' : ":";
  // Without an empty rule of its own, a file that has since been deleted would stop Make.
  std::string empty_rules;
  const std::lock_guard lock(mutex_);
  for (const std::string& dependency : paths_) {
    const std::string name = escaped(dependency, depfile);
    rule += " \\\n  " + name;
    empty_rules += name + ":\n";
  }
  io::OutputFile output(depfile);
  output.file().append(rule + '\n' + empty_rules);
  output.commit();
}

bool same_output(const std::string& a, const std::string& b) {
  const auto resolved = [](const std::string& path) {
    std::error_code error;
    const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? fs::path(path) : real;
  };
  return resolved(a) == resolved(b);
}

}  // namespace unmatrix::tools
