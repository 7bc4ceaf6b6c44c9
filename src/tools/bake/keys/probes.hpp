// Where to look between two keys.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_PROBES_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_PROBES_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace unmatrix::tools {

/// Few are enough to tell that keys are far off. A bound needs more.
enum class Scrutiny { glance, bound };

/// Calls `visit` with rising shares of the way through an interval of so many seconds.
template <class Visit>
void for_each_probe(double seconds, Scrutiny scrutiny, const Visit& visit) {
  const bool bound = scrutiny == Scrutiny::bound;
  const auto count =
      static_cast<std::size_t>(std::clamp(30 * seconds, bound ? 3.0 : 1.0, bound ? 256.0 : 16.0));
  // Off the middle by no simple fraction, since whole turns would look like rest at such places.
  const double offset = count == 1 ? 0.5309 : 0.618;
  for (std::size_t probe = 0; probe < count; ++probe) {
    visit((static_cast<double>(probe) + offset) / static_cast<double>(count));
  }
}

}  // namespace unmatrix::tools

#endif
