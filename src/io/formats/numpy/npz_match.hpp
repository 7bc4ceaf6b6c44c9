// Whether an NPZ of parts was made as a run would make it.
#ifndef UNMATRIX_IO_FORMATS_NUMPY_NPZ_MATCH_HPP
#define UNMATRIX_IO_FORMATS_NUMPY_NPZ_MATCH_HPP

#include "io/base/file.hpp"
#include "io/stream/parts.hpp"

namespace unmatrix::io {

/// PartsFormat::matches.
bool npz_matches(const File& file, const PartsHeader& header);

}  // namespace unmatrix::io

#endif
