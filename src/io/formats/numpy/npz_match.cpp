#include "io/formats/numpy/npz_match.hpp"

#include "io/formats/numpy/npz_members.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {

bool npz_matches(const File& file, const PartsHeader& header) {
  const NpzMembers members(file);
  if (members.has("world_position") != header.world_positions) {
    return false;
  }
  for (const PartSpec& part : kept_parts(header)) {
    if (members.open(part.name).header().type.size != size_of(header.precision)) {
      return false;
    }
  }
  return members.whole("options").texts == std::vector{options_text(header)};
}

}  // namespace unmatrix::io
