#include "tools/bake/keys/clips.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "tools/bake/keys/arcs.hpp"
#include "tools/bake/keys/follow.hpp"
#include "tools/bake/keys/measure.hpp"
#include "tools/bake/keys/thin.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

/// Less than this, about three degrees, is usual between the frames of a fast motion.
constexpr double far_off = 0.05;

/// Misses are measured at probes, and this much of an error is left for the times between those.
constexpr double reserve = 0.05;

/// Before keys are left out, the source is followed within these shares of the error. The sum
/// along a chain may be larger, since the misses of its joints seldom line up.
constexpr Tolerances before_thinning{0.125, 0.3};

std::string describe_miss(const io::Contents& contents, std::size_t clip, const PoseError& miss) {
  return fmt::format("{}, worst for {} at {:.4g} s{}", describe_error(miss.share),
                     io::excerpt(node_name(contents, miss.joint)), miss.time,
                     of_clip(contents, clip));
}

PoseError on_clips_clock(PoseError miss, const SceneClip& clip) {
  miss.time -= clip.delay();
  return miss;
}

/// How far the keys of a scene's frames are from it between them, at a glance.
PoseError miss_between_frames(const SceneClip& clip, const Motion& motion, ErrorMetric& metric) {
  // The probes of a long clip show the scene's size as well as its keys do.
  constexpr std::size_t short_clip = 64;
  Poses poses;
  for (std::size_t key = 0; motion.times->size() <= short_clip && key < motion.times->size();
       ++key) {
    pose_at(motion, (*motion.times)[key], poses);
    metric.take_in(poses);
  }
  return on_clips_clock(
      miss_from_source(motion, clip.truth(), *motion.times, Sampling::coarse, metric), clip);
}

/// How far the keys of a resampled input are from the frames that they were blended from.
PoseError miss_of_frames(io::MatrixReader& frames, const KeyedMotion& keyed, ErrorMetric& metric) {
  const std::vector<float>& times = *keyed.motion.times;
  Poses truth(keyed.motion.tracks.size());
  Poses played;
  for (io::MatrixBlock block;
       frames.read(block) && block.times.front() + keyed.notes.delay <= times.back();) {
    for (std::size_t frame = 0; frame < block.times.size(); ++frame) {
      if (const double time = block.times[frame] + keyed.notes.delay;
          time >= times.front() && time <= times.back()) {
        poses_in(block, frame * truth.size(), truth);
        pose_at(keyed.motion, time, played);
        metric.compare(block.times[frame], truth, played);
      }
    }
  }
  return metric.take_worst();
}

/// How far the keys of floats are from the frames that they were made of.
PoseError miss_of_rounding(io::MatrixReader& frames, const Motion& motion, bool drop_shear,
                           ErrorMetric& metric) {
  Poses truth(motion.tracks.size());
  Poses played;
  auto time = motion.times->begin();
  for (io::MatrixBlock block; frames.read(block);) {
    for (std::size_t first = 0; first < block.count && time != motion.times->end();
         first += truth.size(), ++time) {
      poses_in(block, first, truth);
      pose_at(motion, *time, played);
      // The shear that the user gave up is no miss.
      for (std::size_t track = 0; drop_shear && track < truth.size(); ++track) {
        std::copy_n(played[track].begin(), 12, truth[track].begin());
      }
      metric.compare(*time, truth, played);
    }
  }
  return metric.take_worst();
}

class ClipBaker {
 public:
  ClipBaker(io::MatrixReader& input, const BakeOptions& options, const TargetSkeleton& target,
            Keying keying)
      : input_(input),
        contents_(input.contents()),
        options_(options),
        target_(target),
        keying_(keying),
        error_(keying == Keying::fewest ? options.max_error : default_max_error) {}

  Clips bake(Rest& rest) {
    notes_ = rest.notes;
    if (contents_.still && !rest.tracks.empty()) {
      clips_.motions.push_back({std::make_shared<const std::vector<float>>(1, 0.0F), {}});
    } else if (std::vector<io::ClipPlan> plans = checked_plans(); !plans.empty()) {
      for (io::ClipPlan& plan : plans) {
        add_scene_clip(SceneClip(input_, next(), std::move(plan), options_));
      }
    } else if (contents_.clips.size() < 2) {
      add_frames(input_);
    } else {
      while (next() < contents_.clips.size()) {
        io::MatrixReader frames = input_.replay(next());
        add_frames(frames);
      }
    }
    complete_rest(rest, clips_.motions);
    notes_.tell(input_);
    if (keying_ == Keying::fewest) {
      clips_.error = worst_.share;
    } else if (keying_ == Keying::frames) {
      tell_if_far_off(input_, worst_clip_, worst_);
    } else if (worst_.share > error_) {
      input_.options().notify(off_by_floats(describe_error(error_), worst_clip_, worst_));
    }
    return std::move(clips_);
  }

