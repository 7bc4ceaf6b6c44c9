#include "io/formats/numpy/npz_match.hpp"

#include "io/base/text.hpp"
#include "io/formats/numpy/array_reader.hpp"
#include "io/formats/numpy/zip_reader.hpp"
#include "io/stream/stored_options.hpp"

namespace unmatrix::io {

bool npz_matches(const File& file, const PartsHeader& header) {
  const ZipReader archive(file);
  const auto open_array = [&](const std::string& name) {
    ZipReader::Member member = archive.open(name + ".npy");
    NpyHeader npy = read_npy_header(*member.bytes, member.size, file.name());
    return ArrayReader(std::move(npy), std::move(member.bytes));
  };
  if (archive.contains("world_position.npy") != header.world_positions) {
    return false;
  }
  for (const PartSpec& part : kept_parts(header)) {
    if (open_array(part.name).header().type.size != size_of(header.precision)) {
      return false;
    }
  }
  const std::u32string wanted = to_utf32(options_text(header));
  const std::string_view bytes(reinterpret_cast<const char*>(wanted.data()),
                               wanted.size() * sizeof(char32_t));
  ArrayReader options = open_array("options");
  return options.header().type.size == bytes.size() && options.read_bytes(1) == bytes;
}

}  // namespace unmatrix::io
