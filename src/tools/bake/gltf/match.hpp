// Finds the nodes of an input on a character, and says where the two differ.
#ifndef UNMATRIX_TOOLS_BAKE_GLTF_MATCH_HPP
#define UNMATRIX_TOOLS_BAKE_GLTF_MATCH_HPP

#include "tools/bake/gltf/channels.hpp"
#include "tools/bake/keys/gauge.hpp"
#include "tools/bake/keys/rest.hpp"

namespace unmatrix::tools {

struct Match {
  Seats seats;
  /// The character, with the input's pose at rest on the nodes that it has too.
  Stage stage;
};

/// Goes by name: the same one, in order where it is repeated, or else the same without a namespace
/// such as "mixamorig:". An input that was baked with extra parents for shear gives the character
/// those. Throws if no node is found. Messages call the character `file`.
Match match_nodes(const io::MatrixReader& input, const Rest& rest, io::gltf::Writer& character,
                  const std::string& file);

}  // namespace unmatrix::tools

#endif
