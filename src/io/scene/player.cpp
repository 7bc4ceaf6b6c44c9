#include "io/scene/player.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unmatrix/hierarchy.hpp>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/scene/timeline.hpp"
#include "io/stream/library.hpp"
#include "io/stream/rounding.hpp"

namespace unmatrix::io {
namespace {

void check_hierarchy(const Skeleton& skeleton, const std::string& file) {
  if (skeleton.parents.empty()) {
    fail("{}: has no nodes", file);
  }
  const Hierarchy hierarchy(skeleton.parents.data(), skeleton.parents.size());
  if (hierarchy.error() != Error::none) {
    fail("{}: the hierarchy has a cycle: node {} is its own ancestor", file,
         excerpt(skeleton.names[hierarchy.culprit()]));
  }
  std::vector<std::size_t> depths(hierarchy.joints());
  for (std::size_t position = 0; position < depths.size(); ++position) {
    const std::size_t joint = hierarchy.sorted(position);
    const std::int32_t parent = hierarchy.parent(joint);
    depths[joint] = 1 + (parent < 0 ? 0 : depths[static_cast<std::size_t>(parent)]);
    if (depths[joint] > max_depth) {
      fail("{}: the hierarchy is deeper than the limit of {} levels", file, max_depth);
    }
  }
}

/// What the players of one file share.
struct Playback {
  AnimatedScene animated;
  ReadOptions options;
  std::string file;
  Contents contents;
};

class Player final : public MatrixSource {
 public:
  /// Plays some of the chosen clips. If none is chosen, the one clip is the pose at rest.
  Player(std::shared_ptr<const Playback> playback, std::size_t first, std::size_t end,
         Notify notify)
      : MatrixSource(playback->contents),
        playback_(std::move(playback)),
        notify_(std::move(notify)),
        next_(first),
        end_(end) {}

  void read(std::size_t count, MatrixBlock& block) override {
    if ((!timeline_ || frame_ == timeline_->frames()) && next_ < end_) {
      start_next_clip();
    }
    const std::size_t joints = contents().extent.tracks();
    const std::size_t frames =
        std::min<std::uint64_t>(count / joints, timeline_->frames() - frame_);
    block.clip = next_ - 1;
    pose_frames(
        *evaluator_, contents(), frames,
        [&](std::size_t frame) { return timeline_->moment(frame_ + frame); }, block);
    frame_ += frames;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    return std::make_unique<Player>(playback_, clip, clip + 1, playback_->options.notify);
  }

