#include "io/clip/stored.hpp"

#include <algorithm>
#include <unmatrix/hierarchy.hpp>

#include "io/base/text.hpp"
#include "io/detect/clip.hpp"
#include "io/scene/resample.hpp"
#include "io/stream/frame_rate.hpp"
#include "io/stream/library.hpp"
#include "io/stream/rounding.hpp"

namespace unmatrix::io {
namespace {

/// A reader of the file, which can only go forward.
struct Cursor {
  std::unique_ptr<PartsReader> reader;
  std::uint64_t matrix = 0;
};

/// What the sources of one file share.
struct Stored {
  const PartsFormat& format;
  File file;
  ReadOptions options;
  Contents contents;
  /// For each of Contents::clips, or one for a file without any.
  std::vector<StoredRun> runs;
  /// One that no source holds is free. Clips that are replayed in order then take one pass in all.
  std::vector<std::shared_ptr<Cursor>> cursors;

  std::shared_ptr<Cursor> cursor_before(std::uint64_t matrix) {
    std::shared_ptr<Cursor>* best = nullptr;
    for (std::shared_ptr<Cursor>& cursor : cursors) {
      if (cursor.use_count() == 1 && cursor->matrix <= matrix &&
          (best == nullptr || cursor->matrix > (*best)->matrix)) {
        best = &cursor;
      }
    }
    if (best != nullptr) {
      return *best;
    }
    constexpr std::size_t most = 4;
    cursors.erase(cursors.begin(), cursors.begin() + (cursors.size() == most ? 1 : 0));
    cursors.push_back(std::make_shared<Cursor>(Cursor{format.open(file)}));
    cursors.back()->reader->find_clip(options);
    return cursors.back();
  }
};

/// Rotations that were stored without their translations stand on the bones of the pose at rest.
bool stands_at_rest(const PartsHeader& header) {
  return header.left_out.count("translation") > 0 && header.skeleton && header.skeleton->rest &&
         !header.skeleton->parents_lost;
}

/// The frames of one clip, as they are stored.
class RunSource final : public BareSource {
 public:
  RunSource(Contents contents, std::shared_ptr<Cursor> cursor, const StoredRun& run)
      : cursor_(std::move(cursor)), header_(cursor_->reader->header()), parts_(header_), run_(run) {
    contents_ = std::move(contents);
    if (contents_.skeleton && contents_.skeleton->space != header_.skeleton.value().space) {
      hierarchy_.emplace(contents_.skeleton->parents.data(), contents_.skeleton->parents.size());
    }
  }

  void read(std::size_t count, MatrixBlock& block) override {
    const std::uint64_t step = header_.extent.block_size();
    while (cursor_->matrix < run_.first && take(std::min(step, run_.first - cursor_->matrix))) {
    }
    const std::uint64_t done = cursor_->matrix - run_.first;
    take(std::min<std::uint64_t>(count, run_.count - done));
    block.count = parts_.count;
    block.times = parts_.times;
    block.quadrants = parts_.quadrants;
    block.labels = parts_.labels;
    const std::uint64_t tracks = header_.extent.tracks();
    for (std::uint64_t i = 0; contents_.timed && !header_.timed && i < block.count; i += tracks) {
      block.times.push_back(
          EvenClock(contents_.frame_time.value_or(0)).time_of((done + i) / tracks));
    }
    with_type(contents_.precision, [&](auto zero) { compose_into<decltype(zero)>(block); });
  }

 private:
  bool take(std::size_t count) {
    cursor_->reader->read(count, parts_);
    cursor_->matrix += parts_.count;
    return parts_.count > 0;
  }

