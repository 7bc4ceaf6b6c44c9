// One clip of a scene, whose poses can be asked for at any time.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_SCENE_CLIP_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_SCENE_CLIP_HPP

#include "tools/bake/keys/gauge.hpp"
#include "tools/bake/keys/keys.hpp"

namespace unmatrix::tools {

class SceneClip {
 public:
  /// `input` and `options` must outlive it.
  SceneClip(const io::MatrixReader& input, std::size_t clip, io::ClipPlan plan,
            const BakeOptions& options);

  /// A key for each of `count` frames from `first` on.
  [[nodiscard]] Keyed keys_of_frames(std::uint64_t first, std::uint64_t count, Keep keep) const;

  /// How far the keys of the frames from `first` on are from the source between them, at a glance.
  Miss glance(const Motion& motion, std::uint64_t first, Gauge& gauge) const;

  /// Starts from the source's own keys, and adds more until the motion is within `goal` of it, or
  /// as near as floats allow.
  Keyed refine(double goal, Gauge& gauge);

  /// How far a motion with some of the keys from refine() is from the source.
  Miss measure(const Motion& motion, Gauge& gauge) const;

 private:
  using Moments = std::vector<io::Moment>;
  /// The misses within an interval between two keys.
  struct Misses;

  [[nodiscard]] io::Moment frame(std::uint64_t number) const;
  [[nodiscard]] io::Moment at(double time) const { return {time, origin_ + time}; }
  [[nodiscard]] std::array<io::Moment, 2> beside_ends(std::size_t interval) const;
  void start_from_own_keys();
  [[nodiscard]] Keyed keys_at(const Moments& moments, std::optional<std::uint64_t> first_frame,
                              Keep keep = Keep::every_frame) const;
  std::vector<double> compare(const Motion& motion, const Moments& moments, Gauge& gauge) const;
  std::vector<Misses> probe(const Motion& motion, const std::vector<bool>& open,
                            Gauge& gauge) const;
  std::vector<bool> add_keys(const std::vector<Misses>& misses, double goal);

  const io::MatrixReader& input_;
  std::size_t clip_;
  io::ClipPlan plan_;
  const BakeOptions& options_;
  /// All times of the clip are later by this much, so that none is negative.
  double delay_;
  double origin_;
  /// Of refine(). Their times in the clip are floats.
  Moments keys_;
};

/// " of clip NAME" for an input with several, and otherwise nothing.
std::string of_clip(const io::Contents& contents, std::size_t clip);

}  // namespace unmatrix::tools

#endif
