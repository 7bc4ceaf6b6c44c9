#include "tools/check/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "io/base/failure.hpp"
#include "io/formats.hpp"
#include "tools/check/moments.hpp"
#include "tools/check/samples.hpp"
#include "tools/describe.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::tools {
namespace {

constexpr std::size_t most_clips = 256;
/// In one clip, and in all of them together.
constexpr std::size_t most_nodes = 256;
constexpr std::size_t most_rows = 4096;
/// In bytes: a node's name and constant curves, and the least that a moving node takes in a frame.
constexpr std::size_t room_of_a_node = 160;
constexpr std::size_t room_of_a_pose = 4;

constexpr std::array drawn_parts{io::Part::translation, io::Part::rotation, io::Part::scale,
                                 io::Part::shear};

/// What a reader most wants to see comes first.
enum class Interest { failure, cause, note, none };

/// For clips, or for the nodes of one. What is not listed has Interest::none.
class Interests {
 public:
  void raise(std::size_t index, Interest interest) {
    Interest& known = listed_.try_emplace(index, interest).first->second;
    known = std::min(known, interest);
  }

  [[nodiscard]] Interest of(std::size_t index) const {
    const auto found = listed_.find(index);
    return found == listed_.end() ? Interest::none : found->second;
  }

  /// All of `count`, the most interesting first, and otherwise those that are `preferred`.
  [[nodiscard]] std::vector<std::size_t> sorted(std::size_t count,
                                                const std::vector<bool>& preferred = {}) const {
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), std::size_t{0});
    const auto rank = [&](std::size_t index) {
      return std::pair(of(index), !preferred.empty() && !preferred[index]);
    };
    std::stable_sort(all.begin(), all.end(),
                     [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
    return all;
  }

 private:
  std::map<std::size_t, Interest> listed_;
};

/// A figure needs a node's ancestors to place it, so they come with it while there is room.
std::vector<SketchedNode> choose_nodes(const io::Contents& contents, std::size_t clip,
                                       const Interests& interests, std::size_t room) {
  const io::Skeleton none;
  const io::Skeleton& skeleton = contents.skeleton ? *contents.skeleton : none;
  const auto parent_of = [&](std::size_t node) {
    return skeleton.parents.empty() ? -1 : skeleton.parents[node];
  };
  const std::vector<std::size_t> wanted =
      interests.sorted(contents.extent.tracks(), skeleton.bones);
  std::set<std::size_t> chosen;
  for (const std::size_t node : wanted) {
    if (chosen.size() < room && interests.of(node) != Interest::none) {
      chosen.insert(node);
    }
  }
  for (std::size_t node : wanted) {
    for (; chosen.size() < room; node = static_cast<std::size_t>(parent_of(node))) {
      chosen.insert(node);
      if (parent_of(node) < 0 || chosen.count(static_cast<std::size_t>(parent_of(node))) > 0) {
        break;
      }
    }
  }
  const auto rest = !contents.clips.empty() && contents.clips[clip].rest ? contents.clips[clip].rest
                                                                         : skeleton.rest;
  const bool marks_bones = std::count(skeleton.bones.begin(), skeleton.bones.end(), true) > 0;
  std::vector<SketchedNode> nodes;
  for (const std::size_t index : chosen) {
    SketchedNode& node = nodes.emplace_back();
    node.node = {index, node_name(contents, index)};
    node.parent = parent_of(index);
    node.is_bone = !marks_bones || skeleton.bones[index];
    for (std::size_t i = 0;
         rest && i < std::min<std::size_t>(rest->joints[index].end_sites.size(), 4); ++i) {
      node.end_sites.push_back(rest->joints[index].end_sites[i].offset);
    }
  }
  return nodes;
}

/// That of most of a BVH's joints, in which its own angles appear.
EulerOrder order_of(const io::Contents& contents) {
  std::map<EulerOrder, std::size_t> joints{{EulerOrder::xyz, 0}};
  const io::RestPose none;
  for (const io::RestJoint& joint :
       (contents.skeleton && contents.skeleton->rest ? *contents.skeleton->rest : none).joints) {
    std::string axes;
    for (const auto [kind, axis] : joint.channels) {
      axes.append(kind == io::Channel::rotation ? 1 : 0, "XYZ"[axis]);
    }
    if (const auto order = parse_euler_order(axes); order && axes.front() != axes.back()) {
      ++joints[*order];
    }
  }
  return std::max_element(joints.begin(), joints.end(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

/// The numbers of some frames of a clip.
struct Samples {
  std::vector<int> ranks;
  std::vector<Moment> moments;
  /// For each node, its SketchedNode::curves.
  std::vector<std::vector<std::vector<double>>> nodes;
};

/// `authored` is a reader in local space, or null if the file has no scales of its own.
Samples take_samples(const SketchedClip& clip, const FrameRanks& ranks, int rank,
                     io::MatrixReader reader, io::MatrixReader* authored, const Policy& policy) {
  PartStream stream(reader, policy);
  io::PartBlock parts(stream.header());
  io::MatrixBlock local;
  const auto tracks = static_cast<std::size_t>(reader.contents().extent.tracks());
  Samples samples;
  samples.nodes.assign(clip.nodes.size(),
                       std::vector<std::vector<double>>(authored == nullptr ? 12 : 15));
  const auto add = [&](std::size_t matrix, std::vector<std::vector<double>>& curves) {
    const bool valid = !has(parts.status[matrix], Status::invalid);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const io::Numbers& numbers = i < 12 ? parts[drawn_parts[i / 3]] : local.scales;
      curves[i].push_back(valid ? numbers[3 * matrix + i % 3] : HUGE_VAL);
    }
  };
  while (stream.read(parts)) {
    if (parts.frame(parts.count - 1, tracks) >= clip.frames ||
        (authored != nullptr && (!authored->read(local) || local.count != parts.count))) {
      io::fail("{}: has changed while it was read", reader.file().name());
    }
    for (std::size_t first = 0; first < parts.count; first += tracks) {
      if (const int own = ranks.of(parts.frame(first, tracks)); own <= rank) {
        samples.ranks.push_back(own);
        samples.moments.push_back(moment_of(reader, parts, first));
        for (std::size_t row = 0; row < clip.nodes.size(); ++row) {
          add(first + clip.nodes[row].node.index, samples.nodes[row]);
        }
      }
    }
  }
  return samples;
}

/// Of the finite numbers of a part's three curves: the largest size, and the widest range.
std::pair<double, double> size_and_range(const std::vector<double>* curves) {
  double size = 0;
  double range = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const double value : curves[axis]) {
      low = std::isfinite(value) ? std::min(low, value) : low;
      high = std::isfinite(value) ? std::max(high, value) : high;
    }
    size = low > high ? size : std::max({size, -low, high});
    // Halves, since the whole range may overflow.
    range = std::max(range, high / 2 - low / 2);
  }
  return {size, range};
}

/// For each node and part, the finest difference that is no rounding, or that a picture shows.
std::vector<std::array<double, 5>> steps_of(const SketchedClip& clip, const Samples& samples) {
  std::vector<double> bones;
  for (std::size_t row = 0; row < clip.nodes.size(); ++row) {
    const auto [size, range] = size_and_range(samples.nodes[row].data());
    if (clip.nodes[row].parent >= 0 && size > 0 && range < size / 100) {
      bones.push_back(size);
    }
  }
  std::sort(bones.begin(), bones.end());
  const double bone = bones.empty() ? 0 : bones[bones.size() / 2];
  std::vector<std::array<double, 5>> steps;
  for (const auto& curves : samples.nodes) {
    const auto [size, range] = size_and_range(curves.data());
    const double scale = 1e-4 * size_and_range(&curves[6]).first;
    const double own_scale = curves.size() > 12 ? 1e-4 * size_and_range(&curves[12]).first : 0;
    // A path has no bones to set a measure, and may lie far from the origin, as on a map.
    const double share = bone > 0 ? 1e-4 : 1e-5;
    const bool moves = range > std::min(1e-6 * size, 1e-3);
    steps.push_back({std::max({1e-4 * bone, moves ? share * range : 1e-4 * size, 1e-9}), 0.01,
                     scale, 1e-5 * std::max(size_and_range(&curves[9]).first, 1.0), own_scale});
  }
  return steps;
}

/// Gives the clip the samples up to a rank, and returns their bytes.
std::size_t fill(SketchedClip& clip, const Samples& samples,
                 const std::vector<std::array<double, 5>>& steps, int rank) {
  std::size_t bytes = room_of_a_node * clip.nodes.size();
  std::vector<double> numbers;
  const auto packed = [&](double step, const auto& number_of) {
    numbers.clear();
    for (std::size_t i = 0; i < samples.ranks.size(); ++i) {
      if (const std::optional<double> number = number_of(i); number && samples.ranks[i] <= rank) {
        numbers.push_back(*number);
      }
    }
    PackedCurve curve = pack(numbers, step);
    bytes += curve.text.size();
    return curve;
  };
  clip.sampled_frames =
      packed(1, [&](std::size_t i) { return static_cast<double>(samples.moments[i].frame); });
  clip.seconds = packed(1e-4, [&](std::size_t i) { return samples.moments[i].seconds; });
  clip.source_frames = packed(1e-3, [&](std::size_t i) { return samples.moments[i].source_frame; });
  for (std::size_t row = 0; row < clip.nodes.size(); ++row) {
    std::vector<PackedCurve>& curves = clip.nodes[row].curves;
    curves.clear();
    for (const std::vector<double>& values : samples.nodes[row]) {
      curves.push_back(
          packed(steps[row][curves.size() / 3], [&](std::size_t i) { return values[i]; }));
    }
  }
  return bytes;
}

/// Empty where the file has no scales from its author. Stored parts have decomposed ones.
std::optional<io::MatrixReader> open_authored(const io::MatrixReader& reader) {
  io::ReadOptions local = reader.options().silenced();
  local.space = io::Space::local;
  local.keep_original = false;
  if (io::parts_format_of(reader.file()) != nullptr ||
      !(reader.contents().has_scales || reader.options().space == io::Space::world)) {
    return std::nullopt;
  }
  io::MatrixReader authored = io::open_matrices(reader.file(), local);
  return authored.contents().has_scales ? std::optional(std::move(authored)) : std::nullopt;
}

}  // namespace

