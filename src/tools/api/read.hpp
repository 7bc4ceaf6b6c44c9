// Reads a file into a Loaded, block by block, for read_file() and Python.
#ifndef UNMATRIX_TOOLS_API_READ_HPP
#define UNMATRIX_TOOLS_API_READ_HPP

#include <unmatrix/tools.hpp>

#include "io/stream/matrix_reader.hpp"

namespace unmatrix::api {

/// It fills all of `loaded` but the matrices and the sign hints, which the caller takes from each
/// block in the type that it wants.
class Loading {
 public:
  /// `loaded` must outlive it.
  Loading(const std::string& path, const io::ReadOptions& reading, Loaded& loaded);
  Loading(io::MatrixReader reader, Loaded& loaded);

  /// False at the end, when `loaded` is complete.
  bool read(io::MatrixBlock& block);

  [[nodiscard]] const io::Contents& contents() const { return reader_.contents(); }
  [[nodiscard]] io::MatrixReader& reader() { return reader_; }

 private:
  Loaded& loaded_;
  io::MatrixReader reader_;
};

}  // namespace unmatrix::api

#endif
