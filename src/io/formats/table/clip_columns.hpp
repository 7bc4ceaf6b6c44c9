// The columns that stand beside the parts in a CSV: frames, times, names, clips and fields.
#ifndef UNMATRIX_IO_FORMATS_TABLE_CLIP_COLUMNS_HPP
#define UNMATRIX_IO_FORMATS_TABLE_CLIP_COLUMNS_HPP

#include "io/formats/table/csv_reader.hpp"
#include "io/stream/parts_file.hpp"

namespace unmatrix::io {

class ClipColumns {
 public:
  /// Fills `header` as PartsReader::find_clip() does, by a pass of its own. `taken` are the columns
  /// of the parts and the marker.
  ClipColumns(const File& file, const std::vector<std::size_t>& taken, const ReadOptions& options,
              PartsHeader& header);

  /// Adds to `block` what the table's row has.
  void read(CsvReader& table, bool starts_frame, PartBlock& block) const;

 private:
  std::optional<std::size_t> time_;
  std::vector<std::size_t> fields_;
};

}  // namespace unmatrix::io

#endif
