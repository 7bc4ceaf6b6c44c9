// Stored parts as an input like any other.
#ifndef UNMATRIX_IO_CLIP_STORED_HPP
#define UNMATRIX_IO_CLIP_STORED_HPP

#include "io/stream/parts_file.hpp"
#include "io/stream/source.hpp"

namespace unmatrix::io {

/// The matrices of a file of this format, with all that it holds of their skeleton and clock. All
/// of its clips are read unless the options name one.
std::unique_ptr<MatrixSource> open_stored_clip(const PartsFormat& format, const File& file,
                                               const ReadOptions& options);

}  // namespace unmatrix::io

#endif
