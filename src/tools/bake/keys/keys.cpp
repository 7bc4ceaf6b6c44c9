#include "tools/bake/keys/keys.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "io/base/text.hpp"
#include "io/stream/frame_rate.hpp"
#include "io/stream/sides.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

constexpr double largest_float = std::numeric_limits<float>::max();

template <std::size_t size>
std::array<float, size> to_floats(const std::array<double, size>& numbers) {
  std::array<float, size> floats{};
  std::transform(numbers.begin(), numbers.end(), floats.begin(),
                 [](double number) { return static_cast<float>(number); });
  return floats;
}

/// The key of `placement` followed by the rotation and translation of `after`.
Key key_of(const Placement& placement, const Key& after) {
  const auto [x, y, z, w] = after.rotation;
  return {after.translation, to_floats(io::product(io::Quaternion{x, y, z, w}, placement.rotation)),
          to_floats(placement.scale)};
}

void align_hemispheres(std::vector<Key>& keys) {
  for (std::size_t frame = 1; frame < keys.size(); ++frame) {
    io::follow_hemisphere(keys[frame - 1].rotation.data(), keys[frame].rotation.data());
  }
}

/// The frames of one joint so far. It stores only one of them for as long as they are the same.
struct Frames {
  std::vector<Key> keys;
  /// One for each key, once any has shear.
  std::vector<ScaleAndShear> stretches;
  Triple origin{};

  /// `sheared` is null for a frame without shear.
  void add(std::size_t frame, const Key& key, const ScaleAndShear* sheared) {
    if (sheared != nullptr && stretches.empty()) {
      std::transform(keys.begin(), keys.end(), std::back_inserter(stretches), unsheared);
    }
    const bool has_shear = sheared != nullptr || !stretches.empty();
    const ScaleAndShear stretch = sheared != nullptr ? *sheared : unsheared(key);
    if (keys.size() == 1) {
      const Key first = keys.front();
      if (key.translation == first.translation && key.rotation == first.rotation &&
          key.scale == first.scale && (!has_shear || stretch.shear == stretches.front().shear)) {
        return;
      }
      keys.resize(frame, first);
      stretches.resize(has_shear ? frame : 0,
                       has_shear ? ScaleAndShear(stretches.front()) : stretch);
    }
    keys.push_back(key);
    if (has_shear) {
      stretches.push_back(stretch);
    }
  }

  static ScaleAndShear unsheared(const Key& key) {
    return {{key.scale[0], key.scale[1], key.scale[2]}, {}};
  }
};

class KeyMaker {
 public:
  KeyMaker(io::MatrixReader& frames, const KeyJob& job)
      : reader_(frames),
        job_(job),
        stream_(frames, policy_for_keys(job.options.policy)),
        tracks_(frames.contents().extent.tracks()) {}

  KeyedMotion make() {
    const io::Contents& contents = reader_.contents();
    check_size(contents.extent.counted ? io::item_count(contents.extent.shape)
                                       : contents.likely_frames * tracks_.size());
    while (stream_.read(parts_)) {
      check_size(reader_.count());
      add_block();
    }
    if (times_.empty()) {
      io::fail("{}: holds no matrices to bake", file());
    }
    Motion motion{key_times(), {}};
    for (std::size_t track = 0; track < tracks_.size(); ++track) {
      motion.tracks.push_back(finish(std::move(tracks_[track]), joint_of(track), motion.times));
    }
    return {std::move(motion), std::move(notes_)};
  }

 private:
  [[nodiscard]] const std::string& file() const { return job_.input.file().name(); }
  [[nodiscard]] double fps() const { return rate_of(job_.input); }

  [[nodiscard]] std::size_t joint_of(std::size_t track) const {
    return job_.joints.empty() ? track : job_.joints[track];
  }

  void check_size(std::uint64_t matrices) const {
    if (job_.keep == Keep::every_frame) {
      check_key_count(static_cast<double>(matrices), file());
    }
  }

