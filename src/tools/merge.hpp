// The parts of all files of a dataset, end to end in one output.
#ifndef UNMATRIX_TOOLS_MERGE_HPP
#define UNMATRIX_TOOLS_MERGE_HPP

#include <functional>
#include <string>
#include <vector>

#include "tools/dataset.hpp"
#include "tools/parts_job.hpp"

namespace unmatrix::tools {

struct MergeListener {
  /// May add to the notes on a file through its reader, once that has ended. On any thread.
  std::function<void(const io::MatrixReader& reader, const Written& written)> comment;
  /// Hears how many files are done, one call at a time.
  std::function<void(std::size_t files)> progress;
};

class Merge {
 public:
  /// Throws as a Dataset does. `job` and `remarks` must outlive it.
  Merge(const std::string& name, const std::vector<InputFile>& inputs,
        const io::ReadOptions& reading, const PartsJob& job, Remarks& remarks);

  [[nodiscard]] const Dataset& dataset() const { return dataset_; }

  /// For the writer.
  [[nodiscard]] const io::PartsHeader& header() const { return header_; }

  /// Each clip gets the numbers that its file alone would. No byte and no message depends on the
  /// number of threads, and memory does not grow with the frames. If a file turns out to be broken,
  /// the rest are only read, and Unmergeable lists all that are.
  Written write(io::PartsWriter& writer, const MergeListener& listener);

 private:
  const PartsJob& job_;
  Remarks& remarks_;
  /// What the job allows each input.
  std::vector<double> noises_;
  Dataset dataset_;
  io::PartsHeader header_;
};

}  // namespace unmatrix::tools

#endif
