// Folders as inputs of the Python package.
#ifndef UNMATRIX_PYTHON_FOLDERS_HPP
#define UNMATRIX_PYTHON_FOLDERS_HPP

#include <string>

#include "io/stream/matrix_reader.hpp"

namespace unmatrix::python {

/// A folder gives all clips of its files, unless it is a stack. So does a file that has a
/// `name_in_folder`. It needs no GIL.
io::MatrixReader open_file_or_folder(const std::string& path, const std::string& name_in_folder,
                                     const io::ReadOptions& reading);

}  // namespace unmatrix::python

#endif