 private:
  [[nodiscard]] std::size_t next() const { return clips_.motions.size(); }

  /// Empty for an input that is no scene.
  [[nodiscard]] std::vector<io::ClipPlan> checked_plans() const {
    std::vector<io::ClipPlan> plans;
    double matrices = 0;
    for (std::size_t clip = 0; clip < contents_.clips.size(); ++clip) {
      std::optional<io::ClipPlan> plan = input_.plan(clip);
      if (!plan) {
        break;
      }
      matrices += static_cast<double>(plan->frames) *
                  static_cast<double>(std::max<std::size_t>(plan->joints.size(), 1));
      plans.push_back(std::move(*plan));
    }
    if (keying_ == Keying::frames) {
      check_key_count(matrices, input_.file().name());
    }
    return plans;
  }

  [[nodiscard]] std::string off_by_floats(const std::string& error, std::size_t clip,
                                          const PoseError& miss) const {
    return fmt::format("{}: keys of floats cannot come within {}; they stay off by {}",
                       input_.file().name(), error, describe_miss(contents_, clip, miss));
  }

  void add(Motion motion, const PoseError& miss) {
    if (keying_ == Keying::fewest && miss.share > error_) {
      throw io::Failure(off_by_floats(
          input_.options().spell("max_error", fmt::format("{}", error_)), next(), miss));
    }
    if (miss.share > worst_.share) {
      worst_ = miss;
      worst_clip_ = next();
    }
    clips_.motions.push_back(std::move(motion));
  }

  void add_scene_clip(const SceneClip& clip) {
    ErrorMetric metric(target_, clip.plan().joints);
    if (keying_ != Keying::copied) {
      notes_.delay = std::max(notes_.delay, clip.delay());
    }
    if (keying_ == Keying::frames) {
      KeyedMotion keyed = clip.keys_of_frames(0, clip.plan().frames);
      notes_.add(keyed.notes);
      const PoseError miss = miss_between_frames(clip, keyed.motion, metric);
      return add(std::move(keyed.motion), miss);
    }
    OwnKeys keyed = clip.own_keys();
    const Sensitivity sensitivity(keyed.motion, clip.truth(), metric);
    PoseError miss;
    if (keying_ == Keying::copied) {
      clips_.arc_limits.push_back(options_.divides_arcs ? limits_by_joint(keyed.motion, sensitivity)
                                                        : io::ArcLimits());
    } else {
      miss = keying_ == Keying::fewest ? choose_keys(clip, sensitivity, metric, keyed)
                                       : add_keys(clip, sensitivity, metric, keyed);
    }
    for (BakeNotes& notes : keyed.notes) {
      // The two nodes of a shear may jump, but have been seen to cancel.
      notes.noise_jumps = 0;
      notes_.add(notes);
    }
    add(std::move(keyed.motion), on_clips_clock(miss, clip));
  }

  [[nodiscard]] io::ArcLimits limits_by_joint(const Motion& motion,
                                              const Sensitivity& sensitivity) const {
    const std::vector<double> limits = arc_limits(motion, sensitivity, (1 - reserve) * error_);
    io::ArcLimits by_joint;
    for (std::size_t track = 0; track < limits.size(); ++track) {
      by_joint[motion.tracks[track].joint] = limits[track];
    }
    return by_joint;
  }

  /// The smaller of `bound` and what is measured at `times`, if there are any.
  static PoseError measured(const SceneClip& clip, const Motion& motion,
                            const std::vector<float>& times, const PoseError& bound,
                            ErrorMetric& metric) {
    const PoseError miss = miss_from_source(motion, clip.truth(), times, Sampling::fine, metric);
    return !times.empty() && miss.share < bound.share ? miss : bound;
  }

  PoseError add_keys(const SceneClip& clip, const Sensitivity& sensitivity, ErrorMetric& metric,
                     OwnKeys& keyed) const {
    const double allowed = (1 - reserve) * error_;
    const PoseError bound = follow_curves(clip, sensitivity, {allowed, allowed}, keyed);
    return bound.share <= error_
               ? bound
               : measured(clip, keyed.motion, common_times(keyed.motion), bound, metric);
  }

  PoseError choose_keys(const SceneClip& clip, const Sensitivity& sensitivity, ErrorMetric& metric,
                        OwnKeys& keyed) const {
    const PoseError bound = follow_curves(
        clip, sensitivity,
        {before_thinning.of_a_joint * error_, before_thinning.of_a_chain * error_, true}, keyed);
    const std::vector<float> times = common_times(keyed.motion);
    PoseError miss = measured(clip, keyed.motion, times, bound, metric);
    Thinned thinned =
        thin_out(keyed.motion, (1 - reserve) * error_ - miss.share, sensitivity, metric);
    keyed.motion = std::move(thinned.motion);
    // The two misses seldom add up.
    miss.share += thinned.miss.share;
    miss = measured(clip, keyed.motion, times, miss, metric);
    keep_worse(miss, thinned.miss);
    return miss;
  }

