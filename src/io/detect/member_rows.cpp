// Rows that are put together from several arrays.
#include <algorithm>

#include "io/detect/members.hpp"

namespace unmatrix::io {
namespace {

class MemberRows final : public BareSource {
 public:
  MemberRows(const MemberPlan& plan, const Contents& contents, RowLabels labels, bool carried)
      : labels_(std::move(labels)),
        carried_(carried),
        rows_(item_count(plan.leading) / plan.arrangement.joints),
        rows_in_frame_(Extent{plan.leading}.tracks() / plan.arrangement.joints) {
    contents_ = contents;
    contents_.extent.shape = plan.leading;
    contents_.precision = Precision::f32;
    for (const auto& [member, width] : plan.shares) {
      shares_.emplace_back(member.open(width), width);
      width_ += width;
      if (!plan.time || member.name != plan.time->second) {
        contents_.precision = std::max(contents_.precision, member.precision);
      }
    }
    if (plan.time) {
      time_ = plan.time->first;
      contents_.labels.push_back(plan.time->second);
    }
  }

  [[nodiscard]] std::size_t width() const { return width_; }

  void read(std::size_t count, MatrixBlock& block) override {
    // A row has a label for each key of any record, so labels too bound a block.
    constexpr std::uint64_t most_labels = std::uint64_t{1} << 16U;
    const std::uint64_t frame = std::max<std::uint64_t>(rows_in_frame_, 1);
    const std::uint64_t frames =
        std::max<std::uint64_t>(most_labels / (contents_.labels.size() + 1) / frame, 1);
    block.count =
        std::min({std::uint64_t{count}, carried_ ? frames * frame : rows_, rows_ - next_});
    // A time needs more digits than floats have.
    const Precision precision = time_ ? Precision::f64 : contents_.precision;
    if (shares_.size() == 1) {
      shares_[0].first(block.count * width_, precision, block.numbers);
    } else {
      with_type(precision, [&](auto zero) { join<decltype(zero)>(precision, block); });
    }
    block.labels.clear();
    for (std::size_t row = 0; !contents_.labels.empty() && row < block.count; ++row) {
      labels_(next_ + row, rows_, block.labels);
      if (time_) {
        block.labels.push_back(fmt::format("{}", block.numbers[row * width_ + *time_]));
      }
    }
    block.numbers.convert(contents_.precision);
    next_ += block.count;
  }

 private:
  template <class T>
  void join(Precision precision, MatrixBlock& block) {
    block.numbers.resize(precision, block.count * width_);
    std::size_t first = 0;
    for (auto& [stream, width] : shares_) {
      stream(block.count * width, precision, share_);
      for (std::size_t row = 0; row < block.count; ++row) {
        std::copy_n(&share_.as<T>()[row * width], width,
                    &block.numbers.as<T>()[row * width_ + first]);
      }
      first += width;
    }
  }

  RowLabels labels_;
  bool carried_;
  std::uint64_t rows_;
  std::uint64_t rows_in_frame_;
  std::vector<std::pair<NumberStream, std::size_t>> shares_;
  std::size_t width_ = 0;
  std::optional<std::size_t> time_;
  std::uint64_t next_ = 0;
  Numbers share_;
};

}  // namespace

std::unique_ptr<MatrixSource> open_members(const MemberPlan& plan, const Contents& contents,
                                           const RowLabels& labels, const std::string& name,
                                           const ReadOptions& options) {
  const auto open = [&](const Notify& /*notify*/) {
    return std::make_unique<MemberRows>(plan, contents, labels, options.labels);
  };
  Arrangement arrangement = plan.arrangement;
  arrangement.clip.uncarried_labels = plan.time ? 1 : 0;
  return arranged(open, open({})->width(), arrangement, name, options);
}

}  // namespace unmatrix::io
