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
  /// "f32" or "f64", to which the numbers are rounded. bake_files() works in "f64".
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
  /// Resamples an animation at so many frames a second. Without it, FBX has its file's rate.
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
  /// The most threads to use, or 0 for default_threads(). They end with the call.
  int threads = 1;
  /// In place of `fps`, a frame at each time at which a curve has a key: the program's --fps keys.
  bool fps_keys = false;
  /// Any options of the call as "name=value", such as "axes=unity", also those that have no member.
  /// They come after the members.
  std::vector<std::string> by_name;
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

struct CheckOptions : ReadOptions {
  /// The kinds of finding that fail, with commas between them, or "all" or "none". Without it they
  /// are "shear,perspective,invalid,cut,unread_motion".
  std::string fail_on;
  /// Nodes to pass over, by patterns in which * stands for any text and ? for one byte.
  std::vector<std::string> ignore;
  /// Shear up to this is no finding. Without it, that is 1e-4.
  std::optional<double> tolerance;
  /// A project's file of rules. The members above replace what it says, and `ignore` adds to it.
  std::string config;
  /// Gives the same bits on every processor.
  bool reproducible = false;
};

struct Moment {
  /// Counted from 0 among the frames of its clip that were read.
  std::size_t frame = 0;
  /// On the clip's clock, and as the file itself counts frames, where it has these.
  std::optional<double> seconds;
  std::optional<double> source_frame;
};

/// With both ends.
struct FrameRange {
  Moment first;
  Moment last;
};

struct Cause {
  /// Such as "uneven_ancestor". A later release may have more kinds.
  std::string kind;
  std::string text;
  /// The node to mend, if there is one.
  std::string node;
  std::optional<std::size_t> node_index;
};

/// One kind of trouble, with one node in one clip.
struct Finding {
  /// Such as "shear" or "pop". A later release may have more kinds.
  std::string kind;
  bool fails = false;
  /// What, when and why in one line, for people. It ends with the advice, if there is any.
  std::string text;
  std::string advice;
  /// Without an index there is none: "unread" and "cut" have no node, and an array no clip.
  std::string node;
  std::optional<std::size_t> node_index;
  std::string clip;
  std::optional<std::size_t> clip_index;
  /// It is 0 for a finding between two frames, whose ranges are the frames around it.
  std::size_t frame_count = 0;
  /// Only the first 1,000 are kept.
  std::vector<FrameRange> ranges;
  /// For a kind that has a size. For any other, `worst_at` is its first frame.
  std::optional<double> worst;
  Moment worst_at;
  /// What a pop moves, and so the unit of `worst`: "rotation" in degrees, "translation" or "scale".
  std::string part;
  /// How far dropping it moves the tip of an axis, as a share of the longest. It may be infinite.
  std::optional<double> drop_error;
  std::optional<Cause> cause;
};

struct Report : Outcome {
  /// The file was read, and no finding fails.
  bool passed = false;
  std::size_t matrix_count = 0;
  std::vector<Finding> findings;
  /// How many more were on ignored nodes.
  std::size_t ignored_count = 0;
};

struct BakeOptions : ReadOptions {
  /// "keep" it with an extra node, which is the default, or "drop" it for the nearest rotation.
  std::string shear;
  /// Shear up to this is dropped in any case.
  double tolerance = 1e-4;
  /// Which scales of a mirror are negative: "all", "x", "y", "z" or "nearest". Without it, the
  /// file's own signs are kept.
  std::string mirror;
  /// The share of an axis's length by which a key may miss its matrix rather than jump. Empty:
  /// the input's own rounding.
  std::optional<double> noise;
  /// The rotation channels of a BVH as it lists them, such as "ZXY".
  std::string order;
  /// Takes the fewest keys that stay this near to the source, as a share of the scene's size.
  /// Without it, keys are only added, until they are within 0.01.
  std::optional<double> max_error;
  /// A glTF character, which is written to the output with the clips on its nodes of the same name.
  std::string onto;
  /// Gives the same bits on every processor.
  bool reproducible = false;
};

struct Baked : Outcome {
  /// With `onto`, those of the character that an input has too.
  std::size_t node_count = 0;
  std::size_t clip_count = 0;
  /// In the channels of glTF that were made anew.
  std::size_t key_count = 0;
  /// With `max_error`, the largest error that was measured.
  std::optional<double> error_reached;
};

/// Reads a file of any of the program's formats, whole into memory.
[[nodiscard]] UNMATRIX_TOOLS_API Loaded read_file(const std::string& path,
                                                  const ReadOptions& options = {});

/// Finds what translation, rotation and scale cannot hold, in every clip unless one is named.
[[nodiscard]] UNMATRIX_TOOLS_API Report check_file(const std::string& path,
                                                   const CheckOptions& options = {});

/// Writes translation, rotation and scale to a ".glb", ".gltf" or ".bvh" file, which appears whole
/// or not at all. Several inputs need BakeOptions::onto.
[[nodiscard]] UNMATRIX_TOOLS_API Baked bake_files(const std::vector<std::string>& inputs,
                                                  const std::string& output,
                                                  const BakeOptions& options = {});

}  // namespace unmatrix

#endif
