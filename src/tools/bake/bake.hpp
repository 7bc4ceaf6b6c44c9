// From any input to glTF or BVH that has only translation, rotation and scale.
#ifndef UNMATRIX_TOOLS_BAKE_BAKE_HPP
#define UNMATRIX_TOOLS_BAKE_BAKE_HPP

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tools/bake/options.hpp"

namespace unmatrix::tools {

/// Goes by the extension. Empty for any other.
std::optional<BakeFormat> bake_format_of(const std::string& path);

/// Bakes the clip that `reading` names, or else every clip to glTF and the first to BVH, and tells
/// `reading.notify` what it had to change. The file at `output` appears whole or not at all.
/// There may be several inputs only with BakeOptions::onto.
BakeCounts bake(const std::vector<std::string>& inputs, const io::ReadOptions& reading,
                const std::string& output, const BakeOptions& options);

/// The same for one file that is open, and without a character.
BakeCounts bake(const io::File& input, io::ReadOptions reading, const std::string& output,
                const BakeOptions& options);

/// The same for a reader that is open and unread. It must give doubles in local space. Uneven
/// times stop BVH here, where the function above samples the clip anew.
BakeCounts bake(io::MatrixReader& reader, const std::string& output, const BakeOptions& options);

/// The channels, offsets, end sites and frame time of a clip that was once a BVH, as the text of a
/// header. Empty for any other, and for clips that differ in them.
std::string bvh_header_of(const io::Contents& contents);

/// Gives a clip what such a text holds. Names and times stay its own, and a header with other
/// parents is passed over with a note. Throws for a text that is no header.
void follow_bvh_header(const std::string& text, io::Contents& contents, const io::Notify& notify);

}  // namespace unmatrix::tools

#endif
