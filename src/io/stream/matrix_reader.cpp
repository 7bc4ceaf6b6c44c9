#include "io/stream/matrix_reader.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "io/stream/flatten.hpp"
#include "io/stream/library.hpp"
#include "io/stream/rounding.hpp"

namespace unmatrix::io {

MatrixReader::MatrixReader(const InputFormat& format, const File& file, const ReadOptions& options)
    : MatrixReader(format, file, options, format.open(file, options)) {
  mention_idle_options();
}

MatrixReader::MatrixReader(const InputFormat& format, File file, ReadOptions options,
                           std::unique_ptr<MatrixSource> source)
    : format_(&format),
      file_(std::move(file)),
      options_(std::move(options)),
      source_(std::move(source)),
      contents_(source_->contents()),
      basis_change_(contents_, options_, file_.name()) {
  basis_change_.apply(contents_);
  contents_.noise.reset();
  contents_.precision = options_.precision.value_or(contents_.precision);
  contents_.has_quadrants = contents_.has_quadrants && options_.space == Space::local &&
                            !options_.fps && !options_.range && !options_.axes &&
                            contents_.precision == Precision::f64;
  if (options_.space == Space::world && contents_.skeleton) {
    Skeleton& skeleton = *contents_.skeleton;
    skeleton.expect_parents(file_.name(), options_.spell("skeleton"));
    if (std::exchange(skeleton.space, Space::world) == Space::local) {
      hierarchy_.emplace(skeleton.parents.data(), skeleton.parents.size());
    }
    // A joint's own scales say nothing of its world matrix.
    contents_.has_scales = false;
  }
}

void MatrixReader::mention_idle_options() const {
  const auto unless_chooser = [&](bool given, std::string_view option) {
    if (given && format_->choosers.find(option) == std::string_view::npos) {
      options_.notify(fmt::format("{}: {} changes nothing for {}", file_.name(),
                                  options_.spell(option), format()));
    }
  };
  const auto mention = [&](bool idle, std::string_view option, const char* cause) {
    if (idle) {
      options_.notify(fmt::format("{}: {}, so {} changes nothing", file_.name(), cause,
                                  options_.spell(option)));
    }
  };
  unless_chooser(options_.from.has_value(), "from");
  unless_chooser(!options_.position.empty(), "position");
  unless_chooser(options_.offsets.has_value(), "offsets");
  unless_chooser(options_.stack, "stack");
  unless_chooser(!options_.array.empty(), "array");
  unless_chooser(!options_.columns.empty(), "columns");
  unless_chooser(!options_.clip.empty() && options_.clip != "all", "clip");
  mention(options_.space == Space::world && !contents_.skeleton, "space", "has no hierarchy");
  mention(options_.range && !contents_.timed, "range", "is no animation");
  // Only bake, which takes all clips, gives an array a frame rate.
  mention(options_.fps && !options_.all_clips && !contents_.timed, "fps", "is no animation");
}

Contents MatrixReader::as_read() const {
  Contents contents = contents_;
  const std::optional<double> rate = options_.fps ? options_.fps : contents.frame_rate;
  if (rate && (options_.fps || (!contents.frame_time && options_.frames == Frames::native))) {
    contents.frame_time = 1 / *rate;
    for (ClipName& clip : contents.clips) {
      clip.frame_time.reset();
    }
  }
  return contents;
}

void MatrixReader::use_column_vectors() {
  if (!has_column_vectors(contents_.layout) && !contents_.rotations) {
    contents_.layout = transposed(contents_.layout);
  }
}

double MatrixReader::rounding() {
  if (rounding_) {
    return *rounding_;
  }
  RoundingFinder own;
  const RoundingFinder& finder = contents_.rounding ? *contents_.rounding : own;
  // What is read ahead is held, with its fields: 32 MB of those at most.
  constexpr std::size_t most_fields = std::size_t{1} << 20U;
  const std::size_t most = std::min<std::size_t>(RoundingFinder::most_items,
                                                 most_fields / (contents_.labels.size() + 1));
  for (std::size_t seen = 0; !finder.done() && seen < most;) {
    read_ahead_ = true;
    MatrixBlock& block = ahead_.emplace_back();
    block.first = count_ + seen;
    block.layout = source_->contents().layout;
    source_->read(contents_.extent.block_size(), block);
    if (block.count == 0) {
      break;
    }
    seen += block.count;
    with_type(block.numbers.precision(), [&](auto zero) {
      using T = decltype(zero);
      if (const auto& format = contents_.rotations) {
        const std::size_t bytes = component_count(format->form) * sizeof(T);
        own.add(block.count, Components<T>::aos(block.numbers.as<T>().data(), bytes), *format);
      } else {
        own.add(block.view<T>());
      }
    });
  }
  return rounding_.emplace(finder.noise(contents_.precision));
}

double MatrixReader::allow_noise() {
  if (contents_.noise) {
    return *contents_.noise;
  }
  return contents_.noise.emplace(options_.noise ? *options_.noise : rounding());
}

MatrixReader MatrixReader::with_own_noise(MatrixReader other) const {
  other.contents_.noise = contents_.noise;
  return other;
}

MatrixReader MatrixReader::replay(std::size_t clip) const {
  ReadOptions quietly = options_.silenced();
  quietly.vectors = found_vectors();
  std::unique_ptr<MatrixSource> source = source_->replay(clip);
  return with_own_noise(
      {*format_, file_, quietly, source ? std::move(source) : format_->open(file_, quietly)});
}

std::optional<MatrixReader> MatrixReader::before_resampling() const {
  if (!options_.fps || !contents_.timed || format_->open == nullptr || rest() || options_.rig ||
      !options_.joints.empty()) {
    return std::nullopt;
  }
  ReadOptions own_rate = options_.silenced();
  own_rate.fps.reset();
  own_rate.range.reset();
  return with_own_noise({*format_, file_, own_rate});
}

std::optional<ClipPlan> MatrixReader::plan(std::size_t clip) const {
  std::optional<ClipPlan> plan =
      options_.space == Space::local ? source_->plan(clip) : std::nullopt;
  if (plan && !basis_change_.is_identity()) {
    plan->pose_of = [change = basis_change_, unchanged = std::move(plan->pose_of)](
                        std::size_t joint, double time) {
      JointPose pose = unchanged(joint, time);
      change.apply(pose);
      return pose;
    };
  }
  return plan;
}

MatrixReader MatrixReader::derived(std::unique_ptr<MatrixSource> source) const {
  static constexpr InputFormat no_file{"", "", "", "", nullptr};
  ReadOptions done;
  done.fps = options_.fps;
  done.frames = options_.frames;
  done.notify = options_.notify;
  done.spelling = options_.spelling;
  return with_own_noise({no_file, file_, std::move(done), std::move(source)});
}

std::optional<MatrixReader> MatrixReader::rest() const {
  std::unique_ptr<MatrixSource> source = options_.space == Space::local ? source_->rest() : nullptr;
  if (!source) {
    return std::nullopt;
  }
  return with_own_noise({*format_, file_, options_.silenced(), std::move(source)});
}

bool MatrixReader::read(MatrixBlock& block) {
  read_source(block);
  transform(block);
  return block.count > 0;
}

bool MatrixReader::take(Reading& reading) {
  MatrixBlock& block = reading.block;
  if (!reading.piece && !read_ahead_) {
    reading.piece = source_->new_piece();
  }
  reading.starts_clip = false;
  if (!reading.piece) {
    read_source(block);
    if (block.count == 0) {
      return false;
    }
  } else if (std::exchange(took_first_piece_, true)) {
    return reading.piece->take(contents_.extent.block_size());
  } else {
    for (block.count = 0; block.count == 0;) {
      if (!reading.piece->take(contents_.extent.block_size())) {
        return false;
      }
      parse(reading);
      accept(reading);
    }
  }
  if (block.first_in_clip == 0) {
    finish(reading);
    reading.starts_clip = true;
  }
  return true;
}

void MatrixReader::parse(Reading& reading) {
  if (reading.piece && !reading.starts_clip) {
    reading.piece->parse();
  }
}

void MatrixReader::accept(Reading& reading) {
  if (reading.piece && !reading.starts_clip) {
    reading.piece->accept(reading.block);
    place(reading.block);
  }
}

void MatrixReader::finish(Reading& reading) const {
  if (reading.starts_clip) {
    return;
  }
  if (reading.piece) {
    reading.block.layout = source_->contents().layout;
    reading.piece->fill(reading.block);
  }
  transform(reading.block);
}

void MatrixReader::read_source(MatrixBlock& block) {
  if (ahead_.empty()) {
    block.first = count_;
    block.layout = source_->contents().layout;
    source_->read(contents_.extent.block_size(), block);
  } else {
    block = std::move(ahead_.front());
    ahead_.pop_front();
  }
  place(block);
  cut_labels(block);
}

void MatrixReader::place(MatrixBlock& block) {
  if (std::exchange(clip_, block.clip) != block.clip) {
    clip_start_ = count_;
  }
  block.first = count_;
  block.first_in_clip = count_ - clip_start_;
  count_ += block.count;
}

void MatrixReader::transform(MatrixBlock& block) const {
  if (hierarchy_) {
    with_type(block.numbers.precision(), [&](auto zero) {
      const auto clip = block.view<decltype(zero)>();
      // Every back end multiplies to the same bits, so the widest will do.
      Options options = steady_options();
      options.reproducible = false;
      expect_success(local_to_world(*hierarchy_, clip, clip, options));
    });
  }
  if (!basis_change_.is_identity()) {
    // Lengths are rounded in the finer of the two precisions.
    block.numbers.convert(std::max(block.numbers.precision(), contents_.precision));
    basis_change_.apply(block);
  }
  block.numbers.convert(contents_.precision);
  block.scales.convert(contents_.precision);
  if (const double noise = contents_.noise.value_or(0); noise > 0 && !options_.keep_rotations) {
    with_type(contents_.precision,
              [&](auto zero) { flatten(block.view<decltype(zero)>(), noise); });
  }
  if (contents_.layout != source_->contents().layout) {
    block.transpose();
  }
}

void MatrixReader::cut_labels(MatrixBlock& block) {
  for (std::string& label : block.labels) {
    if (label.size() > max_name_bytes && !std::exchange(labels_cut_, true)) {
      options_.notify(fmt::format("{}: fields beside the matrices are cut at the limit of {} bytes",
                                  file_.name(), max_name_bytes));
    }
    if (label.size() > max_name_bytes) {
      label = cut_to(label, max_name_bytes);
      label.shrink_to_fit();
    }
  }
}

}  // namespace unmatrix::io
