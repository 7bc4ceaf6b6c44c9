// Parts as one structured NumPy array. The version and options are the title of the field
// `rotation`, or without one of `status`, which NumPy keeps through loading, slicing and saving.
#include <algorithm>
#include <cstring>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats/numpy/array_reader.hpp"
#include "io/formats/numpy/npy_writer.hpp"
#include "io/stream/parts_file.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {
namespace {

constexpr std::string_view title_start = "unmatrix format_version=";

/// Copies `count` runs of `size` bytes, each side with its own stride.
template <std::size_t... usual>
void copy_runs(const char* from, std::size_t from_stride, char* to, std::size_t to_stride,
               std::size_t size, std::size_t count) {
  const auto copy = [=](auto length) {
    for (std::size_t i = 0; i < count; ++i) {
      std::memcpy(to + i * to_stride, from + i * from_stride, length);
    }
    return true;
  };
  // A size that the compiler knows takes one or two moves, and any other a call.
  if (!((size == usual && copy(std::integral_constant<std::size_t, usual>())) || ...)) {
    copy(size);
  }
}

constexpr auto copy_strided = copy_runs<1, 4, 8, 12, 16, 24, 32>;

std::string record_descr(const PartsHeader& header) {
  const char* titled = header.left_out.count("rotation") == 0 ? "rotation" : "status";
  const auto label = [&](const std::string& field) {
    return field == titled ? fmt::format("('{}{} {}', '{}')", title_start, version_for(header),
                                         options_text(header), field)
                           : fmt::format("'{}'", field);
  };
  std::string descr = "[";
  for (const PartSpec& part : kept_parts(header)) {
    descr += fmt::format("({}, {}{}), ", label(part.name), npy_descr(header.precision),
                         part.shape.empty() ? "" : ", " + to_text(part.shape));
  }
  if (header.world_positions) {
    descr += fmt::format("('world_position', {}, (3,)), ", npy_descr(header.precision));
  }
  return fmt::format("{}({}, '|u1')]", descr, label("status"));
}

class NpyPartsEncoder final : public PartsEncoder {
 public:
  NpyPartsEncoder(NpyWriter& array, std::size_t record_size)
      : array_(array), record_size_(record_size) {}

  void encode(const PartBlock& block) override {
    records_.resize(block.count * record_size_);
    // Few enough records to stay in the first cache until all of their fields are in.
    constexpr std::size_t step = 128;
    for (std::size_t first = 0; first < block.count; first += step) {
      char* field = &records_[first * record_size_];
      const auto add_field = [&](std::string_view bytes, std::size_t size) {
        copy_strided(&bytes[first * size], size, field, record_size_, size,
                     std::min(step, block.count - first));
        field += size;
      };
      for (const auto& [part, numbers] : block.arrays) {
        add_field(numbers.bytes(), part.size() * size_of(block.precision));
      }
      if (const std::string_view bytes = block.world_positions.bytes(); !bytes.empty()) {
        add_field(bytes, 3 * size_of(block.precision));
      }
      add_field(Numbers::bytes_of(block.status), sizeof(Status));
    }
  }

  void write(const PartBlock& block) override { array_.append(records_, block.count); }

 private:
  NpyWriter& array_;
  std::size_t record_size_;
  std::string records_;
};

class NpyPartsWriter final : public PartsWriter {
 public:
  NpyPartsWriter(const File& file, const PartsHeader& header)
      : array_(file, record_descr(header), header.extent, {}) {
    for (const PartSpec& part : kept_parts(header)) {
      record_size_ += part.size() * size_of(header.precision);
    }
    record_size_ += header.world_positions ? 3 * size_of(header.precision) : 0;
  }

  std::unique_ptr<PartsEncoder> new_encoder() override {
    return std::make_unique<NpyPartsEncoder>(array_, record_size_);
  }

  void finish() override { array_.finish(); }

