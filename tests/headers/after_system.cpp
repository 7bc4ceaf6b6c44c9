// Uses the library with a system's macros in force, and finds them as they were.
#if defined(_WIN32)
#include <windows.h>
// MinGW leaves min and max out, since its C++ library cannot live with them. MSVC's can.
#if !defined(min)
#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <string>
#include <vector>
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif
#else
#include <X11/Xlib.h>
#endif

#include <type_traits>

#include "all_headers.inc"

#if defined(_WIN32)
#if !defined(near) || !defined(min) || !defined(max)
#error "the macros of windows.h are gone"
#endif
#else
static_assert(std::is_same_v<Status, int>, "Xlib's Status is gone");
#endif

// A template is only compiled in full once it is used.
template class unmatrix::MatrixPlanes<float>;
template class unmatrix::PartPlanes<float>;

int main() {
  using namespace unmatrix;
  const float mirror[16] = {-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  PartPlanes<float> parts(1);
  if (decompose(Matrices<float>::aos(mirror, 1), parts.view()) != Error::none) {
    return 1;
  }
  const MatrixStatus status = parts.status(0);
  return status == MatrixStatus::mirrored && has(status, MatrixStatus::mirrored) ? 0 : 1;
}

#undef Status
static_assert(std::is_same_v<unmatrix::Status, unmatrix::MatrixStatus>);
