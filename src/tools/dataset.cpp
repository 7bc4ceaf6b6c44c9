#include "tools/dataset.hpp"

#include <algorithm>
#include <map>

#include "io/base/input_watch.hpp"
#include "io/base/limits.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"

namespace unmatrix::tools {
namespace {

/// A file's blocks in the layout of its dataset, and with only the labels that all files have.
class ConformedSource final : public io::MatrixSource {
 public:
  /// `whole` must outlive it.
  ConformedSource(io::MatrixReader reader, const io::Contents& whole)
      : MatrixSource(reader.contents()), reader_(std::move(reader)), whole_(whole) {
    contents_.layout = whole.layout;
    contents_.labels = whole.labels;
    const std::vector<std::string>& own = reader_.contents().labels;
    for (const std::string& label : whole.labels) {
      places_.push_back(
          static_cast<std::size_t>(std::find(own.begin(), own.end(), label) - own.begin()));
    }
  }

  void read(std::size_t /*count*/, io::MatrixBlock& block) override {
    if (!reader_.read(block)) {
      return;
    }
    if (!contents_.rotations && block.layout != contents_.layout) {
      io::with_type(contents_.precision, [&](auto zero) { rearrange<decltype(zero)>(block); });
    }
    block.layout = contents_.layout;
    const std::vector<std::string> all = std::exchange(block.labels, {});
    for (std::size_t row = 0; row < all.size(); row += reader_.contents().labels.size()) {
      for (const std::size_t place : places_) {
        block.labels.push_back(all[row + place]);
      }
    }
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    return std::make_unique<ConformedSource>(reader_.replay(clip), whole_);
  }

 private:
  template <class T>
  void rearrange(io::MatrixBlock& block) const {
    const Layout layout = contents_.layout;
    std::vector<T> numbers;
    for (std::size_t i = 0; i < block.count; ++i) {
      const std::array<double, 16> m = block.matrix(i);
      for (std::size_t row = 0; row < row_count(layout); ++row) {
        for (std::size_t column = 0; column < column_count(layout); ++column) {
          numbers.push_back(
              static_cast<T>(m[has_column_vectors(layout) ? 4 * column + row : 4 * row + column]));
        }
      }
    }
    block.numbers.as<T>() = std::move(numbers);
  }

