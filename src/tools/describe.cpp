#include "tools/describe.hpp"

#include <algorithm>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

const char* remark_on_hand(const io::SignedAxes& axes) {
  return io::is_mirrored(axes) ? ", left-handed" : "";
}

}  // namespace

std::string describe_count(const io::Shape& shape) {
  std::string text = io::counted(io::item_count(shape), "matrix", "matrices");
  if (shape.size() > 1) {
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
      text += fmt::format("{}{}", axis == 0 ? " (" : " x ", shape[axis]);
    }
    text += ')';
  }
  return text;
}

std::string describe_count(const io::Contents& contents, std::uint64_t matrices) {
  const io::Shape shape = contents.extent.final_shape(matrices);
  if (!contents.skeleton) {
    return describe_count(shape);
  }
  return fmt::format("{} ({} x {})", io::counted(io::item_count(shape), "matrix", "matrices"),
                     io::counted(shape[0], "frame", "frames"),
                     io::counted(shape[1], "joint", "joints"));
}

std::string describe_axes(const io::SignedAxes& axes) {
  return fmt::format("{}, with {} to the right{}", io::axis_name(axes[1]), io::axis_name(axes[0]),
                     remark_on_hand(axes));
}

std::string describe_unit_and_axes(const io::UnitAndAxes& unit_and_axes) {
  if (!unit_and_axes.declares_axes) {
    return fmt::format("unit {:.9g} m", unit_and_axes.meters);
  }
  return fmt::format("unit {:.9g} m, {} up{}", unit_and_axes.meters,
                     io::axis_name(unit_and_axes.axes[1]), remark_on_hand(unit_and_axes.axes));
}

std::string describe_share(double share) {
  return fmt::format("{:.{}g}% of the node's size", 100 * share, share < 9 ? 3 : 6);
}

std::string describe_noise_jumps(std::uint64_t jumps, const io::Contents& contents,
                                 const io::ReadOptions& reading) {
  // The least that covers six decimals with some margin.
  constexpr double usual = 1e-5;
  return fmt::format(
      "noise has decided some frames, with at least {}; {} lets a frame miss its matrix by that "
      "much instead",
      io::counted(jumps, "jump", "jumps"),
      reading.spell("noise",
                    fmt::format("{:.3g}", std::max(usual, 10 * contents.noise.value_or(0)))));
}

std::string describe_vectors(io::Vectors written, io::Vectors found) {
  return fmt::format("{} vectors{}", name(written),
                     found == written ? "" : fmt::format(" ({} in the file)", name(found)));
}

std::string node_name(const io::Contents& contents, std::size_t node) {
  return contents.skeleton ? contents.skeleton->names[node] : fmt::format("node_{}", node);
}

const char* backend_name(const Options& options) {
  return name(options.backend == Backend::automatic ? best_backend() : options.backend);
}

}  // namespace unmatrix::tools
