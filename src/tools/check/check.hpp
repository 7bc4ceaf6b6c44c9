// The way in to checking: one input and the rules for it give its findings.
#ifndef UNMATRIX_TOOLS_CHECK_CHECK_HPP
#define UNMATRIX_TOOLS_CHECK_CHECK_HPP

#include <unmatrix/options.hpp>

#include "io/base/file.hpp"
#include "io/stream/read_options.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

struct Rules {
  std::set<Kind> fail_on = kinds_that_fail_by_default();
  /// Shear up to this is no finding.
  double tolerance = Options().shear_tolerance;
  /// Nodes whose names fit one of these, as for io::matches(), have no findings.
  std::vector<std::string> ignore;
};

struct CheckOptions {
  Rules rules;
  /// For the back end and the threads. The rules' tolerance takes the place of theirs.
  Options options;
  /// The bytes for CheckedFile::sketch, which takes a second reading. 0: there is none.
  std::size_t sketch_room = 0;
};

/// Looks at every clip, unless `reading` names one. Warnings go to `reading.notify` as well as into
/// the result. Throws io::Failure for an input that cannot be read.
CheckedFile check_file(const io::File& file, io::ReadOptions reading, const CheckOptions& options);

}  // namespace unmatrix::tools

#endif
