#include "tools/input_files.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/base/folders.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"

namespace unmatrix::tools {
namespace {

class Walk {
 public:
  Walk(const std::string& top, const std::string& except, const io::ReadOptions& reading)
      : top_(top), reading_(reading) {
    if (io::leads_to_folder(except) && !io::same_folder(top, except)) {
      seen_.insert(io::system::facts_of(except).identity);
    }
    // Links go last, so that a folder which is both in the tree and linked keeps its own name.
    for (folders_.emplace_back(); !folders_.empty() || !links_.empty();) {
      std::vector<std::string>& from = folders_.empty() ? links_ : folders_;
      const std::string folder = from.back();
      from.pop_back();
      list(folder);
    }
    std::sort(inputs_.begin(), inputs_.end(),
              [](const InputFile& a, const InputFile& b) { return a.name < b.name; });
  }

  [[nodiscard]] const std::vector<InputFile>& inputs() const { return inputs_; }

  /// Such as "3 .png and 1 .md". Empty if there are none.
  [[nodiscard]] std::string others() const {
    std::vector<std::string> kinds;
    kinds.reserve(others_.size());
    for (const auto& [extension, count] : others_) {
      kinds.push_back(
          fmt::format("{} {}", count, extension.empty() ? "without extension" : extension));
    }
    return io::listed(kinds);
  }

 private:
  void list(const std::string& folder) {
    const std::string path = io::joined(top_, folder);
    const io::system::Facts facts = io::system::facts_of(path);
    if (facts.kind == io::system::Kind::folder && !seen_.insert(facts.identity).second) {
      return;
    }
    reading_.depends_on(path);
    io::system::Error error;
    const std::vector<std::string> names = io::visible_names(path, error);
    if (error) {
      inputs_.push_back({path, folder, true,
                         fmt::format("{}: cannot list the folder: {}", path, error.message())});
    }
    for (const std::string& name : names) {
      add(io::joined(folder, name));
    }
  }

  void add(const std::string& relative) {
    using io::system::Kind;
    const std::string path = io::joined(top_, relative);
    const Kind kind = io::system::facts_of(path).kind;
    if (kind == Kind::folder) {
      (io::system::is_link(path) ? links_ : folders_).push_back(relative);
    } else if (io::has_known_extension(path) && (kind == Kind::file || kind == Kind::absent)) {
      inputs_.push_back({path, relative, true, ""});
    } else {
      ++others_[io::extension_of(path)];
    }
  }

  std::string top_;
  const io::ReadOptions& reading_;
  std::set<io::system::Identity> seen_;
  std::vector<std::string> folders_;
  std::vector<std::string> links_;
  std::vector<InputFile> inputs_;
  std::map<std::string, std::size_t> others_;
};

bool holds_parts(const InputFile& input) {
  return has_general_format(input.path) &&
         io::parts_format_of(io::File::open(input.path)) != nullptr;
}

bool all_hold_parts(const std::vector<InputFile>& inputs) {
  try {
    return std::all_of(inputs.begin(), inputs.end(), holds_parts);
  } catch (const io::Failure&) {
    // Its reader will say the same.
    return false;
  }
}

}  // namespace

std::vector<InputFile> files_in(const std::string& folder, const io::ReadOptions& reading,
                                const std::string& except) {
  const Walk walk(folder, except, reading);
  if (walk.inputs().empty()) {
    io::fail("{}: the folder holds no file of a format that is read", folder);
  }
  if (!walk.others().empty()) {
    reading.notify(fmt::format("{}: passing over files of other kinds: {}", folder, walk.others()));
  }
  std::vector<InputFile> inputs = walk.inputs();
  const bool among_parts = all_hold_parts(inputs);
  for (InputFile& input : inputs) {
    input.among_parts = among_parts;
  }
  return inputs;
}

bool has_general_format(const std::string& path) {
  constexpr std::array general{".txt",   ".csv",    ".tsv", ".json",
                               ".jsonl", ".ndjson", ".npy", ".npz"};
  return std::count(general.begin(), general.end(), io::extension_of(path)) > 0;
}

void require_source(const InputFile& input) {
  if (!input.error.empty()) {
    throw io::Failure(input.error);
  }
  if (input.found && !input.among_parts && holds_parts(input)) {
    throw io::NoMatrices(input.path + ": holds parts, which are an output of unmatrix");
  }
}

}  // namespace unmatrix::tools
