// The limits that several formats share. docs/formats.md lists them all.
#ifndef UNMATRIX_IO_BASE_LIMITS_HPP
#define UNMATRIX_IO_BASE_LIMITS_HPP

#include <cstddef>
#include <cstdint>

namespace unmatrix::io {

inline constexpr std::size_t max_depth = 4096;
inline constexpr std::size_t max_nodes = 1'000'000;
/// An NPZ pads every name to the longest.
inline constexpr std::size_t max_name_bytes = 1024;
inline constexpr std::size_t max_labels = 256;
/// For frames that the bytes of a file do not pay for.
inline constexpr std::uint64_t max_made_up_frames = 100'000'000;

}  // namespace unmatrix::io

#endif
