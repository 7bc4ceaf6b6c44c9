// Work that makes blocks of parts of one input, and where those blocks go.
#ifndef UNMATRIX_TOOLS_PARTS_JOB_HPP
#define UNMATRIX_TOOLS_PARTS_JOB_HPP

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/base/stages.hpp"
#include "io/stream/matrix_reader.hpp"
#include "io/stream/parts_file.hpp"
#include "tools/flag_counts.hpp"

namespace unmatrix::tools {

struct Written {
  /// Of matrices.
  std::uint64_t count = 0;
  FlagCounts flags;
  /// Losses::text() of Policy::left_out.
  std::string losses;
  /// Continuity::noise_jumps() of all clips.
  std::uint64_t noise_jumps = 0;
  /// How many matrices had to wait for the engine's continuity.
  std::uint64_t in_order = 0;
  std::vector<io::StageTime> times;
};

/// Takes each block in the two steps of io::PartsEncoder. After the second it may have exchanged
/// the block for another of the same parts.
class PartsOutlet {
 public:
  virtual ~PartsOutlet() = default;

  /// Up to so many blocks will be between the steps, each in a slot of its own.
  virtual void begin(std::size_t /*slots*/) {}
  virtual void encode(std::size_t /*slot*/, io::PartBlock& /*block*/) {}
  virtual void write(std::size_t slot, io::PartBlock& block) = 0;
};

class WriterOutlet final : public PartsOutlet {
 public:
  explicit WriterOutlet(io::PartsWriter& writer) : writer_(writer) {}

  /// The next input comes after so many matrices and clips of others.
  void continue_after(std::uint64_t matrices, std::size_t clips) {
    matrices_ = matrices;
    clips_ = clips;
  }

  /// Whether what was thrown came from the writer, and so is no fault of the input.
  [[nodiscard]] bool has_failed() const { return writing_; }

  void begin(std::size_t slots) override {
    while (encoders_.size() < slots) {
      encoders_.push_back(writer_.new_encoder());
    }
  }

  void encode(std::size_t slot, io::PartBlock& block) override {
    block.first += matrices_;
    block.clip += clips_;
    encoders_[slot]->encode(block);
  }

  void write(std::size_t slot, io::PartBlock& block) override {
    writing_ = true;
    encoders_[slot]->write(block);
    writing_ = false;
  }

 private:
  io::PartsWriter& writer_;
  std::vector<std::unique_ptr<io::PartsEncoder>> encoders_;
  std::uint64_t matrices_ = 0;
  std::size_t clips_ = 0;
  bool writing_ = false;
};

/// Any threads may use one at once, each with its own reader.
class PartsJob {
 public:
  virtual ~PartsJob() = default;

  /// Describes what run() makes of `reader`, and reads no frame.
  [[nodiscard]] virtual io::PartsHeader header(io::MatrixReader& reader) const = 0;

  /// `sites` is PartsHeader::world_end_sites of the whole output, and `threads` is as in Options.
  virtual Written run(io::MatrixReader& reader, std::size_t sites, int threads,
                      PartsOutlet& outlet) const = 0;
};

}  // namespace unmatrix::tools

#endif
