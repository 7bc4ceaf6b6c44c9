// The options of check.
#include "cli/flags/flag.hpp"

namespace unmatrix::cli {

Flags gate_flags(Settings& settings) {
  return {
      value_flag("--fail-on", "KIND,...",
                 "What fails: any of shear, perspective, invalid (the default), mirror, singular, "
                 "homogeneous; or all or none",
                 settings.fail_on, tools::parse_kinds),
      switch_flag("--json", "Print the findings as JSON", settings.json)};
}

}  // namespace unmatrix::cli
