// What a call reports: a Status for each matrix, and an Error for the call as a whole.
#ifndef UNMATRIX_STATUS_HPP
#define UNMATRIX_STATUS_HPP

#include <unmatrix/export.h>

#include <cstdint>

// Xlib defines Status as a macro, which is put back below.
#pragma push_macro("Status")
#undef Status

namespace unmatrix {

/// Flags that describe one matrix. They are facts about the data, never errors.
enum class Status : std::uint8_t {
  none = 0,
  /// The determinant is negative and the matrix is not singular.
  mirrored = 1,
  /// The largest shear exceeds Options::shear_tolerance.
  sheared = 2,
  /// The last column is not (0, 0, 0, m44) with m44 other than 0.
  perspective = 4,
  /// A row is zero, or within 4 epsilons of its length from the span of the rows before it.
  singular = 8,
  /// Euler output only: the first and third axes coincide. Without continuity the third angle is 0.
  gimbal_lock = 16,
  /// The input holds NaN or infinity, a part does not fit the number type, or convert() finds no
  /// rotation. Every part is NaN and no other flag is set.
  invalid = 32,
};

/// The same type, by a name that also works after Xlib.h.
using MatrixStatus = Status;

constexpr Status operator|(Status a, Status b) {
  return static_cast<Status>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

constexpr Status operator&(Status a, Status b) {
  return static_cast<Status>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}

constexpr Status& operator|=(Status& a, Status b) { return a = a | b; }

/// Whether `status` has any of `flags`.
constexpr bool has(Status status, Status flags) { return (status & flags) != Status::none; }

/// The name of a single flag, such as "mirrored". Empty for any other value.
UNMATRIX_API const char* name(Status flag);

// clang-format off
/// A misuse of a call. A call that returns one has written nothing.
enum class [[nodiscard]] Error {
  none = 0,
  /// The matrices have a count but no address, or something else that the call needs is null.
  null_pointer,
  /// A view that the call must write was made from a pointer to const.
  read_only,
  /// The strides of a view that the call must write put two numbers in one place.
  overlapping_output,
  /// An option or a layout holds a value outside its range.
  invalid_option,
  /// This build or this processor lacks the back end that was asked for.
  backend_unavailable,
  /// Two views differ in count, or a count is not a whole number of frames.
  wrong_count,
  /// A joint is its own ancestor.
  cycle,
  /// A joint's parent is beyond the last joint.
  unknown_parent,
};
// clang-format on

/// One line in English that says what went wrong. The text lives as long as the program.
UNMATRIX_API const char* message(Error error);

}  // namespace unmatrix

#pragma pop_macro("Status")

#endif
