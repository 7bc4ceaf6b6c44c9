// Keeps a signal from ending the program between two steps that belong together.
#ifndef UNMATRIX_IO_BASE_SIGNALS_HPP
#define UNMATRIX_IO_BASE_SIGNALS_HPP

#include "io/base/system.hpp"

namespace unmatrix::io {

/// While one lives, its thread takes no signal, and a handler on another thread waits for it in
/// stop_threads(). Such a handler may have interrupted malloc, so nothing under a pause allocates.
class SignalPause {
 public:
  SignalPause();
  SignalPause(const SignalPause&) = delete;
  SignalPause& operator=(const SignalPause&) = delete;
  ~SignalPause();

 private:
  system::SignalMask before_;
};

/// For a signal handler that ends the program. Returns once no pause is left, and from then on a
/// thread that asks for one stands still.
void stop_threads();

}  // namespace unmatrix::io

#endif
