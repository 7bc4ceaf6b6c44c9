#include "io/formats/numpy/series.hpp"

#include <algorithm>

namespace unmatrix::io {
namespace {

class SeriesReader {
 public:
  SeriesReader(ArraySeries series, std::size_t width)
      : series_(std::move(series)), part_size_(item_count(series_.header.shape)) {
    const Shape& shape = series_.header.shape;
    for (std::uint64_t size = 1;
         item_axes_ < shape.size() && size * shape[shape.size() - 1 - item_axes_] <= width;
         ++item_axes_) {
      size *= shape[shape.size() - 1 - item_axes_];
    }
  }

  void read(std::size_t count, Precision precision, Numbers& numbers) {
    numbers.resize(precision, count);
    for (std::size_t done = 0; done < count;) {
      if (left_ == 0) {
        array_.emplace(series_.open(next_part_++, item_axes_));
        left_ = part_size_;
      }
      const std::size_t share = std::min<std::uint64_t>(count - done, left_);
      array_->read(share, precision, share == count ? numbers : piece_);
      with_type(precision, [&](auto zero) {
        using T = decltype(zero);
        std::copy_n(piece_.as<T>().data(), share == count ? 0 : share,
                    numbers.as<T>().data() + done);
      });
      left_ -= share;
      done += share;
    }
  }

 private:
  ArraySeries series_;
  std::uint64_t part_size_;
  std::size_t item_axes_ = 0;
  std::optional<ArrayReader> array_;
  std::size_t next_part_ = 0;
  std::uint64_t left_ = 0;
  Numbers piece_;
};

}  // namespace

Member ArraySeries::as_member(std::string name) const {
  Member member;
  member.name = std::move(name);
  member.shape = parts.empty() ? header.shape : joined({parts.size()}, header.shape);
  member.precision = precision;
  member.open = [series = *this](std::size_t width) -> NumberStream {
    return [reader = std::make_shared<SeriesReader>(series, width)](
               std::size_t count, Precision wanted, Numbers& numbers) {
      reader->read(count, wanted, numbers);
    };
  };
  return member;
}

}  // namespace unmatrix::io
