// The way to every format. Outside its own folder, a format is listed only in formats.cpp.
#ifndef UNMATRIX_IO_FORMATS_HPP
#define UNMATRIX_IO_FORMATS_HPP

#include <memory>
#include <string>
#include <vector>

#include "io/base/failure.hpp"
#include "io/stream/matrix_reader.hpp"
#include "io/stream/matrix_writer.hpp"
#include "io/stream/parts_file.hpp"

namespace unmatrix::io {

/// File::open(), except that with ReadOptions::stack a folder is an input too.
File open_input(const std::string& path, const ReadOptions& options);

/// Tells the format from the first bytes, or else from the extension.
MatrixReader open_matrices(const File& file, const ReadOptions& options);
MatrixReader open_matrices(const std::string& path, const ReadOptions& options);

/// With ReadOptions::rig for its skeleton. open_matrices() does this where it has not been done.
ReadOptions with_rig(ReadOptions options);

/// Those in the folder itself that have a known extension, with 2 before 10.
std::vector<std::string> files_of_stack(const std::string& folder);

/// Whether the extension of `path` is that of a format that is read.
bool has_known_extension(const std::string& path);

/// Whether a file that exists could be an input, by its extension or by what it holds.
bool has_known_format(const std::string& path);

/// The other files that belong to an input: the members of a folder as a stack, and all that glTF
/// names. What cannot be read has none, and fails where it is opened as an input.
std::vector<std::string> companions_of(const std::string& path);

/// Null for an unknown name.
const PartsFormat* parts_format_named(const std::string& name);

/// Goes by the contents alone. Null for a file that holds no parts.
const PartsFormat* parts_format_of(const File& file);

/// Throws for a file that holds no parts.
std::unique_ptr<PartsReader> open_parts(const File& file);

/// `format` is an extension without its dot, and `threads` is as in Options.
std::unique_ptr<MatrixWriter> create_array_writer(const OutputFile& output,
                                                  const std::string& format, const Extent& extent,
                                                  Precision precision, const Item& item,
                                                  int threads);

/// The same for 4x4 matrices.
std::unique_ptr<MatrixWriter> create_matrix_writer(const OutputFile& output,
                                                   const std::string& format, const Extent& extent,
                                                   Precision precision, int threads = 1);

}  // namespace unmatrix::io

#endif