  io::MatrixReader reader_;
  const io::Contents& whole_;
  /// Among the file's own labels.
  std::vector<std::size_t> places_;
};

template <class Items, class Test>
bool holds_for_all(const Items& items, const Test& test) {
  return std::all_of(items.begin(), items.end(), test);
}

bool has_labels(const std::vector<std::string>& own, const std::vector<std::string>& wanted) {
  return holds_for_all(wanted, [&](const std::string& label) {
    return std::count(own.begin(), own.end(), label) > 0;
  });
}

std::string count_of_files(std::size_t count) {
  return io::counted(count, "file has", "files have");
}

}  // namespace

io::ReadOptions without_conversion(io::ReadOptions reading) {
  reading.axes.reset();
  reading.length_scale.reset();
  return reading;
}

Dataset::Dataset(std::string name, const std::vector<InputFile>& inputs, io::ReadOptions reading,
                 Remarks& remarks, const Inspect& inspect)
    : name_(std::move(name)), reading_(io::with_rig(std::move(reading))) {
  reading_.clip = reading_.clip.empty() ? "all" : reading_.clip;
  survey_ = survey_files(inputs, reading_, remarks, inspect);
  if (reading_.rig) {
    survey_.dependencies.push_back(reading_.skeleton);
  }
  refuse_misfits();
  if (survey_.files.empty()) {
    io::fail("{}: no file holds matrices, so there is nothing to merge", name_);
  }
  contents_ = survey_.kinds.front().contents;
  if (contents_.extent.tracks() > io::max_nodes) {
    io::fail("{}: a frame of {} matrices is beyond the limit of {} nodes", name_,
             contents_.extent.tracks(), io::max_nodes);
  }
  join_clips();
  settle_numbers(remarks);
  settle_labels(remarks);
  mention_rates(remarks);
}

void Dataset::require_none(const std::vector<std::string>& failures) const {
  if (failures.empty()) {
    return;
  }
  std::vector<std::string> lines{fmt::format("{}: nothing is merged, since {} cannot be read:",
                                             name_, io::counted(failures.size(), "file", "files"))};
  lines.insert(lines.end(), failures.begin(), failures.end());
  throw Unmergeable(lines.front() + " " + io::listed(failures), lines);
}

/// The files that differ from the most are given a line each, so that a script can move them.
void Dataset::refuse_misfits() const {
  if (survey_.kinds.size() < 2) {
    return require_none(survey_.failures);
  }
  const FileKind& usual = survey_.kinds.front();
  std::vector<std::string> lines{fmt::format(
      "{}: nothing is merged, since the files differ. {} {}, as {}", name_,
      count_of_files(usual.files.size()), describe_kind(usual.contents, usual.contents, reading_),
      survey_.files[usual.files.front()].input.path)};
  std::string text = lines.front();
  for (auto kind = survey_.kinds.begin() + 1; kind != survey_.kinds.end(); ++kind) {
    lines.push_back(fmt::format("{} {}:", count_of_files(kind->files.size()),
                                describe_kind(kind->contents, usual.contents, reading_)));
    text += "; " + lines.back() + " ";
    std::vector<std::string> paths;
    for (const std::size_t file : kind->files) {
      lines.push_back("  " + paths.emplace_back(survey_.files[file].input.path));
    }
    text += io::listed(paths);
  }
  if (const std::vector<std::string>& failures = survey_.failures; !failures.empty()) {
    lines.push_back(io::counted(failures.size(), "file", "files") + " cannot be read:");
    text += fmt::format("; {} {}", lines.back(), io::listed(failures));
    lines.insert(lines.end(), failures.begin(), failures.end());
  }
  throw Unmergeable(text, lines);
}

void Dataset::join_clips() {
  io::Shape& shape = contents_.extent.shape;
  shape.resize(std::max<std::size_t>(shape.size(), 1));
  shape.front() = contents_.likely_frames = 0;
  contents_.extent.counted = contents_.still = false;
  contents_.clips.clear();
  contents_.unread.clear();
  contents_.facts.clear();
  contents_.shortfall = nullptr;
  // Two files of one name in different folders, which were named one by one.
  std::map<std::string, std::size_t> uses;
  for (const SurveyedFile& file : survey_.files) {
    ++uses[file.input.name];
  }
  for (const SurveyedFile& file : survey_.files) {
    first_clips_.push_back(contents_.clips.size());
    contents_.likely_frames += file.likely_frames;
    for (io::ClipName clip : file.clips) {
      clip.number = contents_.clips.size();
      if (uses[file.input.name] > 1) {
        clip.name += fmt::format(" ({})", clip.number);
      }
      contents_.clips.push_back(std::move(clip));
    }
  }
  const io::ClipName& first = contents_.clips.front();
  const auto all_clips = [&](const auto& test) { return holds_for_all(contents_.clips, test); };
  if (contents_.skeleton) {
    const bool one_rest = all_clips([&](const auto& clip) { return clip.rest == first.rest; });
    contents_.skeleton->rest = one_rest ? first.rest : nullptr;
  }
  const bool one_time =
      all_clips([&](const auto& clip) { return clip.frame_time == first.frame_time; });
  contents_.frame_time = one_time ? first.frame_time : std::nullopt;
  if (files_by_rate(survey_).size() > 1) {
    contents_.frame_rate.reset();
  }
}

void Dataset::settle_numbers(Remarks& remarks) {
  const std::vector<SurveyedFile>& files = survey_.files;
  const auto all_files = [&](const auto& test) { return holds_for_all(files, test); };
  contents_.has_scales = !all_files([](const auto& file) { return !file.has_scales; });
  if (!all_files([&](const auto& file) { return file.precision == contents_.precision; })) {
    contents_.precision = io::Precision::f64;
    remarks.add(name_, {{name_ + ": some files hold f32 and others f64, so all are read as f64"}});
  }
  contents_.has_quadrants = !all_files([](const auto& file) { return !file.has_quadrants; });
  const auto shows = std::find_if(files.begin(), files.end(),
                                  [](const SurveyedFile& file) { return !file.vectors_guessed; });
  contents_.vectors_guessed = shows == files.end();
  const Layout layout = (contents_.vectors_guessed ? files.front() : *shows).layout;
  const io::Vectors vectors = io::vectors_of(layout);
  const auto agrees = [&](const SurveyedFile& file) {
    return file.vectors_guessed || io::vectors_of(file.layout) == vectors;
  };
  if (!contents_.vectors_guessed && all_files(agrees)) {
    shown_vectors_ = vectors;
  }
  const bool one_size = all_files([&](const auto& file) {
    return row_count(file.layout) * column_count(file.layout) ==
           row_count(layout) * column_count(layout);
  });
  contents_.layout = one_size ? layout : io::layout_4x4(vectors);
}

void Dataset::settle_labels(Remarks& remarks) {
  std::vector<std::string> shared;
  for (const std::string& label : contents_.labels) {
    if (holds_for_all(survey_.files,
                      [&](const auto& file) { return has_labels(file.labels, {label}); })) {
      shared.push_back(label);
    }
  }
  contents_.labels = shared;
  for (const SurveyedFile& file : survey_.files) {
    std::vector<std::string> lost;
    std::copy_if(file.labels.begin(), file.labels.end(), std::back_inserter(lost),
                 [&](const std::string& label) { return !has_labels(shared, {label}); });
    if (!lost.empty()) {
      remarks.add(file.input.path,
                  {{fmt::format("{}: fields that other files lack are left out: {}",
                                file.input.path, io::listed_names(lost))}});
    }
  }
}

void Dataset::mention_rates(Remarks& remarks) const {
  std::vector<std::string> rates;
  for (const auto& [rate, paths] : files_by_rate(survey_)) {
    rates.push_back(fmt::format("{} in {}", rate, io::counted(paths.size(), "file", "files")));
  }
  if (rates.size() > 1) {
    remarks.add(name_, {{fmt::format("{}: the frame rates differ, {}; {} evens them", name_,
                                     io::listed(rates), reading_.spell("fps"))}});
  }
}

io::MatrixReader Dataset::open(const SurveyedFile& file, io::ReadOptions reading) const {
  if (file.precision != contents_.precision) {
    reading.precision = contents_.precision;
  }
  const bool is_told = file.vectors_guessed && shown_vectors_;
  if (is_told) {
    reading.vectors = shown_vectors_;
  }
  io::MatrixReader reader =
      io::open_matrices(file.copy ? *file.copy : io::open_input(file.input.path, reading), reading);
  const io::Contents& own = reader.contents();
  if (!is_same_kind(own, contents_) || own.precision != contents_.precision ||
      std::max<std::size_t>(own.clips.size(), 1) != file.clips.size() ||
      !has_labels(own.labels, contents_.labels)) {
    io::fail("{}: the file changed while it was read; try again once nothing writes to it",
             file.input.path);
  }
  if (!is_told && own.layout == contents_.layout && own.labels == contents_.labels) {
    return reader;
  }
  static constexpr io::InputFormat conformed{"", "", "", "", nullptr};
  const io::File opened = reader.file();
  reading.vectors = reading_.vectors;
  return {conformed, opened, without_conversion(std::move(reading)),
          std::make_unique<ConformedSource>(std::move(reader), contents_)};
}

std::string Dataset::read(std::size_t file, int threads, FileNotes& notes,
                          const std::function<void(io::MatrixReader&)>& work) const {
  notes = {};
  io::ReadOptions own = reading_.silenced();
  own.threads = threads;
  own.keep_original = false;
  own.depends_on = io::ReadOptions().depends_on;
  own.notify = [&notes](const std::string& line) { notes.lines.push_back(line); };
  try {
    const io::InputWatch watch;
    io::MatrixReader reader = open(survey_.files[file], own);
    work(reader);
    io::InputWatch::require_unchanged();
    const auto& shortfall = reader.contents().shortfall;
    notes.damaged = notes.damaged || (shortfall && !shortfall->empty());
  } catch (const io::Failure& failure) {
    return failure.what();
  }
  return "";
}

}  // namespace unmatrix::tools
