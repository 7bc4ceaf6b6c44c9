// Writes parts as the table that stored_parts.cpp reads.
#ifndef UNMATRIX_IO_FORMATS_TABLE_PARTS_WRITER_HPP
#define UNMATRIX_IO_FORMATS_TABLE_PARTS_WRITER_HPP

#include <memory>

#include "io/stream/parts_file.hpp"

namespace unmatrix::io {

/// It formats on as many threads as the header's options allow.
std::unique_ptr<PartsWriter> create_csv_parts(const OutputFile& output, const PartsHeader& header);

/// PartsFormat::matches.
bool csv_matches(const File& file, const PartsHeader& header);

}  // namespace unmatrix::io

#endif
