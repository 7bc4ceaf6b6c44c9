// A dataset as one stream of matrices.
#ifndef UNMATRIX_TOOLS_DATASET_READER_HPP
#define UNMATRIX_TOOLS_DATASET_READER_HPP

#include <string>
#include <vector>

#include "io/stream/matrix_reader.hpp"
#include "tools/input_files.hpp"

namespace unmatrix::tools {

/// Reads the Dataset of `inputs` a few whole files at a time, for a caller that keeps all in memory
/// anyway. The notes on the files come at its end. It cannot replay.
io::MatrixReader open_dataset(const std::string& name, const std::vector<InputFile>& inputs,
                              const io::ReadOptions& reading);

}  // namespace unmatrix::tools

#endif
