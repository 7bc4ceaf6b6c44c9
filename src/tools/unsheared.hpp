// Builds matrices from the polar method's parts, without their shear.
#ifndef UNMATRIX_TOOLS_UNSHEARED_HPP
#define UNMATRIX_TOOLS_UNSHEARED_HPP

#include <unmatrix/unmatrix.hpp>

namespace unmatrix::tools {

/// compose() without Parts::scale_orientation. Each scale acts along an axis of that, which
/// continuity may have led anywhere. So a frame takes the scales and the rotation that it has
/// alone where these are nearer to it, and one without shear comes back as it is.
template <class T>
void compose_unsheared(const Parts<T>& parts, const Matrices<T>& matrices, const Options& options);

}  // namespace unmatrix::tools

#endif