Sketch sketch_of(const io::MatrixReader& reader, const std::vector<std::uint64_t>& frames,
                 const std::vector<Finding>& findings, const Options& options, std::size_t room) {
  const io::Contents& contents = reader.contents();
  Interests of_clips;
  std::map<std::size_t, Interests> of_nodes;
  std::map<std::size_t, std::vector<const Finding*>> by_clip;
  for (const Finding& finding : findings) {
    const std::size_t clip = finding.clip ? finding.clip->index : 0;
    const Interest interest = finding.fails ? Interest::failure : Interest::note;
    if (finding.node) {
      of_clips.raise(clip, interest);
      of_nodes[clip].raise(finding.node->index, interest);
      by_clip[clip].push_back(&finding);
    }
    if (finding.cause && finding.cause->node) {
      of_nodes[clip].raise(finding.cause->node->index, std::max(interest, Interest::cause));
    }
  }
  Sketch sketch{static_cast<std::size_t>(contents.extent.tracks()),
                frames.size(),
                contents.skeleton ? contents.skeleton->space : io::Space::local,
                order_of(contents),
                contents.unit_and_axes,
                {}};
  const std::size_t rows = std::clamp<std::size_t>(sketch.node_count, 1, most_nodes);
  // A clip needs some frames of each node to be worth its room.
  const std::size_t fitting = std::min(most_rows / rows, room / (rows * 4 * room_of_a_node));
  std::vector<std::size_t> chosen = of_clips.sorted(frames.size());
  chosen.resize(std::min(chosen.size(), std::clamp<std::size_t>(fitting, 1, most_clips)));
  std::sort(chosen.begin(), chosen.end());

  Policy policy;
  policy.options = options;
  policy.options.rotation = Rotation::euler;
  policy.options.order = sketch.order;
  policy.options.degrees = true;
  policy.continuous = true;
  const std::optional<io::MatrixReader> authored = open_authored(reader);
  for (std::size_t done = 0; done < chosen.size(); ++done) {
    const std::size_t index = chosen[done];
    if (frames[index] == 0) {
      continue;
    }
    SketchedClip& clip = sketch.clips.emplace_back();
    clip.clip = {index, contents.clips.empty() ? "" : contents.clips[index].name};
    clip.frames = frames[index];
    clip.nodes = choose_nodes(contents, index, of_nodes[index], rows);
    const std::size_t own_room = room / (chosen.size() - done);
    const FrameRanks ranks(clip.frames, by_clip[index]);
    int rank = ranks.highest_within(own_room / (rows * room_of_a_pose));
    auto own = authored ? std::optional(authored->replay(index)) : std::nullopt;
    const Samples samples =
        take_samples(clip, ranks, rank, reader.replay(index), own ? &*own : nullptr, policy);
    const auto steps = steps_of(clip, samples);
    std::size_t bytes = 0;
    while ((bytes = fill(clip, samples, steps, rank)) > own_room && rank > 0) {
      --rank;
    }
    clip.stride = ranks.stride(rank);
    room -= std::min(room, bytes);
  }
  return sketch;
}

}  // namespace unmatrix::tools
