// A short file goes through one thread, from opening it to its encoded blocks, which are held until
// it is their turn. So nothing that a file costs by itself is serial. A long one would take too
// much memory that way: it waits for its turn, and all threads then share its blocks.
#include "tools/merge.hpp"

#include <algorithm>
#include <atomic>
#include <deque>

#include "io/base/workers.hpp"
#include "tools/world_positions.hpp"

namespace unmatrix::tools {
namespace {

/// How many matrices all threads hold together, and at least how many of one file. Each takes about
/// 150 bytes in double, and 400 with its row of CSV.
constexpr std::uint64_t most_held = std::uint64_t{1} << 19U;
constexpr std::uint64_t least_held_of_a_file = std::uint64_t{1} << 16U;

/// For a file that does not say how long it is: a matrix as text has about this many bytes.
constexpr std::uint64_t bytes_of_a_matrix = 128;

class TooLong : public std::exception {};

/// The blocks of one file. It keeps their memory for the next.
class HeldBlocks final : public PartsOutlet {
 public:
  HeldBlocks(const io::PartsHeader& header, io::PartsWriter& writer, std::size_t most)
      : header_(header), writer_(writer), most_(most) {}

  void begin(std::size_t /*slots*/) override { used_ = 0; }

  void write(std::size_t /*slot*/, io::PartBlock& block) override {
    if (used_ == most_) {
      throw TooLong();
    }
    if (used_ == blocks_.size()) {
      blocks_.push_back({io::PartBlock(header_), writer_.new_encoder()});
    }
    std::swap(blocks_[used_++].parts, block);
  }

  /// For a file that has come after so many matrices and clips. It may be called again.
  void encode_after(std::uint64_t matrices, std::size_t clips, bool again) {
    for (std::size_t i = 0; i < used_; ++i) {
      io::PartBlock& parts = blocks_[i].parts;
      parts.first = matrices;
      parts.clip += again ? 0 : clips;
      matrices += parts.count;
      blocks_[i].encoder->encode(parts);
    }
  }

  void write_all() {
    for (std::size_t i = 0; i < used_; ++i) {
      blocks_[i].encoder->write(blocks_[i].parts);
    }
  }

 private:
  struct Held {
    io::PartBlock parts;
    std::unique_ptr<io::PartsEncoder> encoder;
  };

  const io::PartsHeader& header_;
  io::PartsWriter& writer_;
  std::size_t most_;
  std::deque<Held> blocks_;
  std::size_t used_ = 0;
};

class Merging {
 public:
  Merging(const Dataset& dataset, const io::PartsHeader& header, const PartsJob& job,
          io::PartsWriter& writer, Remarks& remarks, const MergeListener& listener)
      : dataset_(dataset),
        job_(job),
        remarks_(remarks),
        listener_(listener),
        sites_(header.world_end_sites),
        tracks_(header.extent.tracks()),
        threads_(io::thread_count(dataset.reading().threads)),
        outlet_(writer) {
    // The spare ones let the threads go on while a file waits for its turn.
    constexpr std::size_t most_spare = 8;
    const std::size_t slots =
        threads_ > 1 ? std::min(threads_ + std::min(threads_, most_spare), dataset.size()) : 1;
    longest_ = std::clamp<std::uint64_t>(most_held / slots, least_held_of_a_file, most_held / 4);
    while (slots_.size() < slots) {
      slots_.emplace_back(header, writer, longest_ / header.extent.block_size());
    }
  }

  Written run() {
    using io::Stage;
    const auto on_slot = [this](void (Merging::*work)(Slot&)) {
      return [this, work](std::size_t slot) { (this->*work)(slots_[slot]); };
    };
    std::size_t next = 0;
    const auto take = [&](std::size_t slot) {
      slots_[slot].file = next;
      return next++ < dataset_.size();
    };
    total_.times = io::run_stages(threads_, slots_.size(), take,
                                  {{"hold", Stage::any_order, on_slot(&Merging::hold)},
                                   {"place", Stage::in_order, on_slot(&Merging::place)},
                                   {"encode", Stage::any_order, on_slot(&Merging::encode)},
                                   {"write", Stage::in_order, on_slot(&Merging::write)}},
                                  0);
    dataset_.require_none(failures_);
    return total_;
  }

 private:
  struct Slot {
    Slot(const io::PartsHeader& header, io::PartsWriter& writer, std::size_t most_blocks)
        : blocks(header, writer, most_blocks) {}

    std::size_t file = 0;
    /// The file has been read, into `blocks` or up to its failure.
    bool held = false;
    HeldBlocks blocks;
    /// How many matrices were expected before it by the counts, and with the drift at that time.
    std::uint64_t planned = 0;
    std::uint64_t first = 0;
    Written written;
    FileNotes notes;
    std::string failure;
  };

