#include "io/stream/stack.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "io/base/failure.hpp"
#include "io/base/path.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

std::string without_digits(std::string text) {
  text.erase(std::remove_if(text.begin(), text.end(), is_digit), text.end());
  return text;
}

/// All that one file holds.
struct Frame {
  std::string path;
  Contents contents;
  /// Without its axes of length 1 at the front.
  Shape shape;
  /// For row vectors, or if the convention is open, as the file has them.
  std::vector<std::array<double, 16>> matrices;
  bool open_convention = false;
};

class Stack final : public MatrixSource {
 public:
  Stack(const std::string& folder, std::vector<std::string> paths, OpenReader open,
        const ReadOptions& options)
      : paths_(std::move(paths)),
        open_(std::move(open)),
        options_(options),
        for_files_(options.silenced()) {
    for_files_.stack = false;
    for_files_.stored_parts = false;
    for_files_.joints.clear();
    for_files_.skeleton.clear();
    for_files_.rig = nullptr;
    for_files_.labels = false;
    for_files_.keep_rotations = false;
    for_files_.axes.reset();
    for_files_.length_scale.reset();
    for_files_.fps.reset();
    for_files_.range.reset();
    // The first file that shows a convention settles it for those that fit both.
    std::optional<Frame> frame = next_frame();
    if (!frame) {
      fail("{}: no file in the folder holds matrices", folder);
    }
    first_ = *frame;
    while (frame && frame->contents.vectors_guessed) {
      frame = next_frame();
    }
    witness_ = frame ? frame->path : "";
    contents_.vectors_guessed = !frame;
    contents_.layout = layout_4x4(frame ? vectors_of(frame->contents.layout) : default_vectors);
    contents_.precision = first_.contents.precision;
    contents_.unit_and_axes = options.converts() ? first_.contents.unit_and_axes : std::nullopt;
    contents_.extent = {joined({0}, first_.shape), false};
    contents_.likely_frames = paths_.size();
    // The fit of a body model often has a file for each frame.
    if (const auto& joints = first_.contents.skeleton;
        joints && !first_.contents.timed && first_.shape == Shape{joints->names.size()}) {
      contents_.skeleton = joints;
    }
    contents_.labels =
        options.labels ? std::vector<std::string>{"file"} : std::vector<std::string>();
    contents_.facts = {
        {"files", fmt::format("{}, from {} to {}", paths_.size(), paths_.front(), paths_.back())}};
    next_ = 0;
    speaking_ = true;
  }

  void read(std::size_t count, MatrixBlock& block) override {
    block.count = 0;
    block.numbers.resize(Precision::f64, 0);
    block.labels.clear();
    while (block.count + first_.matrices.size() <= count) {
      const std::optional<Frame> frame = next_frame();
      if (!frame) {
        return;
      }
      check(*frame);
      add(*frame, block);
    }
  }

 private:
  std::optional<Frame> next_frame() {
    while (next_ < paths_.size()) {
      const std::string& path = paths_[next_++];
      try {
        Frame frame = read_file(path);
        frame_names_.insert(without_digits(path));
        if (const auto lost = passed_over_.find(without_digits(path)); lost != passed_over_.end()) {
          throw Failure(lost->second);
        }
        return frame;
      } catch (const NoMatrices& other) {
        if (frame_names_.count(without_digits(path)) > 0) {
          throw Failure(other.what());
        }
        passed_over_.emplace(without_digits(path), other.what());
        tell(path, fmt::format("{}; passed over", other.what()));
      }
    }
    return std::nullopt;
  }

  Frame read_file(const std::string& path) {
    std::vector<std::string> said;
    ReadOptions options = for_files_;
    options.notify = [&](const std::string& line) { said.push_back(line); };
    options.depends_on(path);
    MatrixReader reader = open_(File::open(path), options);
    Frame frame{path, reader.contents(), {}, {}, false};
    frame.open_convention =
        frame.contents.vectors_guessed && frame.contents.layout == Layout::column_4x4;
    for (MatrixBlock block; reader.read(block);) {
      if (reader.count() > max_nodes) {
        fail("{}: has more than the limit of {} matrices for one frame", path, max_nodes);
      }
      block.layout = frame.open_convention ? Layout::row_4x4 : block.layout;
      for (std::size_t i = 0; i < block.count; ++i) {
        frame.matrices.push_back(block.matrix(i));
      }
    }
    if (frame.matrices.empty()) {
      throw NoMatrices(path + ": holds no matrices");
    }
    frame.shape = frame.contents.extent.final_shape(reader.count());
    frame.shape.erase(frame.shape.begin(),
                      std::find_if(frame.shape.begin(), frame.shape.end(),
                                   [](std::uint64_t length) { return length != 1; }));
    for (const std::string& line : said) {
      if (!frame.open_convention || contents_.vectors_guessed) {
        tell(path, line);
      }
    }
    return frame;
  }

  /// Files of one kind all have the same to say, so each thing is said once.
  void tell(const std::string& path, const std::string& line) {
    constexpr std::size_t most = 20;
    if (speaking_ && told_.size() < most &&
        told_.insert(without_digits(line.substr(std::min(path.size(), line.size())))).second) {
      options_.notify(line);
    }
  }

  void check(const Frame& frame) const {
    if (frame.shape != first_.shape) {
      fail("{}: holds matrices in the shape {}, but {} in {}", frame.path, to_text(frame.shape),
           first_.path, to_text(first_.shape));
    }
    if (frame.contents.precision > contents_.precision) {
      fail("{}: is finer than {}, which is f32; give {}", frame.path, first_.path,
           options_.spell("precision", "f64"));
    }
    if (options_.converts() && frame.contents.unit_and_axes != first_.contents.unit_and_axes) {
      fail("{}: has another unit or other axes than {}, so one conversion cannot serve both",
           frame.path, first_.path);
    }
    const Vectors vectors = vectors_of(frame.contents.layout);
    if (!frame.open_convention && vectors != vectors_of(contents_.layout)) {
      fail("{}: is for {} vectors, unlike {}; give {} if they are in fact alike", frame.path,
           name(vectors), witness_, options_.spell("vectors"));
    }
  }

  void add(const Frame& frame, MatrixBlock& block) const {
    const bool transposed = has_column_vectors(contents_.layout) && !frame.open_convention;
    for (const std::array<double, 16>& m : frame.matrices) {
      for (std::size_t e = 0; e < 16; ++e) {
        block.numbers.as<double>().push_back(m[transposed ? e % 4 * 4 + e / 4 : e]);
      }
    }
    block.count += frame.matrices.size();
    block.labels.resize(block.count * contents_.labels.size(),
                        spelled_out(file_name_of(frame.path)));
  }

  std::vector<std::string> paths_;
  OpenReader open_;
  ReadOptions options_;
  ReadOptions for_files_;
  Frame first_;
  /// The file that showed the convention.
  std::string witness_;
  std::size_t next_ = 0;
  bool speaking_ = false;
  std::set<std::string> told_;
  /// Both by the paths without their digits.
  std::set<std::string> frame_names_;
  std::map<std::string, std::string> passed_over_;
};

}  // namespace

std::unique_ptr<MatrixSource> open_stack(const std::string& folder, std::vector<std::string> paths,
                                         OpenReader open, const ReadOptions& options) {
  return std::make_unique<Stack>(folder, std::move(paths), std::move(open), options);
}

}  // namespace unmatrix::io
