// The unit of a file's lengths and the directions of its axes.
#ifndef UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP
#define UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace unmatrix::io {

/// Three different axes with their signs: 1 is x, 2 is y, 3 is z and -1 is -x.
using SignedAxes = std::array<int, 3>;

/// 0 for x or -x, 1 for y and 2 for z.
constexpr std::size_t index_of(int axis) {
  return static_cast<std::size_t>(axis < 0 ? -axis : axis) - 1;
}

/// Whether they have the other handedness than x, y and z.
bool is_mirrored(const SignedAxes& axes);

/// "Z" for 3, and "-X" for -1.
std::string axis_name(int axis);

/// "x,z,-y".
std::string letters_of(const SignedAxes& axes);

/// Reads "x,z,-y", in either case.
std::optional<SignedAxes> parse_signed_axes(std::string_view text);

/// The unit and the axes that a file declares.
struct UnitAndAxes {
  double meters = 1;
  /// The file's axes that point right, up and to the viewer.
  SignedAxes axes{1, 2, 3};
  /// Otherwise it gives only its unit, as a table may, and the axes are to be left as they are.
  bool declares_axes = true;

  bool operator==(const UnitAndAxes& other) const {
    return meters == other.meters && axes == other.axes;
  }
  bool operator!=(const UnitAndAxes& other) const { return !(*this == other); }
};

struct Engine {
  const char* name;
  UnitAndAxes unit_and_axes;
};

/// The axes that a user asks for.
struct NewAxes {
  /// The old axes that become x, y and z, unless there is an engine.
  SignedAxes from{1, 2, 3};
  /// If not null, its axes and its unit.
  const Engine* engine = nullptr;
};

/// What parse_axes() takes, for a help text or a refusal.
inline constexpr const char* axes_choices =
    "three of the old axes, such as x,z,-y, or gltf, unity, unreal or blender";

std::optional<NewAxes> parse_axes(std::string_view text);

}  // namespace unmatrix::io

#endif
