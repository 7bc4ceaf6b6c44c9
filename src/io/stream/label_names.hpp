// What the fields that stood beside each matrix of an input are called in an output.
#ifndef UNMATRIX_IO_STREAM_LABEL_NAMES_HPP
#define UNMATRIX_IO_STREAM_LABEL_NAMES_HPP

#include <string>
#include <vector>

#include "io/stream/parts.hpp"

namespace unmatrix::io {

/// Plain names that differ from each other and from every column and array of the parts.
std::vector<std::string> output_names(const PartsHeader& header);

}  // namespace unmatrix::io

#endif
