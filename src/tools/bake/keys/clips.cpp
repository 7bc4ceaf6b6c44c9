#include "tools/bake/keys/clips.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "tools/bake/keys/scene_clip.hpp"
#include "tools/bake/keys/thin.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

/// Less than this, about three degrees, is usual between the frames of a fast motion.
constexpr double far_off = 0.05;

/// Misses are measured at probes, and this much of an error is left for the times between those.
constexpr double reserve = 0.05;

/// A scene's curves are followed within this share of the error, and the rest is for thinning.
constexpr double for_following = 0.125;

struct ClipMiss {
  Miss miss;
  std::size_t clip = 0;
};

std::string describe_miss(const io::Contents& contents, const ClipMiss& worst) {
  return fmt::format("{}, worst for {} at {:.4g} s{}", describe_error(worst.miss.share),
                     io::excerpt(node_name(contents, worst.miss.joint)), worst.miss.time,
                     of_clip(contents, worst.clip));
}

void tell_of_miss(const io::MatrixReader& input, const BakeOptions& options,
                  const ClipMiss& worst) {
  if (worst.miss.share < far_off) {
    return;
  }
  const io::ReadOptions& reading = input.options();
  const std::optional<double> rate = input.contents().frame_rate;
  const bool at_own_rate = reading.fps || !rate;
  const std::string by_rate =
      fmt::format("{}{} keeps them on more frames", reading.fps ? "a higher " : "",
                  reading.spell(io::Option::fps, at_own_rate ? "" : fmt::format("{:.6g}", *rate)));
  reading.notify(
      fmt::format("{}: straight lines between the keys miss steps, curves or turns by {}; {}",
                  input.file().name(), describe_miss(input.contents(), worst),
                  options.format == BakeFormat::bvh
                      ? by_rate
                      : fmt::format("{} adds the keys that they need, and {}",
                                    reading.spell(io::Option::max_error, "0.01"), by_rate)));
}

/// How far the keys of a resampled input are from the frames that they were blended from.
Miss miss_of_frames(io::MatrixReader& frames, const Keyed& keyed, Gauge& gauge) {
  const std::vector<float>& times = *keyed.motion.times;
  Poses truth(keyed.motion.tracks.size());
  Poses played;
  for (io::MatrixBlock block;
       frames.read(block) && block.times.front() + keyed.remarks.delay <= times.back();) {
    for (std::size_t frame = 0; frame < block.times.size(); ++frame) {
      if (const double time = block.times[frame] + keyed.remarks.delay;
          time >= times.front() && time <= times.back()) {
        poses_in(block, frame * truth.size(), truth);
        pose_at(keyed.motion, time, played);
        gauge.compare(block.times[frame], truth, played);
      }
    }
  }
  return gauge.take_worst();
}

/// How far the keys of floats are from the frames that they were made of.
Miss miss_of_rounding(io::MatrixReader& frames, const Motion& motion, bool drop_shear,
                      Gauge& gauge) {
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
      gauge.compare(*time, truth, played);
    }
  }
  return gauge.take_worst();
}

class ClipBaker {
 public:
  ClipBaker(io::MatrixReader& input, const BakeOptions& options, const Stage& stage, Keep keep)
      : input_(input), contents_(input.contents()), options_(options), stage_(stage), keep_(keep) {}

