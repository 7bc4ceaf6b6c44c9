// One pass over an input, which gathers what is wrong with each node in each clip.
#ifndef UNMATRIX_TOOLS_CHECK_SURVEY_HPP
#define UNMATRIX_TOOLS_CHECK_SURVEY_HPP

#include <unmatrix/options.hpp>

#include "io/stream/matrix_reader.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

struct CheckSurvey {
  /// In the order of clip, node and kind. They have their causes, but no verdict, advice or text.
  std::vector<Finding> findings;
  /// How many each clip has. An input without clips counts as one.
  std::vector<std::uint64_t> frames;
};

/// Reads to the end.
CheckSurvey survey_of(io::MatrixReader& reader, const Options& options);

}  // namespace unmatrix::tools

#endif