  template <class T>
  void compose_into(MatrixBlock& block) {
    for (PartBlock::Array& array : parts_.arrays) {
      array.numbers.convert(contents_.precision);
    }
    Options options = steady_options();
    options.method = header_.options.method;
    options.rotation = header_.options.rotation;
    options.order = header_.options.order;
    options.degrees = header_.options.degrees;
    // A rotation matrix is in the convention of the file.
    block.layout = layout_4x4(header_.vectors);
    block.numbers.resize(contents_.precision, 16 * block.count);
    expect_success(compose(parts_.view<T>(), block.view<T>(), options));
    if (hierarchy_) {
      expect_success(
          world_to_local(*hierarchy_, block.view<T>(), block.view<T>(), nullptr, options));
    }
    if (stands_at_rest(header_)) {
      const std::vector<RestJoint>& joints = contents_.skeleton.value().rest->joints;
      const bool in_column = has_column_vectors(block.layout);
      T* const numbers = block.numbers.as<T>().data();
      for (std::size_t i = 0; i < 3 * block.count; ++i) {
        numbers[16 * (i / 3) + (in_column ? 4 * (i % 3) + 3 : 12 + i % 3)] =
            static_cast<T>(joints[i / 3 % joints.size()].offset[i % 3]);
      }
    }
    if (block.layout != contents_.layout) {
      block.transpose();
    }
    if (contents_.has_scales) {
      block.scales = parts_[Part::scale];
    }
  }

  std::shared_ptr<Cursor> cursor_;
  const PartsHeader& header_;
  PartBlock parts_;
  StoredRun run_;
  /// Only where world matrices are to become local ones.
  std::optional<Hierarchy> hierarchy_;
};

class StoredSource final : public MatrixSource {
 public:
  StoredSource(std::shared_ptr<Stored> stored, std::size_t first, std::size_t end)
      : MatrixSource(stored->contents), stored_(std::move(stored)), next_(first), end_(end) {
    start_next_clip();
    if (contents_.timed && (stored_->options.fps || stored_->options.range)) {
      contents_.extent.counted = false;
      contents_.precision = clip_->contents().precision;
    }
  }

  void read(std::size_t count, MatrixBlock& block) override {
    clip_->read(count, block);
    while (block.count == 0 && next_ < end_) {
      start_next_clip();
      clip_->read(count, block);
    }
    block.clip = next_ - 1;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    return std::make_unique<StoredSource>(stored_, clip, clip + 1);
  }

 private:
  void start_next_clip() {
    clip_.reset();
    const StoredRun& run = stored_->runs[next_];
    Contents own = stored_->contents;
    if (!own.clips.empty() && own.clips[next_].frame_time) {
      own.frame_time = own.clips[next_].frame_time;
    }
    if (!own.clips.empty() && own.clips[next_].rest && own.skeleton) {
      own.skeleton->rest = own.clips[next_].rest;
    }
    own.clips.clear();
    const std::uint64_t frames = run.count / std::max<std::uint64_t>(own.extent.tracks(), 1);
    const double duration = run.duration.value_or(
        EvenClock(own.frame_time.value_or(0)).time_of(std::max<std::uint64_t>(frames, 1) - 1));
    const bool timed = own.timed;
    clip_ = std::make_unique<RunSource>(std::move(own), stored_->cursor_before(run.first), run);
    if (timed) {
      const double step = duration / static_cast<double>(std::max<std::uint64_t>(frames, 2) - 1);
      clip_ = resampled(std::move(clip_), step, duration, stored_->options, stored_->file.name());
    }
    ++next_;
  }

