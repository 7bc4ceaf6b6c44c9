// The arrays of an NPZ by name, for the readers of stored parts and of skeletons.
#ifndef UNMATRIX_IO_FORMATS_NUMPY_NPZ_MEMBERS_HPP
#define UNMATRIX_IO_FORMATS_NUMPY_NPZ_MEMBERS_HPP

#include "io/formats/numpy/array_reader.hpp"
#include "io/formats/numpy/zip_reader.hpp"
#include "io/stream/rest_arrays.hpp"

namespace unmatrix::io {

class NpzMembers {
 public:
  explicit NpzMembers(const File& file) : name_(file.name()), archive_(file) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::vector<std::string> arrays() const;
  [[nodiscard]] bool has(const std::string& array) const {
    return archive_.contains(array + ".npy");
  }

  /// Both throw for an array that is missing.
  [[nodiscard]] ArrayReader open(const std::string& array) const;
  [[nodiscard]] SmallArray whole(const std::string& array) const;

 private:
  std::string name_;
  ZipReader archive_;
};

/// The next item of an array of the kind 'U' or 'S', as UTF-8.
std::string next_text(ArrayReader& texts);

}  // namespace unmatrix::io

#endif
