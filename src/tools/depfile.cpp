#include "tools/depfile.hpp"

#include "io/base/failure.hpp"
#include "io/base/output_file.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

/// A backslash stands for itself, except that those before a space are doubled. Before # or a
/// colon Make halves them and Ninja does not, and at the end of a name one would join two lines.
std::string escaped(const std::string& path, const std::string& depfile) {
  const std::string name = io::with_slashes(path);
  // The colon of a drive stays as it is.
  const std::size_t drive = io::drive_of(name).rfind(':') + 1;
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
    const std::lock_guard lock(mutex_);
    paths_.insert(io::without_last_separators(path));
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
    io::system::Error error;
    const std::string real = io::system::real_path(path, error);
    return io::system::folded(error ? path : real);
  };
  return resolved(a) == resolved(b);
}

}  // namespace unmatrix::tools
