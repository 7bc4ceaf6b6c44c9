// Reads, checks and bakes files as the program does. Link to unmatrix::tools.
//
// No call throws, prints or keeps any state, so several may run at once. Paths and texts are UTF-8.
// The structs gain members only at their ends, so set members by name.
#ifndef UNMATRIX_TOOLS_HPP
#define UNMATRIX_TOOLS_HPP

#include <unmatrix/export.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace unmatrix {

/// The program's reading options, with its words for their values. What is empty is not given.
struct ReadOptions {
  /// What bare matrices are for: "row" or "column" vectors.
  std::string vectors;
  /// "local" or "world". Only read_file() and check_file() take "world".
  std::string space;
  /// "f32" or "f64", to which the numbers are rounded. bake_file() works in "f64".
  std::string precision;
  /// The form of the rotations in an array or a table, such as "euler:ZXY:degrees".
  std::string form;
  /// Which array of an NPZ or JSON file, and which columns of a table.
  std::string array;
  std::string columns;
  /// The array or the three columns that go with a rotation, or "none".
  std::string position;
  /// The path is a folder, with a frame for each file.
  bool stack = false;
  /// A clip's name, its number from 0, or "all". Without it, read_file() takes the first.
  std::string clip;
  /// Resamples an animation at so many frames a second.
  std::optional<double> fps;
  /// Seconds on the clip's clock.
  std::optional<double> range_start;
  std::optional<double> range_end;
  /// Whether the position channels of a BVH "replace" its offsets, or "add" to them.
  std::string offsets;
  /// A folder under which a glTF file may name other files, besides its own.
  std::string asset_root;
  /// The new axes in terms of the old, as "x,z,-y"; or "gltf", "unity", "unreal" or "blender".
  std::string axes;
  /// Multiplies every length.
  std::optional<double> length_scale;
  /// The most threads to use, or 0 for all. They end with the call.
  int threads = 1;
};

/// What every call gives.
struct Outcome {
  /// Where, what, and what to do. If it is not empty, only the members of Outcome are filled.
  std::string error;
  /// What did not stop the work, such as animation that could not be read.
  std::vector<std::string> warnings;
  /// The inputs and the files that they name, each once, for a build system to watch.
  std::vector<std::string> dependencies;
};

struct Clip {
  std::string name;
  std::size_t first_frame = 0;
  std::size_t frame_count = 0;
};

/// What stands beside the matrices of a table, such as a time.
struct Field {
  std::string name;
  /// One for each matrix.
  std::vector<std::string> values;
};

struct Loaded : Outcome {
  /// Sixteen numbers each, with the translation at 12, 13 and 14, whatever the file has.
  std::vector<double> matrices;
  /// How they are arranged, with the last axis fastest. For an animation it is {frames, nodes}.
  std::vector<std::size_t> shape;
  /// Where the file holds them, the three scales that each matrix was made from, or NaN.
  std::vector<double> sign_hints;
  /// For each node of an animation. A root has the parent -1.
  std::vector<std::string> names;
  std::vector<std::int32_t> parents;
  /// For each frame of an animation, in seconds.
  std::vector<double> times;
  /// Empty for a format without clips.
  std::vector<Clip> clips;
  std::vector<Field> fields;
  /// The length of one unit, where it is known.
  std::optional<double> meters;
  /// With `meters`, the axes that point right, up and to the viewer, such as "x,z,-y".
  std::string axes;
};

/// Reads a file of any of the program's formats, whole into memory.
[[nodiscard]] UNMATRIX_TOOLS_API Loaded read_file(const std::string& path,
                                                  const ReadOptions& options = {});

}  // namespace unmatrix

#endif
