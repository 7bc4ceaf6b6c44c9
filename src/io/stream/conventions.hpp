// The choices that give a file's numbers their meaning.
#ifndef UNMATRIX_IO_STREAM_CONVENTIONS_HPP
#define UNMATRIX_IO_STREAM_CONVENTIONS_HPP

#include <array>
#include <unmatrix/views.hpp>

namespace unmatrix::io {

enum class Vectors { row, column };
enum class Space { local, world };
/// What a position channel of a BVH joint does to that component of its OFFSET.
enum class Offsets { replace, add };

inline constexpr std::array all_vectors{Vectors::row, Vectors::column};
inline constexpr std::array all_spaces{Space::local, Space::world};
inline constexpr std::array all_offsets{Offsets::replace, Offsets::add};

/// For data that fits both conventions, and for all that is built or written unasked.
inline constexpr Vectors default_vectors = Vectors::column;

constexpr const char* name(Vectors vectors) { return vectors == Vectors::row ? "row" : "column"; }
constexpr const char* name(Space space) { return space == Space::local ? "local" : "world"; }
constexpr const char* name(Offsets offsets) { return offsets == Offsets::add ? "add" : "replace"; }

constexpr Vectors vectors_of(Layout layout) {
  return has_column_vectors(layout) ? Vectors::column : Vectors::row;
}

constexpr Layout layout_4x4(Vectors vectors) {
  return vectors == Vectors::row ? Layout::row_4x4 : Layout::column_4x4;
}

}  // namespace unmatrix::io

#endif