  void add_block() {
    for (std::size_t i = 0; i < parts_.count; ++i) {
      const std::size_t track = i % tracks_.size();
      const std::uint64_t frame = parts_.frame(i, tracks_.size());
      const char* fault = fault_of(i);
      // Of a pose at rest only the first frame counts.
      if (fault != nullptr && (frame == 0 || job_.faults == nullptr)) {
        refuse(joint_of(track), frame, fault);
      }
      if (frame > 0 && job_.keep == Keep::first_frame) {
        continue;
      }
      if (track == 0) {
        times_.push_back(parts_.times.empty() ? static_cast<double>(frame) / fps()
                                              : parts_.times[i / tracks_.size()]);
      }
      fault == nullptr ? add_key(i, tracks_[track])
                       : tracks_[track].add(times_.size() - 1, Key(), nullptr);
    }
  }

  void add_key(std::size_t i, Frames& frames) {
    const Triple move = parts_.translation.item<3>(i);
    const ScaleAndShear stretch{parts_.scale.item<3>(i), parts_.shear.item<3>(i)};
    if (frames.keys.empty()) {
      frames.origin = move;
    }
    frames.add(times_.size() - 1,
               key_of({stretch.scale, parts_.rotation.item<4>(i)}, {to_floats(move)}),
               has(parts_.status[i], Status::sheared) ? &stretch : nullptr);
    notes_.divided = notes_.divided || parts_.homogeneous[i] != 1;
  }

  /// Null for a matrix that glTF can hold.
  [[nodiscard]] const char* fault_of(std::size_t i) const {
    if (has(parts_.status[i], Status::invalid)) {
      return "is invalid (NaN or infinite)";
    }
    if (has_perspective(stream_, parts_, i)) {
      return "has perspective";
    }
    const Triple move = parts_.translation.item<3>(i);
    const Triple scale = parts_.scale.item<3>(i);
    const Triple shear = parts_.shear.item<3>(i);
    const double size = std::abs(scale[0]) + std::abs(scale[1]) * (1 + std::abs(shear[0])) +
                        std::abs(scale[2]) * (1 + std::abs(shear[1]) + std::abs(shear[2]));
    const double largest =
        std::max({size, std::abs(move[0]), std::abs(move[1]), std::abs(move[2])});
    return largest > largest_float ? "has a number too large for a float" : nullptr;
  }

  void refuse(std::size_t joint, std::uint64_t frame, const char* fault) const {
    const std::string text = fmt::format(
        "{}: node {} {} in {}, which glTF cannot hold; unmatrix check lists all such frames",
        file(), io::excerpt(node_name(job_.input.contents(), joint)), fault, job_.place(frame));
    if (job_.faults == nullptr) {
      throw io::Failure(text);
    }
    job_.faults->emplace(joint, text);
  }

  /// glTF wants times that are floats, rise strictly and start at 0 or later.
  KeyTimes key_times() {
    notes_.timeless = times_.size() > 1 && times_.front() == times_.back();
    notes_.delay = notes_.timeless ? 0 : std::max(-times_.front(), 0.0);
    std::vector<float> out;
    for (const double time : times_) {
      const double wanted =
          notes_.timeless ? static_cast<double>(out.size()) / fps() : time + notes_.delay;
      if (wanted > largest_float / 2) {
        io::fail("{}: the time {} is too large for a float", file(), wanted);
      }
      out.push_back(std::max(static_cast<float>(wanted),
                             out.empty() ? 0 : std::nextafter(out.back(), HUGE_VALF)));
    }
    return std::make_shared<const std::vector<float>>(std::move(out));
  }

  Track finish(Frames frames, std::size_t joint, const KeyTimes& times) {
    Track track;
    track.joint = joint;
    track.origin = frames.origin;
    if (!frames.stretches.empty()) {
      if (job_.options.drop_shear) {
        drop(frames, joint);
      } else {
        track.parent = curves_of(split(frames), times);
      }
      align_hemispheres(frames.keys);
    }
    track.local = curves_of(frames.keys, times);
    return track;
  }

