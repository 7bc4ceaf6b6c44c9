// Plays the clips of a scene, frame by frame.
#ifndef UNMATRIX_IO_SCENE_PLAYER_HPP
#define UNMATRIX_IO_SCENE_PLAYER_HPP

#include <functional>

#include "io/scene/outline.hpp"
#include "io/scene/poser.hpp"

namespace unmatrix::io {

struct Show {
  /// The space of its skeleton is that of the poses.
  SceneOutline scene;
  std::vector<ClipOutline> clips;
  /// Gives the poser of a clip, or without one of the pose at rest. It outlives its posers.
  std::function<std::unique_ptr<Poser>(std::optional<std::size_t> clip, const Notify& notify)>
      start;
};

/// Checks the hierarchy, and plays the clips that the options choose.
std::unique_ptr<MatrixSource> play(Show show, const std::string& file, const ReadOptions& options);

}  // namespace unmatrix::io

#endif