  Clips bake(Rest& rest) {
    remarks_ = rest.remarks;
    if (contents_.still && !rest.tracks.empty()) {
      clips_.motions.push_back({std::make_shared<const std::vector<float>>(1, 0.0F), {}});
    } else if (std::vector<io::ClipPlan> plans = checked_plans(); !plans.empty()) {
      for (io::ClipPlan& plan : plans) {
        add_scene_clip(std::move(plan));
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
    remarks_.tell(input_, options_);
    if (options_.max_error > 0) {
      clips_.error = worst_.miss.share;
    } else {
      tell_of_miss(input_, options_, worst_);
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
    if (keep_ == Keep::every_frame) {
      check_key_count(matrices, input_.file().name());
    }
    return plans;
  }

  void add(Motion motion, const Remarks& remarks, const Miss& miss) {
    if (miss.share > worst_.miss.share) {
      worst_ = {miss, next()};
    }
    remarks_.add(remarks);
    clips_.motions.push_back(std::move(motion));
  }

  void add_scene_clip(io::ClipPlan plan) {
    const std::uint64_t frames = plan.frames;
    Gauge gauge(stage_, plan.joints);
    SceneClip clip(input_, next(), std::move(plan), options_);
    if (options_.max_error > 0) {
      return fit(clip, gauge);
    }
    Keyed keyed = clip.keys_of_frames(0, frames, keep_);
    const Miss miss = keep_ == Keep::every_frame ? clip.glance(keyed.motion, 0, gauge) : Miss();
    add(std::move(keyed.motion), keyed.remarks, miss);
  }

  void fit(SceneClip& clip, Gauge& gauge) {
    const double error = options_.max_error;
    Keyed dense = clip.refine(for_following * error, gauge);
    // The two misses seldom add up, but where they do, less and less is left out.
    for (const double share : {1 - reserve - for_following, 0.5, 0.0}) {
      Motion motion = thin_out(dense.motion, share * error, gauge).motion;
      const Miss miss = clip.measure(motion, gauge);
      if (miss.share <= (share > 0 ? 1 - reserve : 1) * error) {
        return add(std::move(motion), dense.remarks, miss);
      }
      if (share == 0) {
        fail_for_floats(miss);
      }
    }
  }

  [[noreturn]] void fail_for_floats(const Miss& miss) const {
    io::fail("{}: keys of floats cannot come within {}; they stay off by {}", input_.file().name(),
             input_.options().spell(io::Option::max_error, fmt::format("{}", options_.max_error)),
             describe_miss(contents_, {miss, next()}));
  }

  /// Such an input has nothing between its frames but straight lines.
  void add_frames(io::MatrixReader& frames) {
    const auto place = [this](std::uint64_t frame) {
      return fmt::format("frame {}{}", frame, of_clip(contents_, next()));
    };
    Keyed keyed = make_keys(frames, {input_, options_, {}, place, keep_});
    Miss miss;
    if (options_.max_error > 0) {
      Gauge gauge(stage_, keyed.motion.joints());
      io::MatrixReader again = input_.replay(next());
      const Miss rounding = miss_of_rounding(again, keyed.motion, options_.drop_shear, gauge);
      if (rounding.share > options_.max_error) {
        fail_for_floats(rounding);
      }
      Thinned thinned =
          thin_out(keyed.motion, (1 - reserve) * options_.max_error - rounding.share, gauge);
      keyed.motion = std::move(thinned.motion);
      miss = thinned.miss;
      miss.share += rounding.share;
    } else if (std::optional<io::MatrixReader> own = input_.before_resampling()) {
      Gauge gauge(stage_, keyed.motion.joints());
      miss = miss_of_frames(*own, keyed, gauge);
    }
    add(std::move(keyed.motion), keyed.remarks, miss);
  }

  io::MatrixReader& input_;
  const io::Contents& contents_;
  const BakeOptions& options_;
  const Stage& stage_;
  Keep keep_;
  Clips clips_;
  Remarks remarks_;
  ClipMiss worst_;
};

}  // namespace

Stage stage_of(const io::Contents& contents, const Rest& rest) {
  const std::size_t joints = contents.extent.tracks();
  Stage stage;
  stage.parents =
      contents.skeleton ? contents.skeleton->parents : std::vector<std::int32_t>(joints, -1);
  for (std::size_t joint = 0; joint < joints; ++joint) {
    stage.rest.emplace_back(rest.tracks.empty() ? io::identity : pose_at(rest.tracks[joint], 0));
    stage.nodes.emplace_back(joint);
  }
  return stage;
}

Clips bake_clips(io::MatrixReader& input, const BakeOptions& options, const Stage& stage,
                 Rest& rest, Keep keep) {
  return ClipBaker(input, options, stage, keep).bake(rest);
}

void tell_if_far_off(const io::MatrixReader& input, BakeOptions options) {
  const std::optional<io::ClipPlan> plan =
      input.contents().clips.empty() ? std::nullopt : input.plan(0);
  if (!plan || plan->joints.empty()) {
    return;
  }
  options.drop_shear = true;
  Gauge gauge(stage_of(input.contents(), read_rest(input, options)), plan->joints);
  const SceneClip clip(input, 0, *plan, options);
  const std::uint64_t window = std::max<std::uint64_t>((1U << 17U) / plan->joints.size(), 16);
  ClipMiss worst;
  try {
    for (std::uint64_t first = 0; first + 1 < plan->frames; first += window) {
      const Keyed keyed =
          clip.keys_of_frames(first, std::min(window + 1, plan->frames - first), Keep::every_frame);
      if (const Miss miss = clip.glance(keyed.motion, first, gauge);
          miss.share > worst.miss.share) {
        worst.miss = miss;
      }
    }
  } catch (const io::Failure&) {
    // BVH holds numbers that are too large for these keys.
    return;
  }
  tell_of_miss(input, options, worst);
}

}  // namespace unmatrix::tools
