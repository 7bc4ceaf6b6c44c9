// A glTF file in the making, which goes out as one file with all of its buffers.
#ifndef UNMATRIX_IO_FORMATS_GLTF_PACKAGE_HPP
#define UNMATRIX_IO_FORMATS_GLTF_PACKAGE_HPP

#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "io/base/file.hpp"

namespace unmatrix::io::gltf {

class Package {
 public:
  using Json = nlohmann::json;
  /// The bytes of each buffer that the root lists, unless it has none.
  using Buffers = std::vector<std::optional<std::string>>;

  Package(Json root, Buffers buffers);

  Json& root() { return root_; }
  Buffers& buffers() { return buffers_; }

  /// Replaces an item by `stand_in`, until one that is added takes its place.
  void vacate(const char* list, std::size_t index, Json stand_in);

  /// These return the index of what they add. Nothing that was there moves.
  std::size_t add_view(std::string_view bytes);
  std::size_t add_accessor(const std::vector<float>& numbers, std::size_t width);
  std::size_t add_to(const char* list, Json item);

  void write(const File& file, bool binary);

 private:
  Json root_;
  Buffers buffers_;
  std::map<std::string, std::vector<std::size_t>> vacant_;
  /// The one that takes new data.
  std::optional<std::size_t> growing_;
};

}  // namespace unmatrix::io::gltf

#endif
