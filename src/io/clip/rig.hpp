// The skeleton that a file lends to the rotations of another.
#ifndef UNMATRIX_IO_CLIP_RIG_HPP
#define UNMATRIX_IO_CLIP_RIG_HPP

#include "io/clip/joints.hpp"
#include "io/stream/matrix_reader.hpp"

namespace unmatrix::io {

/// For ReadOptions::rig, from a reader in local space. A clip that does not know its pose at rest
/// has the lengths of its first frame. Throws for one without a hierarchy or without lengths.
std::shared_ptr<const Contents> rig_of(MatrixReader& reader);

/// Whether the first frame has several joints, and all but the first are at their origins.
bool lacks_lengths(const Contents& contents, const MatrixBlock& first);

/// Applies ReadOptions::rig and joints.
std::unique_ptr<MatrixSource> reshaped(std::unique_ptr<MatrixSource> source, const Reopen& reopen,
                                       const ReadOptions& options, const std::string& file);

}  // namespace unmatrix::io

#endif
