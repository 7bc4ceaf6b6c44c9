// How the code around the library calls it.
#ifndef UNMATRIX_IO_STREAM_LIBRARY_HPP
#define UNMATRIX_IO_STREAM_LIBRARY_HPP

#include <unmatrix/unmatrix.hpp>

#include "io/base/failure.hpp"

namespace unmatrix::io {

/// Throws for a misuse of the library.
inline void expect_success(Error error) {
  if (error != Error::none) {
    throw Failure(message(error));
  }
}

/// For the library calls of a reader, whose matrices must not depend on the processor.
inline Options steady_options() {
  Options options;
  options.threads = 1;
  options.reproducible = true;
  return options;
}

/// For a reader's blend of two frames. A mirror that comes or goes must not shrink the joint.
inline Options blending_options() {
  Options options = steady_options();
  options.mirror = Mirror::nearest;
  return options;
}

}  // namespace unmatrix::io

#endif
