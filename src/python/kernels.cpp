// What the Python package calls for arrays: the C interface, and threads that survive fork().
#include <unmatrix/unmatrix.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>
#include <map>
#include <string_view>
#include <thread>
#include <vector>

namespace {

/// OpenMP's threads outlive a call, so a forked child would wait for them for ever. These do not.
void on_new_threads(void* /*context*/, size_t count, void (*task)(void*, size_t), void* data) {
  std::atomic<size_t> next{0};
  const auto serve = [&] {
    for (size_t index = next++; index < count; index = next++) {
      task(data, index);
    }
  };
  const size_t threads = std::min<size_t>(count, std::thread::hardware_concurrency());
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < threads) {
      helpers.emplace_back(serve);
    }
  } catch (const std::exception&) {
    serve();  // The threads that did start share the work.
  }
  serve();
  std::for_each(helpers.begin(), helpers.end(), [](std::thread& helper) { helper.join(); });
}

template <class T>
size_t first_with_a_side(const unmatrix_matrices& all) {
  for (size_t index = 0; index < all.count; ++index) {
    const auto at = [&](std::ptrdiff_t row, std::ptrdiff_t column) {
      T number{};
      std::memcpy(&number,
                  static_cast<const char*>(all.data) +
                      static_cast<std::ptrdiff_t>(index) * all.stride + row * all.row_stride +
                      column * all.column_stride,
                  sizeof(T));
      return number;
    };
    bool telling = at(0, 3) != 0 || at(1, 3) != 0 || at(2, 3) != 0 || at(3, 0) != 0 ||
                   at(3, 1) != 0 || at(3, 2) != 0;
    for (int element = 0; telling && element < 16; ++element) {
      telling = std::isfinite(at(element / 4, element % 4));
    }
    if (telling) {
      return index;
    }
  }
  return all.count;
}

/// The first finite 4x4 matrix that does not fit both conventions, or else the count.
size_t first_telling(const unmatrix_matrices* all) {
  return all->type == UNMATRIX_F32 ? first_with_a_side<float>(*all)
                                   : first_with_a_side<double>(*all);
}

template <class Function>
void* address(Function* function) {
  return reinterpret_cast<void*>(function);
}

}  // namespace

/// The library is linked in with hidden symbols, so that it cannot clash with another copy.
extern "C" void* unmatrix_python_find(const char* name) {
  const std::map<std::string_view, void*> functions{
      {"options_init", address(unmatrix_options_init)},
      {"decompose", address(unmatrix_decompose)},
      {"compose", address(unmatrix_compose)},
      {"interpolate", address(unmatrix_interpolate)},
      {"continuity_new", address(unmatrix_continuity_new)},
      {"continuity_free", address(unmatrix_continuity_free)},
      {"backend_available", address(unmatrix_backend_available)},
      {"error_message", address(unmatrix_error_message)},
      {"version", address(unmatrix_version)},
      {"first_telling", address(first_telling)},
      {"parallel_for", address(on_new_threads)},
  };
  return functions.at(name);
}
