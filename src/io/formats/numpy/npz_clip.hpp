// What an NPZ of parts holds of their clip: its skeleton, its clock and the fields beside it.
#ifndef UNMATRIX_IO_FORMATS_NUMPY_NPZ_CLIP_HPP
#define UNMATRIX_IO_FORMATS_NUMPY_NPZ_CLIP_HPP

#include "io/formats/numpy/npz_members.hpp"
#include "io/formats/numpy/zip_writer.hpp"
#include "io/stream/parts_file.hpp"

namespace unmatrix::io {

/// The names and parents, and the rest_arrays().
void add_skeleton(ZipWriter& archive, const PartsHeader& header);

/// npz_parts_reader.cpp
bool npz_holds_parts(const File& file);
std::unique_ptr<PartsReader> open_npz_parts(const File& file);

class NpzClipReader {
 public:
  /// Fills `header`, which has its extent, as PartsReader::find_clip() does. `space` is that of
  /// the stored options, which only an animation has.
  NpzClipReader(const NpzMembers& members, std::optional<Space> space, const ReadOptions& options,
                PartsHeader& header);

  /// Gives a block that has its count all but its parts.
  void read(PartBlock& block);

 private:
  std::uint64_t tracks_;
  std::optional<ArrayReader> times_;
  std::optional<ArrayReader> quadrants_;
  std::vector<ArrayReader> fields_;
  Numbers numbers_;
};

}  // namespace unmatrix::io

#endif
