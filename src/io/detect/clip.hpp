// Makes a clip of rows: a skeleton of the names beside them, and a clock of their times.
#ifndef UNMATRIX_IO_DETECT_CLIP_HPP
#define UNMATRIX_IO_DETECT_CLIP_HPP

#include "io/detect/names.hpp"
#include "io/stream/matrix_shape.hpp"

namespace unmatrix::io {

/// What a file says of its clip apart from its rows.
struct ClipClues {
  std::optional<Skeleton> skeleton;
  /// Frames a second.
  std::optional<double> rate;
  /// How many of the first column make a second, where no name says it.
  std::optional<double> ticks;
  /// How many of its lengths make a metre.
  std::optional<double> length_unit;
  std::optional<SignedAxes> axes;
  /// The poses are not relative to parents, even where the file names those.
  bool in_world = false;
  /// So many labels at the end are only there to be a clock.
  std::size_t uncarried_labels = 0;
};

/// What `to_matrices` makes of the rows from `open`, once those are frames with names and times,
/// at the rate and in the range of the options. Messages call the source `name`.
std::unique_ptr<MatrixSource> as_clip(
    const OpenBare& open,
    const std::function<std::unique_ptr<MatrixSource>(const OpenBare&)>& to_matrices,
    const ClipClues& clues, const std::string& name, const ReadOptions& options);

bool is_time_name(std::string_view name);
bool is_frame_name(std::string_view name);
bool is_joint_name(std::string_view name);
bool is_rate_name(std::string_view name);

/// Whether as_clip() needs a label of this name, even without ReadOptions::labels.
bool shapes_clip(std::string_view name);

/// `parents` has a name for each joint, or if the first is -1 a number. Any other text is no
/// parent.
Skeleton skeleton_named(Names names, const Names& parents);

/// bone_rows.cpp: if the rows take turns among several joints, opens them as (frames, joints) with
/// a skeleton. Otherwise empty. It reads all rows to find out, unless the first ones settle it.
std::optional<OpenBare> by_joints(const OpenBare& open, const Contents& contents, bool in_world,
                                  const std::string& name, const ReadOptions& options);

}  // namespace unmatrix::io

#endif
