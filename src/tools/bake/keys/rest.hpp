// The pose in which the joints are while no clip moves them.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_REST_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_REST_HPP

#include "tools/bake/keys/keys.hpp"

namespace unmatrix::tools {

struct Rest {
  /// A constant one for each joint. Empty for an input that has only its frames.
  std::vector<Track> tracks;
  /// The message for each joint whose matrix glTF cannot hold.
  std::map<std::size_t, std::string> faults;
  BakeNotes notes;
};

/// That of the scene, or else Skeleton::rest.
Rest read_rest(const io::MatrixReader& input, const BakeOptions& options);

/// Takes what is missing or faulty from the first frame of the first clip. Throws for a fault that
/// some clip would leave in view.
void complete_rest(Rest& rest, const std::vector<Motion>& clips);

}  // namespace unmatrix::tools

#endif
