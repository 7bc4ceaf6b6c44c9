// From a reader's blocks to a file of parts, on several threads.
#ifndef UNMATRIX_TOOLS_WRITE_PARTS_HPP
#define UNMATRIX_TOOLS_WRITE_PARTS_HPP

#include "tools/parts_job.hpp"
#include "tools/pipeline.hpp"
#include "tools/world_positions.hpp"

namespace unmatrix::tools {

/// Writes the parts of a stream from which nothing has been read. No byte and no message depends
/// on the number of threads.
Written write_parts(PartStream& stream, io::PartsWriter& writer);

/// The same for any outlet, and with `positions` unless they are null.
Written write_parts(PartStream& stream, PartsOutlet& outlet, const WorldPositions* positions);

/// The job of decompose.
class Decomposition final : public PartsJob {
 public:
  Decomposition(Policy policy, bool world_positions)
      : policy_(std::move(policy)), world_positions_(world_positions) {}

  [[nodiscard]] io::PartsHeader header(io::MatrixReader& reader) const override;
  Written run(io::MatrixReader& reader, std::size_t sites, int threads,
              PartsOutlet& outlet) const override;

 private:
  Policy policy_;
  bool world_positions_;
};

}  // namespace unmatrix::tools

#endif
