// Which track of an input moves which joint of another file's skeleton.
#ifndef UNMATRIX_IO_CLIP_MATCH_HPP
#define UNMATRIX_IO_CLIP_MATCH_HPP

#include "io/stream/read_options.hpp"

namespace unmatrix::io {

struct Match {
  /// That of ReadOptions::rig. Where the tracks are just as many as ReadOptions::joints keeps of
  /// it, it has those alone.
  Skeleton skeleton;
  /// For each of its joints. One without a track stays at rest.
  std::vector<std::optional<std::size_t>> tracks;
};

/// By names where the input has them, and otherwise in order. Throws where neither fits.
Match match_tracks(const std::optional<Skeleton>& own, std::size_t tracks,
                   const ReadOptions& options, const std::string& file);

}  // namespace unmatrix::io

#endif
