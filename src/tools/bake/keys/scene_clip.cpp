#include "tools/bake/keys/scene_clip.hpp"

#include <algorithm>
#include <limits>

#include "io/base/elementary.hpp"
#include "io/base/text.hpp"
#include "tools/bake/keys/probes.hpp"

namespace unmatrix::tools {
namespace {

/// Each is probed several times, and the probes wait in memory.
constexpr std::size_t most_added_times = 2'000'000;

double as_float(double time) {
  return static_cast<float>(std::min<double>(time, std::numeric_limits<float>::max()));
}

io::Moment between(const io::Moment& a, const io::Moment& b, double share) {
  return {a.in_clip + share * (b.in_clip - a.in_clip),
          a.on_curves + share * (b.on_curves - a.on_curves)};
}

bool is_step(const io::Moment& a, const io::Moment& b) {
  return b.in_clip - a.in_clip <= gaps_of_a_step * least_gap(b.in_clip);
}

bool turns_halfway(const Motion& motion, std::size_t interval) {
  const auto is_unsure = [interval](const KeyCurves& curves) {
    const KeyCurve& turns = curves[1];
    return turns.times &&
           !has_sure_arc(&turns.values[4 * interval], &turns.values[4 * interval + 4]);
  };
  return std::any_of(motion.tracks.begin(), motion.tracks.end(), [&](const Track& track) {
    return is_unsure(track.own) || (track.parent && is_unsure(*track.parent));
  });
}

}  // namespace

struct SceneClip::Misses {
  double inside = 0;
  /// A gap after its start, and a gap before its end. A step at a key shows there.
  std::array<double, 2> beside_ends{};
};

SceneClip::SceneClip(const io::MatrixReader& input, std::size_t clip, io::ClipPlan plan,
                     const BakeOptions& options)
    : input_(input),
      clip_(clip),
      plan_(std::move(plan)),
      options_(options),
      delay_(std::max(-plan_.frame(0).in_clip, 0.0)),
      origin_(plan_.origin - delay_) {}

io::Moment SceneClip::frame(std::uint64_t number) const {
  const io::Moment moment = plan_.frame(number);
  return {moment.in_clip + delay_, moment.on_curves};
}

/// Moments that are frames are named by their numbers, and any others by their times.
Keyed SceneClip::keys_at(const Moments& moments, std::optional<std::uint64_t> first_frame,
                         Keep keep) const {
  Keyed keyed;
  if (plan_.joints.empty()) {
    std::vector<float> ends{static_cast<float>(as_float(moments.front().in_clip)),
                            static_cast<float>(as_float(moments.back().in_clip))};
    ends.resize(ends[0] < ends[1] ? 2 : 1);
    keyed.motion.times = std::make_shared<const std::vector<float>>(std::move(ends));
  } else {
    const auto place = [&](std::uint64_t index) {
      return (first_frame ? fmt::format("frame {}", *first_frame + index)
                          : fmt::format("the pose at {:.6g} s", moments[index].in_clip - delay_)) +
             of_clip(input_.contents(), clip_);
    };
    io::MatrixReader frames = input_.sample(clip_, moments);
    keyed = make_keys(frames, {input_, options_, plan_.joints, place, keep});
  }
  keyed.remarks.delay = keep == Keep::every_frame ? delay_ : 0;
  return keyed;
}

Keyed SceneClip::keys_of_frames(std::uint64_t first, std::uint64_t count, Keep keep) const {
  Moments moments(count);
  for (std::size_t index = 0; index < moments.size(); ++index) {
    moments[index] = frame(first + index);
  }
  return keys_at(moments, first, keep);
}

std::vector<double> SceneClip::compare(const Motion& motion, const Moments& moments,
                                       Gauge& gauge) const {
  std::vector<double> shares;
  if (plan_.joints.empty() || moments.empty()) {
    shares.resize(moments.size());
    return shares;
  }
  Poses truth(plan_.joints.size());
  Poses played;
  const auto compare_next = [&] {
    const double time = moments[shares.size()].in_clip;
    pose_at(motion, time, played);
    shares.push_back(gauge.compare(time - delay_, truth, played));
  };
  if (options_.drop_shear) {
    // The shear that the user gave up is no miss, and is reported on its own.
    const Motion unsheared = keys_at(moments, std::nullopt).motion;
    for (const float time : *unsheared.times) {
      pose_at(unsheared, time, truth);
      compare_next();
    }
    return shares;
  }
  io::MatrixReader source = input_.sample(clip_, moments);
  for (io::MatrixBlock block; source.read(block);) {
    for (std::size_t first = 0; first < block.count; first += truth.size()) {
      poses_in(block, first, truth);
      compare_next();
    }
  }
  return shares;
}

Miss SceneClip::glance(const Motion& motion, std::uint64_t first, Gauge& gauge) const {
  Moments probes;
  for (std::size_t index = 0; !plan_.joints.empty() && index + 1 < motion.times->size(); ++index) {
    const io::Moment start = frame(first + index);
    const io::Moment end = frame(first + index + 1);
    if (!is_step(start, end)) {
      for_each_probe(end.in_clip - start.in_clip, Scrutiny::glance,
                     [&](double share) { probes.push_back(between(start, end, share)); });
    }
  }
  // The probes of a long clip show the scene's size as well as its keys do.
  constexpr std::size_t short_clip = 64;
  Poses poses;
  for (std::size_t index = 0; motion.times->size() <= short_clip && index < motion.times->size();
       ++index) {
    pose_at(motion, (*motion.times)[index], poses);
    gauge.compare(0, poses, poses);
  }
  try {
    compare(motion, probes, gauge);
  } catch (const io::Failure&) {
    // A pose between the keys that glTF could not hold does not stop those keys.
  }
  return gauge.take_worst();
}

void SceneClip::start_from_own_keys() {
  const io::Moment first = frame(0);
  const io::Moment last = frame(plan_.frames - 1);
  keys_.clear();
  const auto add = [this](double time, double on_curves) {
    if (!keys_.empty() && keys_.back().in_clip >= as_float(time)) {
      keys_.back().on_curves = on_curves;
    } else {
      keys_.push_back({as_float(time), on_curves});
    }
  };
  add(first.in_clip, first.on_curves);
  for (const double key : plan_.keys) {
    if (key > first.on_curves && key < last.on_curves) {
      add(key - origin_, key);
    }
  }
  add(last.in_clip, last.on_curves);
}

std::array<io::Moment, 2> SceneClip::beside_ends(std::size_t interval) const {
  const double start = keys_[interval].in_clip;
  const double end = keys_[interval + 1].in_clip;
  return {at(as_float(start + least_gap(start))), at(as_float(end - least_gap(end)))};
}

std::vector<SceneClip::Misses> SceneClip::probe(const Motion& motion, const std::vector<bool>& open,
                                                Gauge& gauge) const {
  std::vector<Misses> misses(open.size());
  Moments probes;
  std::vector<double*> results;
  const auto add = [&](const io::Moment& moment, double& result) {
    probes.push_back(moment);
    results.push_back(&result);
  };
  for (std::size_t interval = 0; interval < open.size(); ++interval) {
    const io::Moment& start = keys_[interval];
    const io::Moment& end = keys_[interval + 1];
    if (!open[interval] || is_step(start, end)) {
      continue;
    }
    const std::array<io::Moment, 2> beside = beside_ends(interval);
    add(beside[0], misses[interval].beside_ends[0]);
    for_each_probe(end.in_clip - start.in_clip, Scrutiny::bound, [&](double share) {
      add(between(beside[0], beside[1], share), misses[interval].inside);
    });
    add(beside[1], misses[interval].beside_ends[1]);
  }
  const std::vector<double> shares = compare(motion, probes, gauge);
  for (std::size_t index = 0; index < shares.size(); ++index) {
    *results[index] = std::max(*results[index], shares[index]);
  }
  return misses;
}

/// Returns, for each interval of the new keys, whether it is a part of one that missed.
std::vector<bool> SceneClip::add_keys(const std::vector<Misses>& misses, double goal) {
  Moments keys{keys_.front()};
  std::vector<bool> open;
  for (std::size_t interval = 0; interval < misses.size(); ++interval) {
    const Misses& miss = misses[interval];
    const io::Moment& start = keys_[interval];
    const io::Moment& end = keys_[interval + 1];
    const std::size_t before = keys.size();
    const auto add = [&](const io::Moment& moment) {
      if (moment.in_clip > keys.back().in_clip && moment.in_clip < end.in_clip) {
        keys.push_back(moment);
      }
    };
    // A step at an end misses most right beside it, and explains the misses inside.
    for (std::size_t side = 0; side < 2; ++side) {
      if (miss.beside_ends[side] > std::max(goal, miss.inside / 2)) {
        add(beside_ends(interval)[side]);
      }
    }
    if (keys.size() == before && miss.inside > goal) {
      // A straight line misses a smooth curve by the square of its length.
      const auto pieces =
          static_cast<int>(std::min(std::ceil(io::square_root(miss.inside / goal)), 16.0));
      for (int piece = 1; piece < std::max(pieces, 2); ++piece) {
        add(at(as_float(
            between(start, end, static_cast<double>(piece) / std::max(pieces, 2)).in_clip)));
      }
    }
    const bool divided = keys.size() > before;
    keys.push_back(end);
    open.resize(keys.size() - 1, divided);
  }
  keys_ = std::move(keys);
  return open;
}

Keyed SceneClip::refine(double goal, Gauge& gauge) {
  // A step between two keys of the source takes a handful of rounds to find.
  constexpr int most_rounds = 48;
  start_from_own_keys();
  const std::size_t most_keys = keys_.size() + most_added_times;
  Keyed keyed = keys_at(keys_, std::nullopt);
  std::vector<bool> open(keys_.size() - 1, true);
  // This gives the scene its size, and shows what floats cost where no key can help.
  compare(keyed.motion, keys_, gauge);
  goal = std::max(goal, 2 * gauge.take_worst().share);
  for (int round = 0; round < most_rounds; ++round) {
    const bool all_open = std::count(open.begin(), open.end(), false) == 0;
    const std::size_t before = keys_.size();
    std::vector<Misses> misses = probe(keyed.motion, open, gauge);
    for (std::size_t interval = 0; interval < misses.size(); ++interval) {
      if (!is_step(keys_[interval], keys_[interval + 1]) && turns_halfway(keyed.motion, interval)) {
        misses[interval].inside = std::max(misses[interval].inside, 2 * goal);
      }
    }
    open = add_keys(misses, goal);
    if (keys_.size() > most_keys) {
      io::fail("{}: the curves{} need keys at more than the limit of {} new times for this {}",
               input_.file().name(), of_clip(input_.contents(), clip_), most_added_times,
               input_.options().spell(io::Option::max_error));
    }
    if (keys_.size() > before) {
      keyed = keys_at(keys_, std::nullopt);
    } else if (all_open) {
      break;
    } else {
      // Keys follow their past, so a new one may have changed those after it.
      open.assign(open.size(), true);
    }
  }
  gauge.take_worst();
  return keyed;
}

Miss SceneClip::measure(const Motion& motion, Gauge& gauge) const {
  compare(motion, keys_, gauge);
  probe(motion, std::vector<bool>(keys_.size() - 1, true), gauge);
  return gauge.take_worst();
}

std::string of_clip(const io::Contents& contents, std::size_t clip) {
  return contents.clips.size() > 1 ? " of clip " + io::excerpt(contents.clips[clip].name) : "";
}

}  // namespace unmatrix::tools
