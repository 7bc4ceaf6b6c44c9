#include "io/formats/table/parts_writer.hpp"

#include <algorithm>
#include <array>

#include "io/base/text.hpp"
#include "io/formats/table/csv_writer.hpp"
#include "io/formats/table/marker.hpp"
#include "io/stream/label_names.hpp"

namespace unmatrix::io {
namespace {

/// A negative number is no formula.
std::string label_cell(const std::string& label) {
  double number = 0;
  const bool plain = label.find_first_not_of("0123456789.-+eE") == std::string::npos &&
                     parse_number(label, number);
  return plain ? label : text_cell(label);
}

CsvRows column_names(const PartsHeader& header) {
  CsvRows names;
  if (header.skeleton) {
    names.cell(header.timed ? "frame,time,joint,name" : "frame,joint,name");
  } else {
    names.index_names(header.extent);
  }
  if (!header.clips.empty()) {
    names.cell("clip");
  }
  for (const std::string& label : output_names(header)) {
    names.cell(label);
  }
  for (const PartSpec& part : kept_parts(header)) {
    for (const std::string& column : part.columns) {
      names.cell(column);
    }
  }
  if (header.world_positions) {
    names.cell("world_position_x,world_position_y,world_position_z");
  }
  names.cell("status");
  names.cell(make_marker(header));
  names.end_row();
  return names;
}

/// All in one run, which write_numbers() does fastest.
template <class T>
void add_parts(const PartBlock& block, std::size_t index, CsvRows& rows) {
  // Six parts, none larger than a rotation matrix.
  std::array<T, 6 * component_count(Rotation::matrix)> row;
  std::size_t count = 0;
  for (const PartBlock::Array& array : block.arrays) {
    const std::size_t width = array.part.size();
    for (std::size_t i = 0; i < width; ++i) {
      row[count++] = array.numbers.as<T>()[index * width + i];
    }
  }
  rows.numbers(row.data(), count);
  if (const std::vector<T>& positions = block.world_positions.as<T>(); !positions.empty()) {
    rows.numbers(&positions[3 * index], 3);
  }
}

class RowFormat {
 public:
  explicit RowFormat(const PartsHeader& header) : extent_(header.extent) {
    if (header.skeleton) {
      for (const std::string& name : header.skeleton->names) {
        joints_.push_back(std::to_string(joints_.size()) + ',' + text_cell(name));
      }
    }
    for (const ClipName& clip : header.clips) {
      clips_.push_back(text_cell(clip.name));
    }
  }

  void operator()(const PartBlock& block, std::size_t first, std::size_t end, CsvRows& rows) const {
    const std::size_t labels = block.labels.size() / block.count;
    // The cells that all joints of a frame share.
    CsvRows frame;
    for (std::size_t i = first; i < end; ++i) {
      const std::uint64_t matrix = block.first + i;
      if (joints_.empty()) {
        rows.indices(extent_, matrix);
      } else {
        const std::size_t joint = matrix % joints_.size();
        if (joint == 0 || i == first) {
          frame.clear();
          frame.number(block.frame(i, joints_.size()));
          if (!block.times.empty()) {
            frame.number(block.times[i / joints_.size()]);
          }
        }
        rows.cells(frame);
        rows.cell(joints_[joint]);
      }
      if (!clips_.empty()) {
        rows.cell(clips_[block.clip]);
      }
      for (std::size_t label = 0; label < labels; ++label) {
        rows.cell(label_cell(block.labels[i * labels + label]));
      }
      with_type(block.precision, [&](auto zero) { add_parts<decltype(zero)>(block, i, rows); });
      rows.number(static_cast<std::uint64_t>(block.status[i]));
      rows.number(matrix);
      rows.end_row();
    }
  }

 private:
  Extent extent_;
  /// The number and the name of each, as two cells.
  std::vector<std::string> joints_;
  std::vector<std::string> clips_;
};

class RowEncoder final : public PartsEncoder {
 public:
  RowEncoder(CsvWriter& table, const RowFormat& format) : table_(table), format_(format) {}

  void encode(const PartBlock& block) override {
    rows_.clear();
    if (block.count <= most_rows) {
      format_(block, 0, block.count, rows_);
    }
  }

  void write(const PartBlock& block) override {
    if (block.count <= most_rows) {
      table_.write(rows_.text());
    } else {
      table_.write({block.count}, [&](const CsvWriter::Chunk& chunk, CsvRows& rows) {
        format_(block, chunk.first, chunk.end, rows);
      });
    }
  }

 private:
  /// The text of a larger block would take too much memory, so it goes out in chunks.
  static constexpr std::size_t most_rows = 8192;

  CsvRows rows_;
  CsvWriter& table_;
  const RowFormat& format_;
};

class Writer final : public PartsWriter {
 public:
  Writer(const File& file, const PartsHeader& header)
      : table_(file, header.options.threads), format_(header) {
    table_.write(column_names(header).text());
  }

  std::unique_ptr<PartsEncoder> new_encoder() override {
    return std::make_unique<RowEncoder>(table_, format_);
  }

  void finish() override { table_.flush(); }

 private:
  CsvWriter table_;
  RowFormat format_;
};

}  // namespace

std::unique_ptr<PartsWriter> create_csv_parts(const OutputFile& output, const PartsHeader& header) {
  return std::make_unique<Writer>(output.file(), header);
}

bool csv_matches(const File& file, const PartsHeader& header) {
  const CsvRows names = column_names(header);
  return file.head(names.text().size()) == names.text();
}

}  // namespace unmatrix::io
