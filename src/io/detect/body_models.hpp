// The joints of the body models SMPL, SMPL-H and SMPL-X, which their pose files leave out.
#ifndef UNMATRIX_IO_DETECT_BODY_MODELS_HPP
#define UNMATRIX_IO_DETECT_BODY_MODELS_HPP

#include <optional>

#include "io/stream/skeleton.hpp"

namespace unmatrix::io {

/// The names and parents of SMPL's 24 joints, SMPL-H's 52, SMPL-X's 55, or the 22 that all three
/// start with. Empty for another count. Bones have no lengths, since those depend on the shape.
std::optional<Skeleton> body_model(std::size_t joints);

}  // namespace unmatrix::io

#endif
