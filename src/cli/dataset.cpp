#include "cli/dataset.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "cli/report.hpp"
#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"

namespace unmatrix::cli {
namespace {

namespace fs = std::filesystem;

class Walk {
 public:
  Walk(const fs::path& top, const std::string& except, tools::Dependencies* dependencies)
      : top_(top), dependencies_(dependencies) {
    std::error_code error;
    if (!except.empty() && !fs::equivalent(top, except, error)) {
      seen_.insert(fs::canonical(except, error));
    }
    // Links go last, so that a folder which is both in the tree and linked keeps its own name.
    for (folders_.emplace_back(); !folders_.empty() || !links_.empty();) {
      std::vector<fs::path>& from = folders_.empty() ? links_ : folders_;
      const fs::path folder = from.back();
      from.pop_back();
      list(folder);
    }
    std::sort(inputs_.begin(), inputs_.end(),
              [](const Input& a, const Input& b) { return a.name < b.name; });
  }

  [[nodiscard]] const std::vector<Input>& inputs() const { return inputs_; }

  /// Such as "3 .png and 1 .md". Empty if there are none.
  [[nodiscard]] std::string others() const {
    std::vector<std::string> kinds;
    for (const auto& [extension, count] : others_) {
      kinds.push_back(
          fmt::format("{} {}", count, extension.empty() ? "without extension" : extension));
    }
    return io::listed(kinds);
  }

 private:
  void list(const fs::path& folder) {
    std::error_code error;
    const fs::path real = fs::canonical(top_ / folder, error);
    if (!error && !seen_.insert(real).second) {
      return;
    }
    if (dependencies_ != nullptr) {
      dependencies_->add((top_ / folder).string());
    }
    std::set<fs::path> names;
    for (fs::directory_iterator entry(top_ / folder, error); !error && entry != fs::end(entry);
         entry.increment(error)) {
      names.insert(entry->path().filename());
    }
    if (error) {
      const std::string path = (top_ / folder).string();
      inputs_.push_back({path, folder.string(), true,
                         fmt::format("{}: cannot list the folder: {}", path, error.message())});
    }
    for (const fs::path& name : names) {
      if (!io::starts_with(name.native(), ".")) {
        add(folder / name);
      }
    }
  }

  void add(const fs::path& relative) {
    const fs::path path = top_ / relative;
    std::error_code error;
    if (fs::is_directory(path, error)) {
      (fs::is_symlink(path, error) ? links_ : folders_).push_back(relative);
    } else if (io::has_known_extension(path.string()) && !fs::is_other(path, error)) {
      inputs_.push_back({path.string(), relative.string(), true, ""});
    } else {
      ++others_[io::extension_of(path.string())];
    }
  }

  fs::path top_;
  tools::Dependencies* dependencies_;
  std::set<fs::path> seen_;
  std::vector<fs::path> folders_;
  std::vector<fs::path> links_;
  std::vector<Input> inputs_;
  std::map<std::string, std::size_t> others_;
};

}  // namespace

bool is_folder(const std::string& path) {
  std::error_code error;
  return path != "-" && fs::is_directory(path, error);
}

std::vector<Input> list_inputs(const std::vector<std::string>& paths, bool stack,
                               const std::string& except, tools::Dependencies* dependencies) {
  std::vector<Input> inputs;
  for (const std::string& path : paths) {
    if (!is_folder(path)) {
      inputs.push_back(
          {path, path == "-" ? "stdin" : fs::path(path).filename().string(), false, ""});
      continue;
    }
    const fs::path own_name = (fs::absolute(path) / "").lexically_normal().parent_path().filename();
    if (stack) {
      inputs.push_back({path, own_name.string(), false, ""});
      continue;
    }
    const Walk walk(path, except, dependencies);
    if (walk.inputs().empty()) {
      io::fail("{}: the folder holds no file of a format that is read", path);
    }
    if (!walk.others().empty()) {
      tell(fmt::format("{}: passing over files of other kinds: {}", path, walk.others()));
    }
    for (Input input : walk.inputs()) {
      input.name = paths.size() > 1 ? (own_name / input.name).string() : input.name;
      inputs.push_back(std::move(input));
    }
  }
  if (dependencies != nullptr) {
    for (const Input& input : inputs) {
      dependencies->add(input.path);
    }
  }
  return inputs;
}

}  // namespace unmatrix::cli
