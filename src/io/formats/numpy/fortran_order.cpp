#include "io/formats/numpy/fortran_order.hpp"

#include <algorithm>
#include <cstring>

#include "io/base/failure.hpp"

namespace unmatrix::io {
namespace {

/// Where the item that comes at `index` in C order comes in Fortran order.
std::uint64_t fortran_index(std::uint64_t index, const Shape& shape) {
  std::uint64_t result = 0;
  for (auto length = shape.rbegin(); length != shape.rend(); ++length) {
    result = result * *length + index % *length;
    index /= *length;
  }
  return result;
}

/// The file holds one plane for each element of an item. A window of items is gathered from every
/// plane, in the file's order and with one read for items that lie near each other.
class Transposer final : public ByteStream {
 public:
  Transposer(File file, std::uint64_t offset, const NpyHeader& header, std::size_t item_axes)
      : file_(std::move(file)),
        offset_(offset),
        element_size_(header.type.size),
        leading_(header.shape.begin(), header.shape.end() - static_cast<std::ptrdiff_t>(item_axes)),
        item_shape_(header.shape.end() - static_cast<std::ptrdiff_t>(item_axes),
                    header.shape.end()),
        items_(item_count(leading_)),
        item_size_(item_count(item_shape_) * element_size_) {}

  std::size_t read(char* data, std::size_t size) override {
    std::size_t done = 0;
    while (done < size && (used_ < window_.size() || gather_window())) {
      const std::size_t copied = window_.copy(data + done, size - done, used_);
      used_ += copied;
      done += copied;
    }
    return done;
  }

 private:
  /// An item's index in a plane, and its index in the window.
  using Place = std::pair<std::uint64_t, std::size_t>;

  bool gather_window() {
    constexpr std::size_t window_bytes = std::size_t{32} << 20U;
    const std::size_t count =
        std::min<std::uint64_t>(items_ - next_, window_bytes / (item_size_ + sizeof(Place)));
    places_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      places_[i] = {fortran_index(next_ + i, leading_), i};
    }
    if (leading_.size() > 1) {
      std::sort(places_.begin(), places_.end());
    }
    next_ += count;
    window_.resize(count * item_size_);
    used_ = 0;
    for (std::size_t first = 0; first < count;) {
      const std::size_t end = end_of_run(first);
      gather_run(first, end);
      first = end;
    }
    return count > 0;
  }

  [[nodiscard]] std::size_t end_of_run(std::size_t first) const {
    // Reading across a gap of a page costs about as much as another system call.
    constexpr std::uint64_t widest_gap = 4096;
    constexpr std::uint64_t longest_run = 1U << 15U;
    std::size_t end = first + 1;
    while (end < places_.size() &&
           (places_[end].first - places_[end - 1].first) * element_size_ <= widest_gap &&
           (places_[end].first - places_[first].first) * element_size_ <= longest_run) {
      ++end;
    }
    return end;
  }

  void gather_run(std::size_t first, std::size_t end) {
    const std::uint64_t start = places_[first].first;
    run_.resize((places_[end - 1].first - start + 1) * element_size_);
    for (std::size_t element = 0; element < item_count(item_shape_); ++element) {
      const std::uint64_t plane = fortran_index(element, item_shape_) * items_;
      const std::uint64_t position = offset_ + (plane + start) * element_size_;
      if (file_.read_at(position, run_.data(), run_.size()) != run_.size()) {
        fail("{}: the data ends before the array does", file_.name());
      }
      for (std::size_t i = first; i < end; ++i) {
        std::memcpy(&window_[places_[i].second * item_size_ + element * element_size_],
                    &run_[(places_[i].first - start) * element_size_], element_size_);
      }
    }
  }

  File file_;
  std::uint64_t offset_;
  std::size_t element_size_;
  Shape leading_;
  Shape item_shape_;
  std::uint64_t items_;
  std::size_t item_size_;
  std::uint64_t next_ = 0;
  std::vector<Place> places_;
  std::string run_;
  std::string window_;
  std::size_t used_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> in_c_order(File file, std::uint64_t offset, const NpyHeader& header,
                                       std::size_t item_axes) {
  return std::make_unique<Transposer>(std::move(file), offset, header, item_axes);
}

}  // namespace unmatrix::io
