// Poses and keys of translation, rotation and scale, as glTF holds them.
#ifndef UNMATRIX_IO_FORMATS_GLTF_BAKED_HPP
#define UNMATRIX_IO_FORMATS_GLTF_BAKED_HPP

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "io/formats/gltf/channel.hpp"

namespace unmatrix::io::gltf {

/// All that a glTF node can hold. It starts as the identity.
template <class T>
struct Trs {
  std::array<T, 3> translation{0, 0, 0};
  std::array<T, 4> rotation{0, 0, 0, 1};
  std::array<T, 3> scale{1, 1, 1};

  /// The first of `property.width` numbers.
  [[nodiscard]] const T* numbers(const Property& property) const {
    return std::array{translation.data(), rotation.data(), scale.data()}[property.index];
  }
};

using Key = Trs<float>;

/// Rising, and not negative. Many curves share them.
using KeyTimes = std::shared_ptr<const std::vector<float>>;

struct BakedChannel {
  std::size_t node = 0;
  Property property{};
  KeyTimes times;
  /// `property.width` numbers for each time.
  std::vector<float> values;
  /// Each key holds until the next. Otherwise they are joined by straight lines.
  bool steps = false;
};

struct BakedClip {
  std::string name;
  std::vector<BakedChannel> channels;
  /// It changes nothing. An animation must have a channel, and gets this one if it has no other.
  BakedChannel filler;
};

}  // namespace unmatrix::io::gltf

#endif
