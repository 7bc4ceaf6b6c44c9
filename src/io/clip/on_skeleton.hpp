// Puts rotations on the skeleton of another file.
#ifndef UNMATRIX_IO_CLIP_ON_SKELETON_HPP
#define UNMATRIX_IO_CLIP_ON_SKELETON_HPP

#include "io/clip/joints.hpp"

namespace unmatrix::io {

/// A source of matrices as a clip of ReadOptions::rig. Each joint gets the length and the scale
/// that it has at rest, unless the source itself moves or scales it. That takes a first pass.
std::unique_ptr<MatrixSource> on_skeleton(std::unique_ptr<MatrixSource> source, Reopen reopen,
                                          const ReadOptions& options, const std::string& file);

}  // namespace unmatrix::io

#endif
