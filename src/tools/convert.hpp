// The rotations of an input in another form, without a matrix in between where it has none.
#ifndef UNMATRIX_TOOLS_CONVERT_HPP
#define UNMATRIX_TOOLS_CONVERT_HPP

#include "tools/parts_job.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::tools {

/// The job of convert, whose only part is the rotation. With ReadOptions::keep_rotations, poses go
/// straight from their form to `target`. Of a matrix the rotation of its 3x3 is taken.
class RotationConversion final : public PartsJob {
 public:
  RotationConversion(Policy policy, const RotationFormat& target)
      : policy_(std::move(policy)), target_(target) {}

  [[nodiscard]] io::PartsHeader header(io::MatrixReader& reader) const override;
  Written run(io::MatrixReader& reader, std::size_t sites, int threads,
              PartsOutlet& outlet) const override;

 private:
  Policy policy_;
  RotationFormat target_;
};

/// Writes the rotations of that job as one array, with nothing beside them.
std::unique_ptr<io::PartsWriter> create_plain_rotations(const io::OutputFile& output,
                                                        const std::string& format,
                                                        const io::PartsHeader& header);

}  // namespace unmatrix::tools

#endif
