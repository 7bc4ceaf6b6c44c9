// The keys of all clips of an input, and how far they are from it.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_CLIPS_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_CLIPS_HPP

#include "tools/bake/keys/gauge.hpp"
#include "tools/bake/keys/rest.hpp"

namespace unmatrix::tools {

struct Clips {
  /// One for each clip. An input without clips has one, in which a still scene moves nothing.
  std::vector<Motion> motions;
  /// Only with BakeOptions::max_error.
  std::optional<double> error;
};

/// The input's own hierarchy.
Stage stage_of(const io::Contents& contents, const Rest& rest);

/// Bakes the clips of `input`, which is unread and gives doubles in local space, for playing on
/// `stage`. It completes `rest`, and tells what had to change and what is far off.
Clips bake_clips(io::MatrixReader& input, const BakeOptions& options, const Stage& stage,
                 Rest& rest, Keep keep);

/// Notes if a key for each frame of a scene's first clip is far from it between them. Its memory
/// does not grow with the clip.
void tell_if_far_off(const io::MatrixReader& input, BakeOptions options);

}  // namespace unmatrix::tools

#endif