  [[nodiscard]] std::uint64_t likely_count(const Slot& slot) const {
    const SurveyedFile& file = dataset_.survey().files[slot.file];
    return file.likely_frames > 0 ? file.likely_frames * tracks_ : file.bytes / bytes_of_a_matrix;
  }

  void run_job(Slot& slot, int threads, PartsOutlet& outlet) const {
    slot.failure = dataset_.read(slot.file, threads, slot.notes, [&](io::MatrixReader& reader) {
      slot.written = job_.run(reader, sites_, threads, outlet);
      slot.notes.damaged = slot.written.flags.count(Status::invalid) > 0;
      listener_.comment(reader, slot.written);
    });
  }

  void hold(Slot& slot) {
    slot.written = {};
    slot.held = threads_ > 1 && likely_count(slot) <= longest_;
    try {
      if (slot.held) {
        run_job(slot, 1, slot.blocks);
      }
    } catch (const TooLong&) {
      slot.held = false;
    }
  }

  /// A CSV numbers its rows. A long file before this one has not been counted yet, so it is taken
  /// at its word, and write() mends that if need be.
  void place(Slot& slot) {
    slot.planned = planned_;
    slot.first = planned_ + drift_;
    planned_ += slot.held ? slot.written.count : likely_count(slot);
  }

  void encode(Slot& slot) {
    if (slot.held && slot.failure.empty()) {
      slot.blocks.encode_after(slot.first, dataset_.first_clip(slot.file), false);
    }
  }

  void write(Slot& slot) {
    const std::size_t clips = dataset_.first_clip(slot.file);
    if (!slot.held) {
      stream(slot, clips);
      drift_ = total_.count + slot.written.count - slot.planned - likely_count(slot);
    } else if (slot.failure.empty() && failures_.empty()) {
      if (slot.first != total_.count) {
        slot.blocks.encode_after(total_.count, clips, true);
      }
      slot.blocks.write_all();
    }
    if (!slot.failure.empty()) {
      failures_.push_back(slot.failure);
    }
    total_.count += slot.written.count;
    total_.flags.add(slot.written.flags);
    remarks_.add(dataset_.survey().files[slot.file].input.path, slot.notes);
    listener_.progress(slot.file + 1);
  }

  void stream(Slot& slot, std::size_t clips) {
    struct Nowhere final : PartsOutlet {
      void write(std::size_t /*slot*/, io::PartBlock& /*block*/) override {}
    } nowhere;
    outlet_.continue_after(total_.count, clips);
    run_job(slot, static_cast<int>(threads_),
            failures_.empty() ? static_cast<PartsOutlet&>(outlet_) : nowhere);
    if (outlet_.has_failed()) {
      throw io::Failure(slot.failure);
    }
  }

  const Dataset& dataset_;
  const PartsJob& job_;
  Remarks& remarks_;
  const MergeListener& listener_;
  std::size_t sites_;
  std::uint64_t tracks_;
  std::size_t threads_;
  /// The most matrices of a file that is held.
  std::uint64_t longest_ = 0;
  std::deque<Slot> slots_;
  WriterOutlet outlet_;
  std::uint64_t planned_ = 0;
  /// By how much the long files so far have exceeded their word, modulo 2^64.
  std::atomic<std::uint64_t> drift_{0};
  Written total_;
  std::vector<std::string> failures_;
};

}  // namespace

Merge::Merge(const std::string& name, const std::vector<InputFile>& inputs,
             const io::ReadOptions& reading, const PartsJob& job, Remarks& remarks)
    : job_(job),
      remarks_(remarks),
      noises_(inputs.size()),
      dataset_(name, inputs, reading, remarks, [&](std::size_t number, io::MatrixReader& reader) {
        noises_[number] = job.header(reader).options.noise;
      }) {
  FileNotes said_later;
  const std::string failure = dataset_.read(
      0, 1, said_later, [&](io::MatrixReader& reader) { header_ = job.header(reader); });
  if (!failure.empty()) {
    throw io::Failure(failure);
  }
  const io::Contents& whole = dataset_.contents();
  header_.options.noise = *std::max_element(noises_.begin(), noises_.end());
  header_.extent = whole.extent;
  header_.likely_frames = whole.likely_frames;
  header_.skeleton = whole.skeleton;
  header_.frame_time = whole.frame_time;
  header_.has_quadrants = whole.has_quadrants;
  header_.clips = whole.clips;
  header_.world_end_sites = header_.world_positions ? most_end_sites(whole) : 0;
  for (std::string& label : header_.labels) {
    label.insert(0, label == "clip" || label == "clip_names" ? "input_" : "");
  }
}

Written Merge::write(io::PartsWriter& writer, const MergeListener& listener) {
  return Merging(dataset_, header_, job_, writer, remarks_, listener).run();
}

}  // namespace unmatrix::tools
