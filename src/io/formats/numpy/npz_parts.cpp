// Parts as a NumPy archive with one array each. The version and options are arrays without axes.
#include <algorithm>
#include <cmath>
#include <deque>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats/numpy/array_reader.hpp"
#include "io/formats/numpy/labels.hpp"
#include "io/formats/numpy/npz_array.hpp"
#include "io/formats/numpy/zip_reader.hpp"
#include "io/stream/label_names.hpp"
#include "io/stream/parts_file.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {
namespace {

class NpzPartsWriter final : public PartsWriter {
 public:
  NpzPartsWriter(const OutputFile& output, PartsHeader header)
      : header_(std::move(header)), archive_(output) {
    Extent likely = header_.extent;
    if (!likely.counted) {
      likely.shape.front() = header_.likely_frames;
    }
    for (const PartSpec& part : kept_parts(header_)) {
      arrays_.emplace_back(archive_, part.name,
                           NpzItem{'f', size_of(header_.precision), part.shape}, likely);
    }
    arrays_.emplace_back(archive_, "status", NpzItem{'u', sizeof(Status), {}}, likely);
    const Extent frames{{likely.shape.empty() ? 1 : likely.shape.front()}, false};
    if (const auto& skeleton = header_.skeleton) {
      add_texts(archive_, "names", skeleton->names, {skeleton->names.size()});
      add_integers(archive_, "parents", skeleton->parents, {skeleton->parents.size()});
    }
    if (header_.timed) {
      times_.emplace(archive_, "times", NpzItem{'f', sizeof(double), {}}, frames);
    }
    if (!header_.clips.empty()) {
      clips_.emplace(archive_, "clip", NpzItem{'i', sizeof(std::int32_t), {}}, frames);
      std::vector<std::string> names;
      for (const ClipName& clip : header_.clips) {
        names.push_back(clip.name);
      }
      add_texts(archive_, "clip_names", names, {names.size()});
    }
    while (labels_.size() < header_.labels.size()) {
      labels_.emplace_back(output);
    }
  }

  std::unique_ptr<PartsEncoder> new_encoder() override { return std::make_unique<Encoder>(*this); }

  void finish() override {
    for (NpzArray& array : arrays_) {
      array.finish();
    }
    if (times_) {
      times_->finish();
    }
    if (clips_) {
      clips_->finish();
    }
    archive_.settle();
    for (const std::string& name : output_names(header_)) {
      labels_.front().write(archive_, name, header_.extent);
      labels_.pop_front();
      archive_.settle();
    }
    if (const auto& known = header_.unit_and_axes) {
      NpzArray(archive_, "meters", {'f', sizeof(double), {}}, {})
          .append(Numbers::bytes_of(std::vector{known->meters}));
      const auto& [right, up, front] = known->axes;
      if (known->declares_axes) {
        add_texts(archive_, "axes", {axis_name(right), axis_name(up), axis_name(front)}, {3});
      }
    }
    add_integers(archive_, "format_version", {static_cast<std::int32_t>(version_for(header_))}, {});
    add_texts(archive_, "options", {options_text(header_)}, {});
    archive_.finish();
  }

 private:
  class Encoder final : public PartsEncoder {
   public:
    explicit Encoder(NpzPartsWriter& writer) : writer_(writer) {}

    void encode(const PartBlock& block) override {
      arrays_.clear();
      for (const PartBlock::Array& array : block.arrays) {
        arrays_.emplace_back(array.numbers.bytes());
      }
      arrays_.emplace_back(Numbers::bytes_of(block.status));
    }

    void write(const PartBlock& block) override { writer_.write(block, arrays_); }

   private:
    NpzPartsWriter& writer_;
    std::vector<SummedBytes> arrays_;
  };

  void write(const PartBlock& block, const std::vector<SummedBytes>& arrays) {
    for (std::size_t i = 0; i < arrays.size(); ++i) {
      arrays_[i].append(arrays[i]);
    }
    if (times_) {
      times_->append(Numbers::bytes_of(block.times));
    }
    if (clips_) {
      const std::vector clip(block.count / header_.extent.tracks(),
                             static_cast<std::int32_t>(block.clip));
      clips_->append(Numbers::bytes_of(clip));
    }
    for (std::size_t i = 0; i < block.labels.size(); ++i) {
      labels_[i % labels_.size()].add(block.labels[i]);
    }
  }

