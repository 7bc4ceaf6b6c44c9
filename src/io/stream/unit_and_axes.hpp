// The unit of a file's lengths and the directions of its axes, and the change to others.
#ifndef UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP
#define UNMATRIX_IO_STREAM_UNIT_AND_AXES_HPP

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>

namespace unmatrix::io {

struct Contents;
struct MatrixBlock;
struct ReadOptions;

/// Three different axes with their signs: 1 is x, 2 is y, 3 is z and -1 is -x.
using SignedAxes = std::array<int, 3>;

/// Whether they have the other handedness than x, y and z.
bool is_mirrored(const SignedAxes& axes);

/// "Z" for 3, and "-X" for -1.
std::string axis_name(int axis);

/// Reads "x,z,-y", in either case.
std::optional<SignedAxes> parse_signed_axes(std::string_view text);

/// The unit and the axes that a file declares.
struct UnitAndAxes {
  double meters = 1;
  /// The file's axes that point right, up and to the viewer.
  SignedAxes axes{1, 2, 3};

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

/// Takes transforms to the axes and lengths that ReadOptions::axes and length_scale ask for.
///
/// With C for the change of a point, a matrix M becomes C M C⁻¹. That holds for products too, so
/// local and world matrices change alike, and no root is added. Numbers only move and change
/// their sign, except that a translation is multiplied and a perspective divided, with one
/// rounding.
class BasisChange {
 public:
  /// Changes nothing.
  BasisChange() = default;

  /// For an input with these contents, which messages call `file`. Throws where an engine's axes
  /// or unit could only be guessed.
  BasisChange(const Contents& contents, const ReadOptions& options, const std::string& file);

  [[nodiscard]] bool is_identity() const { return from_ == SignedAxes{1, 2, 3} && factor_ == 1; }

  /// Makes the contents that it was made for describe the changed blocks.
  void apply(Contents& contents) const;

  /// Changes the matrices, in any layout and precision, and their scales. For contents with
  /// rotations, the block holds those.
  void apply(MatrixBlock& block) const;

  [[nodiscard]] std::array<double, 3> point(const std::array<double, 3>& old) const;

  /// The new axis that lies along an old one. Both count from 0.
  [[nodiscard]] std::size_t new_axis(std::size_t old) const;

 private:
  void aim_at(const Engine& engine, const Contents& contents, const ReadOptions& options,
              const std::string& file);
  [[nodiscard]] int signed_new_axis(int old) const;

  template <class T>
  void change_matrices(T* numbers, std::size_t count, Layout layout) const;
  template <class T>
  void change_rotations(T* numbers, std::size_t count) const;

  SignedAxes from_{1, 2, 3};
  double factor_ = 1;
  std::optional<UnitAndAxes> result_;
  /// Contents::rotations before the change.
  std::optional<RotationFormat> rotations_;
};

}  // namespace unmatrix::io

#endif
