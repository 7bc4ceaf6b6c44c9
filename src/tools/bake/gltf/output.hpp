// From one input to a glTF file.
#ifndef UNMATRIX_TOOLS_BAKE_GLTF_OUTPUT_HPP
#define UNMATRIX_TOOLS_BAKE_GLTF_OUTPUT_HPP

#include <memory>

#include "io/base/output_file.hpp"
#include "tools/bake/gltf/channels.hpp"
#include "tools/bake/keys/clips.hpp"

namespace unmatrix::tools {

/// The nodes and clips of an input, in a glTF file that is not yet written.
struct BakedFile {
  std::unique_ptr<io::gltf::Writer> writer;
  BakeCounts counts;
};

/// A glTF input that has kept its original is copied, with its own keys if nothing asks for new
/// ones. `input` must outlive the result.
BakedFile bake_to_gltf(io::MatrixReader& input, const BakeOptions& options);

void write_gltf(io::gltf::Writer& writer, io::OutputFile& file, const std::string& path,
                BakeFormat format, const io::Notify& notify);

/// That of its file for an input without clips.
std::string clip_name(const io::MatrixReader& input, std::size_t clip);

void tell_of_shear_parents(const io::MatrixReader& input, const std::vector<std::string>& names);

}  // namespace unmatrix::tools

#endif
