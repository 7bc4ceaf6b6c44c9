// The options of bake.
#include "cli/flags/flag.hpp"

namespace unmatrix::cli {
namespace {

std::optional<bool> parse_shear_remedy(const std::string& text) {
  return text == "keep" || text == "drop" ? std::optional(text == "drop") : std::nullopt;
}

}  // namespace

Flags baking_flags(Settings& settings) {
  return {
      value_flag("-o,--output", "PATH", "The .glb, .gltf or .bvh file to write", settings.output,
                 parse_path, Flag::Use::required),
      value_flag("--shear", "HOW",
                 "For shear: keep (default) it with an extra node, or drop it for the nearest "
                 "rotation; for BVH, drop also leaves out scale",
                 settings.drop_shear, parse_shear_remedy),
      value_flag("--order", "AXES",
                 "The rotation channels of a .bvh as it lists them, such as ZXY (default: those of "
                 "a BVH input, or else ZXY)",
                 settings.channel_order, parse_euler_order)};
}

}  // namespace unmatrix::cli
