// What the joints of another file's skeleton take from their tracks, and what from its pose at
// rest.
#ifndef UNMATRIX_IO_CLIP_TRACK_FIT_HPP
#define UNMATRIX_IO_CLIP_TRACK_FIT_HPP

#include "io/clip/match.hpp"
#include "io/scene/transform.hpp"
#include "io/stream/source.hpp"

namespace unmatrix::io {

inline Triple row_of(const Matrix& m, std::size_t row) {
  return {m[4 * row], m[4 * row + 1], m[4 * row + 2]};
}

inline double length_of(const Triple& v) { return square_root(dot(v, v)); }

enum class Place { at_rest, own, moved_from_rest };

struct FittedJoint {
  std::optional<std::size_t> track;
  std::int32_t parent = -1;
  Matrix rest = identity;
  Place place = Place::at_rest;
  /// A track that only turns gets the scale of each axis at rest.
  bool only_turns = true;
  Triple scale{1, 1, 1};
  /// Where the track is relative to a joint further up: the inverse of those between, at rest.
  std::optional<Matrix> past_gap = std::nullopt;
};

struct Fit {
  std::vector<FittedJoint> joints;
  std::vector<std::size_t> parents_first;
  std::size_t tracks = 0;
  /// The tracks are relative to the scene, and not to their parents.
  bool world = false;
  /// From the unit of the tracks to that of the skeleton.
  double factor = 1;
};

/// Reads all `frames` of the input, to see what its tracks move and in which space. Throws for
/// bones that point other ways than those of ReadOptions::rig.
Fit fit_tracks(const Contents& input, MatrixSource& frames, std::size_t tracks, const Match& match,
               const ReadOptions& options, const std::string& file);

}  // namespace unmatrix::io

#endif
