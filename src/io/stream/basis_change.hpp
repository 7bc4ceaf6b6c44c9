// The change of an input to other axes and lengths.
#ifndef UNMATRIX_IO_STREAM_BASIS_CHANGE_HPP
#define UNMATRIX_IO_STREAM_BASIS_CHANGE_HPP

#include <unmatrix/options.hpp>
#include <unmatrix/views.hpp>

#include "io/stream/unit_and_axes.hpp"

namespace unmatrix::io {

struct Contents;
struct JointPose;
struct MatrixBlock;
struct ReadOptions;
struct RestPose;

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

  /// The old axes that become x, y and z, and what lengths are multiplied by.
  [[nodiscard]] const SignedAxes& from() const { return from_; }
  [[nodiscard]] double factor() const { return factor_; }

  /// Makes the contents that it was made for describe the changed blocks.
  void apply(Contents& contents) const;

  /// Changes the matrices, in any layout and precision, and their scales. For contents with
  /// rotations, the block holds those.
  void apply(MatrixBlock& block) const;
  void apply(JointPose& pose) const;

  [[nodiscard]] std::array<double, 3> point(const std::array<double, 3>& old) const;

  /// The new axis that lies along an old one. Both count from 0.
  [[nodiscard]] std::size_t new_axis(std::size_t old) const;

 private:
  void aim_at(const Engine& engine, const Contents& contents, const ReadOptions& options,
              const std::string& file);
  [[nodiscard]] int signed_new_axis(int old) const;
  [[nodiscard]] RestPose changed(RestPose rest) const;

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
