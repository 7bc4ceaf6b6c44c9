#include "tools/dataset_reader.hpp"

#include <algorithm>
#include <deque>
#include <limits>

#include "io/base/workers.hpp"
#include "io/stream/rounding.hpp"
#include "tools/dataset.hpp"

namespace unmatrix::tools {
namespace {

class DatasetSource final : public io::MatrixSource {
 public:
  DatasetSource(const std::string& name, const std::vector<InputFile>& inputs,
                const io::ReadOptions& reading)
      : noises_(inputs.size()),
        dataset_(name, inputs, reading, remarks_,
                 [this](std::size_t number, io::MatrixReader& reader) {
                   noises_[number] = reader.rounding();
                 }) {
    contents_ = dataset_.contents();
    contents_.rounding =
        io::RoundingFinder::settled(*std::max_element(noises_.begin(), noises_.end()));
  }

  void read(std::size_t /*count*/, io::MatrixBlock& block) override {
    while (waiting_.empty() && next_ < dataset_.size()) {
      read_some_files();
    }
    if (waiting_.empty()) {
      dataset_.require_none(failures_);
      remarks_.tell(dataset_.reading().notify);
      block.count = 0;
      return;
    }
    block = std::move(waiting_.front());
    waiting_.pop_front();
  }

 private:
  struct WholeFile {
    std::vector<io::MatrixBlock> blocks;
    FileNotes notes;
    std::string failure;
  };

  void read_some_files() {
    // Enough that the threads seldom wait for the longest.
    constexpr std::size_t for_each_thread = 8;
    const std::size_t threads = io::thread_count(dataset_.reading().threads);
    std::vector<WholeFile> files(std::min(for_each_thread * threads, dataset_.size() - next_));
    io::share_work(files.size(), threads, [&](std::size_t i) { read_file(next_ + i, files[i]); });
    for (WholeFile& file : files) {
      remarks_.add(dataset_.survey().files[next_++].input.path, file.notes);
      if (!file.failure.empty()) {
        failures_.push_back(file.failure);
      } else if (failures_.empty()) {
        std::move(file.blocks.begin(), file.blocks.end(), std::back_inserter(waiting_));
      }
    }
  }

  void read_file(std::size_t index, WholeFile& file) const {
    file.failure = dataset_.read(index, 1, file.notes, [&](io::MatrixReader& reader) {
      for (io::MatrixBlock block; reader.read(block); block = {}) {
        block.clip += dataset_.first_clip(index);
        if (contents_.has_scales && !reader.contents().has_scales) {
          block.scales.resize(io::Precision::f64, 0);
          block.scales.as<double>().assign(3 * block.count,
                                           std::numeric_limits<double>::quiet_NaN());
        }
        file.blocks.push_back(std::move(block));
      }
    });
  }

  Remarks remarks_;
  std::vector<double> noises_;
  Dataset dataset_;
  std::size_t next_ = 0;
  std::deque<io::MatrixBlock> waiting_;
  std::vector<std::string> failures_;
};

}  // namespace

io::MatrixReader open_dataset(const std::string& name, const std::vector<InputFile>& inputs,
                              const io::ReadOptions& reading) {
  static constexpr io::InputFormat format{"a folder of clips", "", "", "", nullptr};
  return {format, io::File(io::system::no_handle, name), without_conversion(reading),
          std::make_unique<DatasetSource>(name, inputs, reading)};
}

}  // namespace unmatrix::tools
