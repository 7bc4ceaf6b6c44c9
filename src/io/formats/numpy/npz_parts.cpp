// Parts as a NumPy archive with one array each. The version and options are arrays without axes.
#include <algorithm>
#include <deque>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "io/formats/numpy/labels.hpp"
#include "io/formats/numpy/npz_array.hpp"
#include "io/formats/numpy/npz_clip.hpp"
#include "io/formats/numpy/npz_match.hpp"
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
    if (header_.world_positions) {
      arrays_.emplace_back(archive_, "world_position",
                           NpzItem{'f', size_of(header_.precision), {3}}, likely);
    }
    if (header_.world_end_sites > 0) {
      arrays_.emplace_back(archive_, "end_site_position",
                           NpzItem{'f', size_of(header_.precision), {header_.world_end_sites, 3}},
                           frames);
    }
    add_skeleton(archive_, header_);
    if (header_.has_quadrants && header_.left_out.count("rotation") == 0) {
      quadrants_.emplace(archive_, "angle_quadrants", NpzItem{'i', sizeof(Quadrant), {3}}, likely);
    }
    if (header_.timed) {
      times_.emplace(archive_, "times", NpzItem{'f', sizeof(double), {}}, frames);
    }
    if (!header_.clips.empty()) {
      clips_.emplace(archive_, "clip", NpzItem{'i', sizeof(std::int32_t), {}}, frames);
      std::vector<std::string> names;
      names.reserve(header_.clips.size());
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
    if (quadrants_) {
      quadrants_->finish();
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
      for (const Numbers* positions : {&block.world_positions, &block.end_site_positions}) {
        if (!positions->bytes().empty()) {
          arrays_.emplace_back(positions->bytes());
        }
      }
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
    if (quadrants_) {
      quadrants_->append(Numbers::bytes_of(
          block.quadrants.empty() ? std::vector(3 * block.count, no_quadrant) : block.quadrants));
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
  /// The kept parts, the status, and any positions in the world.
  std::vector<NpzArray> arrays_;
  std::optional<NpzArray> times_;
  std::optional<NpzArray> quadrants_;
  std::optional<NpzArray> clips_;
  std::deque<LabelColumn> labels_;
};

std::unique_ptr<PartsWriter> create_npz_parts(const OutputFile& output, const PartsHeader& header) {
  output.refuse_terminal();
  return std::make_unique<NpzPartsWriter>(output, header);
}

}  // namespace

extern const PartsFormat npz_parts{"npz", npz_holds_parts, open_npz_parts, create_npz_parts,
                                   npz_matches};

}  // namespace unmatrix::io
