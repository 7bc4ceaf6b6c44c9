// Leaves out the keys that straight lines can do without.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_THIN_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_THIN_HPP

#include "tools/bake/keys/gauge.hpp"

namespace unmatrix::tools {

struct Thinned {
  Motion motion;
  /// From the motion that it was made from.
  Miss miss;
};

/// Each curve keeps its own choice of keys, so that all together stay within `budget` of `dense`,
/// whose curves have a key for each frame.
Thinned thin_out(const Motion& dense, double budget, Gauge& gauge);

}  // namespace unmatrix::tools

#endif
