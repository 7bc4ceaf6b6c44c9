// When a frame is, in each way of counting.
#ifndef UNMATRIX_TOOLS_CHECK_MOMENTS_HPP
#define UNMATRIX_TOOLS_CHECK_MOMENTS_HPP

#include "io/stream/matrix_reader.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

/// For matrix `index` of a block that `reader` has given.
Moment moment_of(const io::MatrixReader& reader, const io::BlockPlace& block, std::size_t index);

}  // namespace unmatrix::tools

#endif
