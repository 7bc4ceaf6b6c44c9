// Reads the parts that npz_parts.cpp writes, also after NumPy has saved them again.
#include <algorithm>
#include <cmath>

#include "io/base/text.hpp"
#include "io/formats/numpy/npz_clip.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {
namespace {

class NpzPartsReader final : public PartsReader {
 public:
  explicit NpzPartsReader(const File& file) : name_(file.name()), members_(file) {
    const std::uint64_t version = check_format_version(read_version(), name_);
    read_options_text(read_options(), version, name_, header_);
    keep_added_parts(header_, [&](const PartSpec& part) { return members_.has(part.name); });
    header_.unit_and_axes = read_unit_and_axes();
    header_.precision = Precision::f32;
    const std::vector<PartSpec> parts = kept_parts(header_);
    const PartSpec leader = parts.empty() ? PartSpec{{}, "status", {}, {}, {}} : parts.back();
    header_.extent.shape = leading_shape(leader);
    for (const PartSpec& part : parts) {
      arrays_.push_back(members_.open(part.name));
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

  void find_clip(const ReadOptions& options) override {
    clip_.emplace(members_, parse_options_text(read_options(), name_).space, options, header_);
  }

  void read(std::size_t count, PartBlock& block) override {
    block.resize(std::min<std::uint64_t>(count, left_));
    left_ -= block.count;
    for (std::size_t i = 0; i < arrays_.size(); ++i) {
      auto& [part, numbers] = block.arrays[i];
      arrays_[i].read(block.count * part.size(), header_.precision, numbers);
    }
    if (clip_) {
      clip_->read(block);
    }
  }

 private:
  [[nodiscard]] Shape leading_shape(const PartSpec& part) const {
    const NpyHeader npy = members_.open(part.name).header();
    // Items of no size would let a small file claim any count.
    precision_of(npy.type, npy.name);
    Shape shape = npy.shape;
    shape.resize(shape.size() - std::min(shape.size(), part.shape.size()));
    return shape;
  }

  [[nodiscard]] std::optional<std::uint64_t> read_version() const {
    ArrayReader array = members_.open("format_version");
    precision_of(array.header().type, array.header().name);
    Numbers version;
    array.read(1, Precision::f64, version);
    return parse_count(fmt::format("{}", version[0]));
  }

  [[nodiscard]] std::string read_options() const {
    ArrayReader array = members_.open("options");
    if (array.header().type.kind != 'U') {
      fail("{}: is not text", array.header().name);
    }
    return next_text(array);
  }

  /// A carried field may have either name, and so may an array that a user has added. So whatever
  /// is not a unit, alone or with three axes, is passed over.
  [[nodiscard]] std::optional<UnitAndAxes> read_unit_and_axes() const {
    if (!members_.has("meters")) {
      return std::nullopt;
    }
    try {
      ArrayReader unit = members_.open("meters");
      if (!unit.header().shape.empty()) {
        return std::nullopt;
      }
      precision_of(unit.header().type, unit.header().name);
      Numbers meters;
      unit.read(1, Precision::f64, meters);
      if (!(meters[0] > 0 && std::isfinite(meters[0]))) {
        return std::nullopt;
      }
      if (!members_.has("axes")) {
        return UnitAndAxes{meters[0], UnitAndAxes().axes, false};
      }
      ArrayReader names = members_.open("axes");
      if (names.header().shape != Shape{3} || names.header().type.kind != 'U' ||
          names.header().type.size > 8 * sizeof(char32_t)) {
        return std::nullopt;
      }
      std::string text = next_text(names);
      text += ',' + next_text(names);
      text += ',' + next_text(names);
      const std::optional<SignedAxes> axes = parse_signed_axes(text);
      return axes ? std::optional(UnitAndAxes{meters[0], *axes}) : std::nullopt;
    } catch (const Failure&) {
      return std::nullopt;
    }
  }

  std::string name_;
  NpzMembers members_;
  PartsHeader header_;
  std::vector<ArrayReader> arrays_;
  std::optional<NpzClipReader> clip_;
  std::uint64_t left_ = 0;
};

}  // namespace

bool npz_holds_parts(const File& file) {
  return file.head(zip_magic.size()) == zip_magic && ZipReader(file).contains("format_version.npy");
}

std::unique_ptr<PartsReader> open_npz_parts(const File& file) {
  return std::make_unique<NpzPartsReader>(file);
}

}  // namespace unmatrix::io
