#include "io/stream/unit_and_axes.hpp"

#include <algorithm>
#include <cstdlib>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// Each as its own glTF importer or exporter has it: a point (x, y, z) of glTF is (-x, y, z) in
/// Unity, 100 (x, z, y) in Unreal and (x, -z, y) in Blender.
constexpr std::array engines{Engine{"gltf", {1, {1, 2, 3}}}, Engine{"unity", {1, {-1, 2, 3}}},
                             Engine{"unreal", {0.01, {1, 3, 2}}},
                             Engine{"blender", {1, {1, 3, -2}}}};

}  // namespace

bool is_mirrored(const SignedAxes& axes) {
  const bool in_cyclic_order = (index_of(axes[0]) + 1) % 3 == index_of(axes[1]);
  return in_cyclic_order == (axes[0] * axes[1] * axes[2] < 0);
}

std::string axis_name(int axis) {
  return fmt::format("{}{}", axis < 0 ? "-" : "", "XYZ"[index_of(axis)]);
}

std::string letters_of(const SignedAxes& axes) {
  return lower_case(
      fmt::format("{},{},{}", axis_name(axes[0]), axis_name(axes[1]), axis_name(axes[2])));
}

std::optional<SignedAxes> parse_signed_axes(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> words = split(lower, ',');
  SignedAxes axes{};
  if (words.size() != axes.size()) {
    return std::nullopt;
  }
  std::transform(words.begin(), words.end(), axes.begin(), [](std::string_view word) {
    word = trimmed(word);
    const int sign = starts_with(word, "-") ? -1 : 1;
    word.remove_prefix(sign < 0 || starts_with(word, "+") ? 1 : 0);
    return sign * (word == "x" ? 1 : word == "y" ? 2 : word == "z" ? 3 : 0);
  });
  // Of three numbers from 0 to 3, only 1, 2 and 3 have this product.
  return std::abs(axes[0] * axes[1] * axes[2]) == 6 ? std::optional(axes) : std::nullopt;
}

std::optional<NewAxes> parse_axes(std::string_view text) {
  NewAxes axes;
  for (const Engine& engine : engines) {
    if (lower_case(text) == engine.name) {
      axes.engine = &engine;
      return axes;
    }
  }
  const std::optional<SignedAxes> from = parse_signed_axes(text);
  return from ? std::optional(NewAxes{*from}) : std::nullopt;
}

}  // namespace unmatrix::io