  /// Such an input has nothing between its frames but straight lines and arcs.
  void add_frames(io::MatrixReader& frames) {
    const auto place = [this](std::uint64_t frame) {
      return fmt::format("frame {}{}", frame, of_clip(contents_, next()));
    };
    KeyedMotion keyed = make_keys(frames, {input_, options_, {}, place});
    notes_.add(keyed.notes);
    Motion& motion = keyed.motion;
    PoseError miss;
    if (keying_ == Keying::frames) {
      if (std::optional<io::MatrixReader> own = input_.before_resampling()) {
        ErrorMetric metric(target_, motion.joints());
        miss = miss_of_frames(*own, keyed, metric);
      }
    } else if (keying_ == Keying::fewest) {
      miss = thin_frames(motion);
    } else if (motion.times->size() > 1) {
      ErrorMetric metric(target_, motion.joints());
      divide_arcs(motion, Sensitivity(motion, poses_of(motion), metric), (1 - reserve) * error_);
    }
    add(std::move(motion), miss);
  }

  PoseError thin_frames(Motion& motion) const {
    ErrorMetric metric(target_, motion.joints());
    io::MatrixReader again = input_.replay(next());
    const PoseError rounding = miss_of_rounding(again, motion, options_.drop_shear, metric);
    if (rounding.share > error_) {
      return rounding;
    }
    const double budget = (1 - reserve) * error_ - rounding.share;
    const Sensitivity sensitivity(motion, poses_of(motion), metric);
    const double arcs = divide_arcs(motion, sensitivity, before_thinning.of_a_joint * error_);
    // Where it measures, it finds the arcs that are left as well.
    const bool measures = !common_times(motion).empty();
    Thinned thinned = thin_out(motion, budget - (measures ? 0 : arcs), sensitivity, metric);
    motion = std::move(thinned.motion);
    thinned.miss.share += rounding.share + (measures ? 0 : arcs);
    return thinned.miss;
  }

  io::MatrixReader& input_;
  const io::Contents& contents_;
  const BakeOptions& options_;
  const TargetSkeleton& target_;
  Keying keying_;
  double error_;
  Clips clips_;
  BakeNotes notes_;
  PoseError worst_;
  std::size_t worst_clip_ = 0;
};

}  // namespace

TargetSkeleton target_skeleton_of(const io::Contents& contents, const Rest& rest) {
  const std::size_t joints = contents.extent.tracks();
  TargetSkeleton target;
  target.parents =
      contents.skeleton ? contents.skeleton->parents : std::vector<std::int32_t>(joints, -1);
  for (std::size_t joint = 0; joint < joints; ++joint) {
    target.rest.emplace_back(rest.tracks.empty() ? io::identity : pose_at(rest.tracks[joint], 0));
    target.nodes.emplace_back(joint);
  }
  return target;
}

Keying keying_for(const io::MatrixReader& input, const BakeOptions& options) {
  if (options.max_error > 0) {
    return Keying::fewest;
  }
  // A rate gives an array its times, and anything else other frames.
  const io::ReadOptions& reading = input.options();
  return (reading.fps && input.contents().timed) || reading.frames == io::Frames::keys
             ? Keying::frames
             : Keying::following;
}

Clips bake_clips(io::MatrixReader& input, const BakeOptions& options, const TargetSkeleton& target,
                 Rest& rest, Keying keying) {
  return ClipBaker(input, options, target, keying).bake(rest);
}

PoseError miss_between_frames(const io::MatrixReader& input, BakeOptions options) {
  const std::optional<io::ClipPlan> plan =
      input.contents().clips.empty() ? std::nullopt : input.plan(0);
  if (!plan || plan->joints.empty()) {
    return {};
  }
  options.drop_shear = true;
  ErrorMetric metric(target_skeleton_of(input.contents(), read_rest(input, options)), plan->joints);
  const SceneClip clip(input, 0, *plan, options);
  const std::uint64_t window = std::max<std::uint64_t>((1U << 17U) / plan->joints.size(), 16);
  PoseError worst;
  try {
    for (std::uint64_t first = 0; first + 1 < plan->frames; first += window) {
      const KeyedMotion keyed =
          clip.keys_of_frames(first, std::min(window + 1, plan->frames - first));
      keep_worse(worst, miss_between_frames(clip, keyed.motion, metric));
    }
  } catch (const io::Failure&) {
    // BVH holds numbers that are too large for these keys.
    return {};
  }
  return worst;
}

void tell_if_far_off(const io::MatrixReader& input, std::size_t clip, const PoseError& miss) {
  if (miss.share >= far_off) {
    input.tell(
        "straight lines between these frames miss steps, curves or turns by {}; a higher {} "
        "keeps more of them",
        describe_miss(input.contents(), clip, miss), input.options().spell("fps"));
  }
}

}  // namespace unmatrix::tools
