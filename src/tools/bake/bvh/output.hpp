// From matrices to a BVH file.
#ifndef UNMATRIX_TOOLS_BAKE_BVH_OUTPUT_HPP
#define UNMATRIX_TOOLS_BAKE_BVH_OUTPUT_HPP

#include "tools/bake/options.hpp"

namespace unmatrix::tools {

/// Throws UnevenTimes, before it writes, for frames that have no one rate.
BakeCounts bake_bvh(io::MatrixReader& reader, const std::string& output,
                    const BakeOptions& options);

}  // namespace unmatrix::tools

#endif