 private:
  NpyWriter array_;
  std::size_t record_size_ = sizeof(Status);
};

const NpyField* titled_field(const NpyHeader& header) {
  for (const NpyField& field : header.fields) {
    if (starts_with(field.title, title_start)) {
      return &field;
    }
  }
  return nullptr;
}

const NpyField& field_of(const NpyHeader& header, const PartSpec& part) {
  for (const NpyField& field : header.fields) {
    if (field.name != part.name) {
      continue;
    }
    if (field.shape != part.shape) {
      fail("{}: the field {} has the shape {}, not {}", header.name, part.name,
           to_text(field.shape), to_text(part.shape));
    }
    return field;
  }
  fail("{}: the field {} is missing", header.name, part.name);
}

class NpyPartsReader final : public PartsReader {
 public:
  explicit NpyPartsReader(const File& file) : array_(read_npy_header(file), file, 0) {
    const NpyHeader& npy = array_.header();
    const NpyField* titled = titled_field(npy);
    const std::string text = titled == nullptr ? "" : titled->title.substr(title_start.size());
    const auto version = check_format_version(parse_count(split(text, ' ').front()), npy.name);
    read_options_text(text, version, npy.name, header_);
    space_ = parse_options_text(text, npy.name).space;
    header_.extent.shape = npy.shape;
    header_.precision = Precision::f32;
    keep_added_parts(header_, [&](const PartSpec& part) {
      return std::any_of(npy.fields.begin(), npy.fields.end(),
                         [&](const NpyField& field) { return field.name == part.name; });
    });
    for (const PartSpec& part : kept_parts(header_)) {
      fields_.push_back(field_of(npy, part));
      header_.precision = std::max(header_.precision, precision_of(fields_.back().type, npy.name));
    }
    if (npy.type.size == 0) {
      fail("{}: the records are empty", npy.name);
    }
    left_ = item_count(npy.shape);
  }

  [[nodiscard]] const PartsHeader& header() const override { return header_; }

  void find_clip(const ReadOptions& /*options*/) override {
    if (space_ && header_.extent.shape.size() == 2 && header_.extent.tracks() > 1) {
      header_.skeleton = unnamed_joints(header_.extent.tracks(), *space_, array_.header().name);
    }
  }

  void read(std::size_t count, PartBlock& block) override {
    block.resize(std::min<std::uint64_t>(count, left_));
    left_ -= block.count;
    packed_.resize(fields_.size());
    for (std::string& bytes : packed_) {
      bytes.clear();
    }
    // In slices, since a user's own fields can make a block of them very large.
    const std::size_t record_size = array_.header().type.size;
    const std::size_t step = std::max<std::size_t>((std::size_t{1} << 20U) / record_size, 1);
    for (std::size_t done = 0; done < block.count; done += step) {
      unpack(std::min(step, block.count - done), record_size);
    }
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      decode(fields_[i].type, packed_[i].data(), block.arrays[i].numbers);
    }
  }

 private:
  void unpack(std::size_t count, std::size_t record_size) {
    const char* records = array_.read_bytes(count).data();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const std::size_t size = item_count(fields_[i].shape) * fields_[i].type.size;
      const std::size_t end = packed_[i].size();
      packed_[i].resize(end + count * size);
      copy_strided(records + fields_[i].offset, record_size, &packed_[i][end], size, size, count);
    }
  }

  ArrayReader array_;
  PartsHeader header_;
  std::optional<Space> space_;
  std::vector<NpyField> fields_;
  /// The bytes of each field, for the block at hand.
  std::vector<std::string> packed_;
  std::uint64_t left_ = 0;
};

bool npy_holds_parts(const File& file) {
  return file.head(npy_magic.size()) == npy_magic && titled_field(read_npy_header(file)) != nullptr;
}

std::unique_ptr<PartsReader> open_npy_parts(const File& file) {
  return std::make_unique<NpyPartsReader>(file);
}

std::unique_ptr<PartsWriter> create_npy_parts(const OutputFile& output, const PartsHeader& header) {
  output.require_seekable();
  return std::make_unique<NpyPartsWriter>(output.file(), header);
}

bool npy_matches(const File& file, const PartsHeader& header) {
  const std::uint64_t size = read_npy_header(file).data_offset;
  return file.head(size).find(record_descr(header)) != std::string::npos;
}

}  // namespace

extern const PartsFormat npy_parts{"npy", npy_holds_parts, open_npy_parts, create_npy_parts,
                                   npy_matches};

}  // namespace unmatrix::io
