// A glTF character that gets the clips of other files.
#ifndef UNMATRIX_TOOLS_BAKE_GLTF_CHARACTER_HPP
#define UNMATRIX_TOOLS_BAKE_GLTF_CHARACTER_HPP

#include <set>

#include "tools/bake/gltf/output.hpp"

namespace unmatrix::tools {

class Character {
 public:
  /// Opens BakeOptions::onto. Of `reading` it takes only what is not about the inputs' contents.
  /// `options` must outlive it.
  Character(const io::ReadOptions& reading, const BakeOptions& options);

  /// Bakes the clips of an unread input. A still scene is a clip of one frame.
  void add(io::MatrixReader& input);

  /// The character with all that it had, and the new clips after its own. Call it once.
  BakedFile finish();

 private:
  struct NewClip {
    io::gltf::BakedClip baked;
    /// For when another clip has its name.
    std::string other_name;
  };

  const BakeOptions& options_;
  io::MatrixReader source_;
  BakedFile file_;
  std::vector<NewClip> clips_;
  std::set<std::size_t> matched_;
};

}  // namespace unmatrix::tools

#endif
