// A short name for some bytes, which is the same on every system.
#ifndef UNMATRIX_IO_BASE_FINGERPRINT_HPP
#define UNMATRIX_IO_BASE_FINGERPRINT_HPP

#include <cstdint>
#include <string>
#include <string_view>

#include "io/base/failure.hpp"

namespace unmatrix::io {

/// Eight hexadecimal digits of FNV-1a. They tell texts apart, and are no defence against a forger.
inline std::string fingerprint(std::string_view bytes) {
  std::uint32_t hash = 2166136261U;
  for (const char c : bytes) {
    hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  }
  return fmt::format("{:08x}", hash);
}

}  // namespace unmatrix::io

#endif
