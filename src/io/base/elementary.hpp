// The functions beyond the square root that the readers and writers need.
//
// The last bits of sin, acos, pow and hypot differ between C libraries. These use only operations
// that IEEE 754 rounds exactly, so a file gives the same matrices on every system.
#ifndef UNMATRIX_IO_BASE_ELEMENTARY_HPP
#define UNMATRIX_IO_BASE_ELEMENTARY_HPP

namespace unmatrix::io {

struct Turn {
  double cos;
  double sin;
};

/// Within 2 units in the last place, and exact for every multiple of 90 degrees.
Turn turn_by(double degrees);

/// atan2 in degrees, within 4 units in the last place, and exact for every multiple of 45.
double degrees_towards(double y, double x);

/// acos in degrees.
double degrees_with_cosine(double cosine);

/// For a `base` of 0 or more. Within 4 units in the last place for an exponent from -1 to 1, and
/// exact for 0 and 1.
double power_of(double base, double exponent);

/// hypot, which neither overflows nor underflows on the way.
double length_of(double x, double y, double z = 0);

}  // namespace unmatrix::io

#endif