  [[nodiscard]] std::optional<ClipPlan> plan(std::size_t clip) const override {
    const std::size_t number = contents().clips.at(clip).number;
    const auto timeline = std::make_shared<const Timeline>(playback_->animated.clips[number],
                                                           playback_->options, playback_->file);
    // It keeps the programme, which the evaluator refers to.
    const std::shared_ptr<PoseEvaluator> evaluator(
        playback_->animated.start(number, notify_).release(),
        [kept = playback_](const PoseEvaluator* own) { delete own; });
    ClipPlan plan;
    plan.joints = evaluator->moving();
    plan.frames = timeline->frames();
    plan.frame = [timeline](std::uint64_t frame) { return timeline->moment(frame); };
    plan.keys_of = [evaluator, timeline, file = playback_->file](std::size_t joint) {
      KeyCollector keys(timeline->moment(0).on_curves,
                        timeline->moment(timeline->frames() - 1).on_curves, file);
      evaluator->add_keys(joint, keys);
      return keys.take();
    };
    plan.pose_of = [evaluator](std::size_t joint, double time) {
      return evaluator->pose_of(joint, time);
    };
    plan.morphs = playback_->animated.clips[number].morphs;
    plan.origin = timeline->origin();
    return plan;
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> rest() const override {
    return at_rest(contents(), [playback = playback_, notify = notify_] {
      return playback->animated.start(std::nullopt, notify);
    });
  }

 private:
  void start_next_clip() {
    const AnimatedScene& animated = playback_->animated;
    const auto clip =
        contents().still ? std::nullopt : std::optional(contents().clips[next_].number);
    timeline_.emplace(clip ? animated.clips[*clip] : ClipOutline(), playback_->options,
                      playback_->file);
    evaluator_ = animated.start(clip, notify_);
    frame_ = 0;
    ++next_;
  }

  std::shared_ptr<const Playback> playback_;
  Notify notify_;
  std::size_t next_;
  std::size_t end_;
  std::optional<Timeline> timeline_;
  std::unique_ptr<PoseEvaluator> evaluator_;
  std::uint64_t frame_ = 0;
};

/// A name counts before a number, since a clip may be called "1".
std::vector<std::size_t> choose_clips(const std::vector<ClipOutline>& clips,
                                      const std::string& file, const ReadOptions& options) {
  std::vector<std::size_t> all(static_cast<std::size_t>(std::count_if(
      clips.begin(), clips.end(), [](const ClipOutline& clip) { return !clip.idle; })));
  std::iota(all.begin(), all.end(), 0);
  if (options.clip == "all" || (options.clip.empty() && (options.all_clips || all.size() < 2))) {
    return all;
  }
  std::vector<std::string> names;
  std::transform(clips.begin(), clips.end(), std::back_inserter(names),
                 [](const ClipOutline& clip) { return clip.name; });
  if (options.clip.empty()) {
    names.resize(all.size());
    options.notify(
        fmt::format("{}: has {} clips, {}; the first is read, and {} takes another or all", file,
                    names.size(), listed_names(names), options.spell("clip")));
    return {0};
  }
  if (std::count(names.begin(), names.end(), options.clip) > 1) {
    fail("{}: several clips are called {}; give {} a number", file, excerpt(options.clip),
         options.spell("clip"));
  }
  const auto named = std::find(names.begin(), names.end(), options.clip);
  const auto number = named != names.end() ? static_cast<std::size_t>(named - names.begin())
                                           : parse_count(options.clip);
  if (!number || *number >= clips.size()) {
    fail("{}: has no clip {}; {}", file, excerpt(options.clip),
         names.empty() ? "it has no animation"
                       : "counting from 0, its clips are " + listed_names(names));
  }
  return {*number};
}

/// Leaves out the clips of which the range leaves no frame, as long as there are others.
std::vector<std::size_t> within_range(const std::vector<std::size_t>& chosen,
                                      const std::vector<ClipOutline>& clips,
                                      const std::string& file, const ReadOptions& options) {
  std::vector<std::size_t> kept;
  std::vector<std::string> lost;
  for (const std::size_t index : chosen) {
    if (!options.range || Timeline(clips[index], options, file).frames() > 0) {
      kept.push_back(index);
    } else {
      lost.push_back(clips[index].name);
    }
  }
  if (kept.empty() && !lost.empty()) {
    fail_for_empty_range(fmt::format("{}: clip {}", file, excerpt(lost.front())),
                         Timeline(clips[chosen.front()], options, file).end(), options);
  }
  if (!lost.empty()) {
    options.notify(fmt::format("{}: this {} leaves no frame of {}", file, options.spell("range"),
                               listed_names(lost)));
  }
  return kept;
}

/// A scene without animation is one frame at any time, unless a rate and a range ask for more.
ReadOptions for_still(ReadOptions options) {
  if (!options.fps || !options.range || !options.range->end ||
      options.range->start.value_or(0) > *options.range->end) {
    options.range.reset();
  }
  return options;
}

std::vector<Unread> unread_of(const AnimatedScene& animated,
                              const std::vector<std::size_t>& chosen) {
  std::vector<Unread> unread;
  const auto add = [&](std::optional<std::size_t> clip, const std::vector<std::string>& texts,
                       bool moves_nodes) {
    for (const std::string& text : texts) {
      unread.push_back({clip, text, moves_nodes});
    }
  };
  add(std::nullopt, animated.outline.unread, true);
  add(std::nullopt, animated.outline.asides, false);
  for (std::size_t place = 0; place < chosen.size(); ++place) {
    add(place, animated.clips[chosen[place]].warnings, true);
    add(place, animated.clips[chosen[place]].asides, false);
  }
  return unread;
}

void pass_on_warnings(const AnimatedScene& animated, const std::vector<std::size_t>& chosen,
                      const std::string& file, const Notify& notify) {
  for (const std::string& warning : animated.outline.warnings) {
    notify(fmt::format("{}: {}", file, warning));
  }
  for (const Unread& unread : unread_of(animated, chosen)) {
    notify(unread.clip
               ? fmt::format("{}: clip {}: {}", file,
                             excerpt(animated.clips[chosen[*unread.clip]].name), unread.text)
               : fmt::format("{}: {}", file, unread.text));
  }
}

/// The frames of a clip that is not read are counted only where that takes no work.
ReadOptions for_unread(const ClipOutline& clip, const ReadOptions& options) {
  ReadOptions plain;
  plain.frames = options.frames == Frames::keys ? Frames::keys : Frames::native;
  plain.frames = clip.cycles.empty() ? plain.frames : Frames::ends;
  return plain;
}

void add_facts(const ClipOutline& clip, std::size_t index, const Timeline& timeline, bool is_read,
               Facts& facts) {
  const bool has_count = is_read || clip.cycles.empty();
  facts.emplace_back(
      fmt::format("clip {}", index),
      fmt::format("{}, {}from {:.6g} to {:.6g} s{}{}", clip.name,
                  has_count ? counted(timeline.frames(), "frame", "frames") + " " : "",
                  timeline.clip_time(0), timeline.clip_time(timeline.frames() - 1),
                  clip.idle ? ", in which no node moves" : "", is_read ? "" : ", not read"));
  const std::optional<Span> declared = clip.overruled_span ? clip.overruled_span : clip.span;
  const std::optional<Span> keyed = clip.keyed_span();
  constexpr double unseen = 1e-5;  // seconds
  if (declared && keyed &&
      std::abs(declared->first - keyed->first) + std::abs(declared->second - keyed->second) >
          unseen) {
    facts.emplace_back(
        fmt::format("span {}", index),
        fmt::format("declared from {:.6g} to {:.6g} s, keys from {:.6g} to {:.6g} s; the clip's "
                    "times count from {:.6g} s",
                    declared->first, declared->second, keyed->first, keyed->second,
                    timeline.origin()));
  }
}

/// For a clip that is read.
void note_times(const ClipOutline& clip, const Timeline& timeline, const std::string& file,
                const ReadOptions& options) {
  const std::string what = fmt::format("{}: clip {}", file, excerpt(clip.name));
  if (!options.outline_only) {
    timeline.check_length(what, options);
  }
  if (clip.overruled_span && clip.span) {
    options.notify(fmt::format(
        "{} is read from {:.6g} to {:.6g} s, where its keys are, since most of its motion lies "
        "outside the declared {:.6g} to {:.6g} s",
        what, clip.span->first, clip.span->second, clip.overruled_span->first,
        clip.overruled_span->second));
  }
  if (timeline.remainder() > 0) {
    options.notify(fmt::format("{} ends {:.3g} s after its last frame at {:.6g} a second", what,
                               timeline.remainder(), options.fps.value_or(0)));
  }
}

std::shared_ptr<const RestPose> rest_pose_of(const AnimatedScene& animated) {
  const Skeleton& skeleton = animated.outline.skeleton;
  std::vector<double> numbers(16 * skeleton.parents.size());
  std::vector<double> scales(3 * skeleton.parents.size());
  animated.start(std::nullopt, [](const std::string& /*line*/) {})
      ->pose(0, numbers.data(), scales.data());
  if (skeleton.space == Space::world) {
    const auto view =
        Matrices<double>::aos(numbers.data(), skeleton.parents.size(), Layout::row_4x4);
    expect_success(world_to_local({skeleton.parents.data(), skeleton.parents.size()}, view, view,
                                  nullptr, steady_options()));
  }
  std::vector<std::array<double, 16>> matrices(skeleton.parents.size());
  for (std::size_t joint = 0; joint < matrices.size(); ++joint) {
    std::copy_n(&numbers[16 * joint], 16, matrices[joint].begin());
  }
  const auto rest = std::make_shared<RestPose>();
  rest->set_matrices(matrices);
  return rest;
}

Contents describe(const AnimatedScene& animated, const std::vector<std::size_t>& chosen,
                  const std::string& file, const ReadOptions& options) {
  const SceneOutline& scene = animated.outline;
  Contents contents;
  contents.layout = layout_4x4(options.vectors.value_or(default_vectors));
  contents.rounding = scene.has_float_keys ? RoundingFinder::settled(float_noise) : nullptr;
  contents.skeleton = scene.skeleton;
  contents.skeleton->rest = rest_pose_of(animated);
  contents.timed = true;
  contents.unit_and_axes = scene.unit_and_axes;
  contents.frame_rate = scene.frame_rate;
  contents.has_scales = true;
  contents.facts = scene.facts;
  contents.original = scene.original;
  contents.extent.shape = {0, scene.skeleton.names.size()};
  contents.unread = unread_of(animated, chosen);
  for (std::size_t index = 0; index < animated.clips.size(); ++index) {
    const ClipOutline& clip = animated.clips[index];
    const bool is_read = std::binary_search(chosen.begin(), chosen.end(), index);
    const Timeline timeline(clip, is_read ? options : for_unread(clip, options), file);
    add_facts(clip, index, timeline, is_read, contents.facts);
    if (is_read) {
      note_times(clip, timeline, file, options);
      contents.clips.push_back({clip.name, index, clip.span ? clip.span->first : 0});
      contents.extent.shape[0] += timeline.frames();
    }
  }
  if (chosen.empty()) {
    contents.facts.emplace_back("clips", options.range ? "none, so there is only the rest pose"
                                                       : "none, so the one frame is the rest pose");
    contents.extent.shape[0] = Timeline({}, for_still(options), file).frames();
    contents.still = true;
  }
  return contents;
}

}  // namespace

std::unique_ptr<MatrixSource> play(AnimatedScene animated, const std::string& file,
                                   const ReadOptions& options) {
  check_hierarchy(animated.outline.skeleton, file);
  for (std::size_t index = 0; index < animated.clips.size(); ++index) {
    std::string& name = animated.clips[index].name;
    name = name.empty() ? fmt::format("clip_{}", index) : cut_to(spelled_out(name), max_name_bytes);
  }
  const std::vector<std::size_t> chosen =
      within_range(choose_clips(animated.clips, file, options), animated.clips, file, options);
  pass_on_warnings(animated, chosen, file, options.notify);
  const auto playback = std::make_shared<Playback>();
  playback->contents = describe(animated, chosen, file, options);
  playback->animated = std::move(animated);
  playback->options = chosen.empty() ? for_still(options.silenced()) : options.silenced();
  playback->file = file;
  return std::make_unique<Player>(playback, 0, std::max<std::size_t>(chosen.size(), 1),
                                  options.notify);
}

}  // namespace unmatrix::io
