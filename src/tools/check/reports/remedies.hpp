// What an animator changes in the rig, so that a finding goes away.
#ifndef UNMATRIX_TOOLS_CHECK_REPORTS_REMEDIES_HPP
#define UNMATRIX_TOOLS_CHECK_REPORTS_REMEDIES_HPP

#include <string>

#include "tools/check/findings.hpp"

namespace unmatrix::tools {

/// A sentence without its full stop.
std::string remedy_for(const Finding& finding);

}  // namespace unmatrix::tools

#endif
