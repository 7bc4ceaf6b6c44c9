// The joints of the SMPL family of body models.
#ifndef UNMATRIX_IO_DETECT_BODY_MODELS_HPP
#define UNMATRIX_IO_DETECT_BODY_MODELS_HPP

#include <optional>

#include "io/stream/skeleton.hpp"

namespace unmatrix::io {

std::optional<Skeleton> body_model(std::size_t joints);

}  // namespace unmatrix::io

#endif