  std::shared_ptr<Stored> stored_;
  std::size_t next_;
  std::size_t end_;
  std::unique_ptr<MatrixSource> clip_;
};

Contents contents_of(const PartsHeader& header, const ReadOptions& options) {
  Contents contents;
  contents.extent = header.extent;
  contents.precision = std::max(header.precision, options.precision.value_or(header.precision));
  contents.layout = layout_4x4(options.vectors.value_or(default_vectors));
  contents.skeleton = header.skeleton;
  contents.frame_time = header.frame_time;
  contents.timed = header.timed || header.frame_time;
  contents.has_quadrants = header.has_quadrants && header.precision == Precision::f64;
  contents.unit_and_axes = header.unit_and_axes;
  contents.labels = header.labels;
  // Matrices that are composed in doubles no longer show that their parts were floats.
  const bool widened = header.precision < contents.precision;
  if (const double noise = std::max(header.options.noise, widened ? float_noise : 0); noise > 0) {
    contents.rounding = RoundingFinder::settled(noise);
  }
  contents.has_scales =
      header.options.method == Method::thomas && header.left_out.count("scale") == 0;
  if (auto& skeleton = contents.skeleton;
      skeleton && skeleton->space == Space::world &&
      (options.space == Space::local || stands_at_rest(header))) {
    skeleton->space = Space::local;
    contents.has_scales = false;
  }
  return contents;
}

/// A name counts before a number, since a clip may be called "1".
std::size_t clip_named(const std::vector<ClipName>& clips, const std::string& file,
                       const ReadOptions& options) {
  std::vector<std::string> names;
  std::transform(clips.begin(), clips.end(), std::back_inserter(names),
                 [](const ClipName& clip) { return clip.name; });
  const auto named = std::find(names.begin(), names.end(), options.clip);
  const auto number = named != names.end() ? static_cast<std::size_t>(named - names.begin())
                                           : parse_count(options.clip);
  if (!number || *number >= std::max<std::size_t>(clips.size(), 1)) {
    fail("{}: has no clip {}; {}", file, excerpt(options.clip),
         names.empty() ? "it holds one, without a name"
                       : "counting from 0, its clips are " + listed_names(names));
  }
  return *number;
}

void choose_runs(const PartsHeader& header, const ReadOptions& options, Stored& stored) {
  const std::string& file = stored.file.name();
  const bool all = options.clip.empty() || options.clip == "all";
  const std::size_t wanted = all ? 0 : clip_named(header.clips, file, options);
  Contents& contents = stored.contents;
  std::uint64_t matrices = 0;
  for (const StoredRun& run : header.runs) {
    if (all || run.clip == wanted) {
      stored.runs.push_back(run);
      matrices += run.count;
      if (!header.clips.empty()) {
        contents.clips.push_back(header.clips[run.clip]);
        contents.clips.back().number = contents.clips.size() - 1;
      }
    }
  }
  if (stored.runs.empty() && !header.runs.empty()) {
    fail("{}: holds no frame of the clip {}", file, excerpt(options.clip));
  }
  if (stored.runs.empty()) {
    stored.runs.push_back(
        {0, 0, header.extent.counted ? item_count(header.extent.shape) : UINT64_MAX, std::nullopt});
  } else if (!contents.extent.shape.empty()) {
    contents.extent = {contents.extent.shape, true};
    contents.extent.shape.front() = matrices / contents.extent.tracks();
  }
  contents.take_from_first_clip();
}

std::shared_ptr<Stored> open_whole(const PartsFormat& format, const File& file,
                                   const ReadOptions& options) {
  std::unique_ptr<PartsReader> reader = format.open(file);
  reader->find_clip(options);
  const PartsHeader& header = reader->header();
  if (header.skeleton) {
    header.skeleton->check_parents(file.name());
  }
  const auto stored = std::make_shared<Stored>(
      Stored{format, file, options.silenced(), contents_of(header, options), {}, {}});
  choose_runs(header, options, *stored);
  stored->cursors.push_back(std::make_shared<Cursor>(Cursor{std::move(reader)}));
  return stored;
}

}  // namespace

std::unique_ptr<MatrixSource> open_stored_clip(const PartsFormat& format, const File& file,
                                               const ReadOptions& options) {
  const std::shared_ptr<Stored> stored = open_whole(format, file, options);
  if (const Contents& known = stored->contents;
      !known.skeleton && !known.timed && known.clips.empty()) {
    // The clock of a table may have been stored only as the field that it came from.
    ReadOptions with_fields = options.silenced();
    with_fields.labels = true;
    const auto table = options.labels ? stored : open_whole(format, file, with_fields);
    if (const Names& fields = table->contents.labels;
        std::any_of(fields.begin(), fields.end(), is_time_name)) {
      const OpenBare open = [table](const Notify& /*notify*/) {
        return std::make_unique<RunSource>(table->contents, table->cursor_before(0),
                                           table->runs.front());
      };
      return as_clip(
          open, [&](const OpenBare& rows) { return rows(options.notify); }, {}, file.name(),
          options);
    }
  }
  return std::make_unique<StoredSource>(stored, 0, stored->runs.size());
}

}  // namespace unmatrix::io