  PartsHeader header_;
  ZipWriter archive_;
  /// The kept parts, and then the status.
  std::vector<NpzArray> arrays_;
  std::optional<NpzArray> times_;
  std::optional<NpzArray> clips_;
  std::deque<LabelColumn> labels_;
};

/// In either byte order, the characters of ASCII text are the bytes that are not zero.
std::string next_ascii(ArrayReader& texts) {
  std::string text(texts.read_bytes(1));
  text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
  return text;
}

class NpzPartsReader final : public PartsReader {
 public:
  explicit NpzPartsReader(const File& file) : name_(file.name()), archive_(file) {
    const std::uint64_t version = check_format_version(read_version(), name_);
    read_options_text(read_options(), version, name_, header_);
    keep_added_parts(header_,
                     [&](const PartSpec& part) { return archive_.contains(part.name + ".npy"); });
    header_.unit_and_axes = read_unit_and_axes();
    header_.precision = Precision::f32;
    const std::vector<PartSpec> parts = kept_parts(header_);
    const PartSpec leader = parts.empty() ? PartSpec{{}, "status", {}, {}, {}} : parts.back();
    header_.extent.shape = leading_shape(leader);
    for (const PartSpec& part : parts) {
      arrays_.push_back(open_array(part.name));
      const NpyHeader& npy = arrays_.back().header();
      const Shape expected = joined(header_.extent.shape, part.shape);
      if (npy.shape != expected) {
        fail("{}: has the shape {}, but the array {} calls for {}", npy.name, to_text(npy.shape),
             leader.name, to_text(expected));
      }
      header_.precision = std::max(header_.precision, precision_of(npy.type, npy.name));
    }
    left_ = item_count(header_.extent.shape);
  }

  [[nodiscard]] const PartsHeader& header() const override { return header_; }

  void read(std::size_t count, PartBlock& block) override {
    block.resize(std::min<std::uint64_t>(count, left_));
    left_ -= block.count;
    for (std::size_t i = 0; i < arrays_.size(); ++i) {
      auto& [part, numbers] = block.arrays[i];
      arrays_[i].read(block.count * part.size(), header_.precision, numbers);
    }
  }

 private:
  [[nodiscard]] ArrayReader open_array(const std::string& array) const {
    const std::string member_name = array + ".npy";
    if (!archive_.contains(member_name)) {
      fail("{}: the array {} is missing", name_, array);
    }
    ZipReader::Member member = archive_.open(member_name);
    NpyHeader npy =
        read_npy_header(*member.bytes, member.size, fmt::format("{}: {}", name_, member_name));
    return {std::move(npy), std::move(member.bytes)};
  }

  [[nodiscard]] Shape leading_shape(const PartSpec& part) const {
    const NpyHeader npy = open_array(part.name).header();
    // Items of no size would let a small file claim any count.
    precision_of(npy.type, npy.name);
    Shape shape = npy.shape;
    shape.resize(shape.size() - std::min(shape.size(), part.shape.size()));
    return shape;
  }

  [[nodiscard]] std::optional<std::uint64_t> read_version() const {
    ArrayReader array = open_array("format_version");
    precision_of(array.header().type, array.header().name);
    Numbers version;
    array.read(1, Precision::f64, version);
    return parse_count(fmt::format("{}", version[0]));
  }

  [[nodiscard]] std::string read_options() const {
    ArrayReader array = open_array("options");
    if (array.header().type.kind != 'U') {
      fail("{}: is not text", array.header().name);
    }
    return next_ascii(array);
  }

  /// A carried field may have either name, and so may an array that a user has added. So whatever
  /// is not a unit, alone or with three axes, is passed over.
  [[nodiscard]] std::optional<UnitAndAxes> read_unit_and_axes() const {
    if (!archive_.contains("meters.npy")) {
      return std::nullopt;
    }
    try {
      ArrayReader unit = open_array("meters");
      if (!unit.header().shape.empty()) {
        return std::nullopt;
      }
      precision_of(unit.header().type, unit.header().name);
      Numbers meters;
      unit.read(1, Precision::f64, meters);
      if (!(meters[0] > 0 && std::isfinite(meters[0]))) {
        return std::nullopt;
      }
      if (!archive_.contains("axes.npy")) {
        return UnitAndAxes{meters[0], UnitAndAxes().axes, false};
      }
      ArrayReader names = open_array("axes");
      if (names.header().shape != Shape{3} || names.header().type.kind != 'U' ||
          names.header().type.size > 8 * sizeof(char32_t)) {
        return std::nullopt;
      }
      std::string text = next_ascii(names);
      text += ',' + next_ascii(names);
      text += ',' + next_ascii(names);
      const std::optional<SignedAxes> axes = parse_signed_axes(text);
      return axes ? std::optional(UnitAndAxes{meters[0], *axes}) : std::nullopt;
    } catch (const Failure&) {
      return std::nullopt;
    }
  }

  std::string name_;
  ZipReader archive_;
  PartsHeader header_;
  std::vector<ArrayReader> arrays_;
  std::uint64_t left_ = 0;
};

bool npz_holds_parts(const File& file) {
  return file.head(zip_magic.size()) == zip_magic && ZipReader(file).contains("format_version.npy");
}

std::unique_ptr<PartsReader> open_npz_parts(const File& file) {
  return std::make_unique<NpzPartsReader>(file);
}

std::unique_ptr<PartsWriter> create_npz_parts(const OutputFile& output, const PartsHeader& header) {
  output.refuse_terminal();
  return std::make_unique<NpzPartsWriter>(output, header);
}

}  // namespace

extern const PartsFormat npz_parts{"npz", npz_holds_parts, open_npz_parts, create_npz_parts};

}  // namespace unmatrix::io
