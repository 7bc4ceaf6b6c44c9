// Makes room in a copy of a glTF file whose keys are replaced.
#ifndef UNMATRIX_IO_FORMATS_GLTF_SWEEP_HPP
#define UNMATRIX_IO_FORMATS_GLTF_SWEEP_HPP

#include "io/formats/gltf/document.hpp"
#include "io/formats/gltf/package.hpp"

namespace unmatrix::io::gltf {

/// Vacates the accessors, views and bytes that serve only the channels that move nodes. All else
/// keeps its index. `package` is a copy of `source` without its animations.
void sweep_node_keys(const Document& source, Package& package);

}  // namespace unmatrix::io::gltf

#endif
