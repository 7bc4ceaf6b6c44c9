// Runs a reader that cannot be trusted with bad input in a process of its own.
#ifndef UNMATRIX_IO_SCENE_ISOLATED_HPP
#define UNMATRIX_IO_SCENE_ISOLATED_HPP

#include <functional>

#include "io/scene/scene.hpp"

namespace unmatrix::io {

/// Returns what `read` makes of `file`, or throws what it throws. If it crashes, or takes far more
/// memory or time than the file's size warrants, that is a Failure which blames `reader`.
Scene read_isolated(const File& file, const char* reader, const std::function<Scene()>& read);

}  // namespace unmatrix::io

#endif
