// Where the joints and the end sites of a clip are in the world.
#ifndef UNMATRIX_TOOLS_WORLD_POSITIONS_HPP
#define UNMATRIX_TOOLS_WORLD_POSITIONS_HPP

#include <unmatrix/hierarchy.hpp>
#include <vector>

#include "io/stream/matrix_reader.hpp"

namespace unmatrix::tools {

/// How many end sites the clip has that has the most.
std::size_t most_end_sites(const io::Contents& contents);

class WorldPositions {
 public:
  /// For the blocks of `reader`, with room for so many end sites. Throws unless it has a skeleton.
  WorldPositions(const io::MatrixReader& reader, std::size_t sites);

  /// Gives three numbers to each matrix, and to each site of each frame. A clip's sites are in the
  /// order of their joints, and the room that is left has NaN. For any thread. Throws if the bones
  /// turn out to have no lengths.
  void find(const io::MatrixBlock& block, io::Numbers& joints, io::Numbers& sites) const;

 private:
  template <class T>
  void find(const io::MatrixBlock& block, std::vector<T>& joints, std::vector<T>& sites) const;
  void require_lengths(const io::Numbers& joints) const;

  const io::MatrixReader& reader_;
  const io::Skeleton& skeleton_;
  /// From the space of the blocks to the world.
  Hierarchy hierarchy_;
  std::size_t sites_;
};

/// Throws for an input that has no joints to place.
const io::Skeleton& skeleton_to_place(const io::MatrixReader& reader);

}  // namespace unmatrix::tools

#endif