  void drop(Frames& frames, std::size_t joint) {
    const std::vector<Unsheared> results = drop_shear(frames.stretches, stream_.header().options);
    std::size_t worst = 0;
    for (std::size_t frame = 0; frame < results.size(); ++frame) {
      if (frames.stretches[frame].shear != Triple{}) {
        frames.keys[frame] = key_of(results[frame].nearest, frames.keys[frame]);
        worst = results[frame].error > results[worst].error ? frame : worst;
      }
    }
    notes_.dropped[joint] = {results[worst].error, job_.place(worst)};
  }

  /// Leaves the keys of the child, and returns those of the parent.
  std::vector<Key> split(Frames& frames) {
    std::vector<Key> parent_keys;
    for (const auto& [child, parent] :
         split_shear(frames.stretches, stream_.header().options, notes_.noise_jumps)) {
      Key& key = frames.keys[parent_keys.size()];
      parent_keys.push_back(key_of(parent, key));
      key = key_of(child, Key());
    }
    align_hemispheres(parent_keys);
    return parent_keys;
  }

  io::MatrixReader& reader_;
  const KeyJob& job_;
  PartStream stream_;
  KeyParts parts_{stream_.header()};
  std::vector<Frames> tracks_;
  std::vector<double> times_;
  BakeNotes notes_;
};

}  // namespace

double rate_of(const io::MatrixReader& input) {
  const io::Contents& contents = input.contents();
  const double step = io::EvenClock(contents.frame_time.value_or(0)).step();
  return input.options().fps.value_or(step > 0 ? 1 / step
                                               : contents.frame_rate.value_or(default_fps));
}

Policy policy_for_keys(Policy policy) {
  policy.continuous = true;
  Options& options = policy.options;
  options.mirror = policy.mirror_given ? options.mirror : Mirror::nearest;
  // Keys are floats, so less shear than this is lost with or without an extra node.
  options.shear_tolerance = std::max(options.shear_tolerance, 1e-7);
  return policy;
}

bool has_perspective(const PartStream& stream, const io::PartBlock& parts, std::size_t index) {
  return has(parts.status[index], Status::perspective) &&
         !io::perspective_is_rounding(stream.matrices().matrix(index));
}

void check_key_count(double matrices, const std::string& file) {
  constexpr std::uint64_t most = (std::uint64_t{1} << 32U) / sizeof(Key);
  if (matrices > static_cast<double>(most)) {
    io::fail("{}: has more than the limit of {} matrices, which fill 4 GiB of glTF", file, most);
  }
}

void BakeNotes::add(const BakeNotes& other) {
  for (const auto& [joint, shear] : other.dropped) {
    if (shear.error >= dropped[joint].error) {
      dropped[joint] = shear;
    }
  }
  noise_jumps += other.noise_jumps;
  divided = divided || other.divided;
  delay = std::max(delay, other.delay);
  timeless = timeless || other.timeless;
}

void BakeNotes::tell(const io::MatrixReader& input) const {
  if (timeless) {
    input.tell("the frame time is 0, so the frames are played at {} a second", rate_of(input));
  }
  if (delay > 0) {
    input.tell("glTF has no negative times, so a clip starts {} s later", delay);
  }
  for (const auto& [joint, shear] : dropped) {
    input.tell("dropping the shear of {} is an error of {}, worst in {}",
               io::excerpt(node_name(input.contents(), joint)), describe_share(shear.error),
               shear.place);
  }
  if (noise_jumps > 0) {
    input.tell("{}", describe_noise_jumps(noise_jumps, input.contents(), input.options()));
  }
  if (divided) {
    input.tell("m44 is not 1 in some matrices, which are divided by it");
  }
}

KeyedMotion make_keys(io::MatrixReader& frames, const KeyJob& job) {
  check_track_count(frames);
  return KeyMaker(frames, job).make();
}

}  // namespace unmatrix::tools
