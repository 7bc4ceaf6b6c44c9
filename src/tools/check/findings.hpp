// What a check finds in one input, as plain data.
#ifndef UNMATRIX_TOOLS_CHECK_FINDINGS_HPP
#define UNMATRIX_TOOLS_CHECK_FINDINGS_HPP

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/stream/contents.hpp"
#include "tools/check/columns.hpp"
#include "tools/check/kinds.hpp"

namespace unmatrix::tools {

/// A node or a clip.
struct Named {
  /// Its place among those that were read.
  std::size_t index = 0;
  std::string name;
};

struct Moment {
  /// Counted from 0 among the frames of its clip that were read.
  std::uint64_t frame = 0;
  /// On the clip's clock. An array has none, unless it is given a rate.
  std::optional<double> seconds;
  /// As the file itself counts, where it does. A key may lie between two frames.
  std::optional<double> source_frame;
};

/// With both ends.
struct FrameRange {
  Moment first;
  Moment last;
};

enum class Reason {
  own_matrix,
  own_scale,
  own_skew,
  own_values,
  scale_after_rotation,
  scale_compensation,
  uneven_ancestor,
  ancestor,
  whole_pose,
};

/// As the enumerators are spelled.
constexpr const char* name(Reason reason) {
  constexpr std::array names{
      "own_matrix",         "own_scale",       "own_skew", "own_values", "scale_after_rotation",
      "scale_compensation", "uneven_ancestor", "ancestor", "whole_pose"};
  return names.at(static_cast<std::size_t>(reason));
}

struct Cause {
  Reason reason = Reason::own_matrix;
  /// The node to mend, which may be the finding's own. Empty for Reason::whole_pose.
  std::optional<Named> node;
  std::string text;
};

/// What a pop moves, and so the unit of its size: degrees, the file's lengths, or a factor.
enum class PopPart { rotation, translation, scale };

constexpr const char* name(PopPart motion) {
  constexpr std::array names{"rotation", "translation", "scale"};
  return names.at(static_cast<std::size_t>(motion));
}

struct Pop {
  PopPart motion = PopPart::rotation;
  /// The next frame comes back. Otherwise it is a jump.
  bool spike = false;
  /// The size of the steps around it.
  double around = 0;
};

/// Where trouble is worst between frames, or for a kind without a size, where it was first seen.
struct Peak {
  /// Its frame is the one before, if there is one.
  Moment at;
  /// As in a Finding.
  std::optional<double> worst;
  std::optional<double> drop_error;
};

inline constexpr std::size_t max_ranges = 1000;
/// So many of them are exact on the page.
inline constexpr std::size_t ranges_on_page = 24;

/// One kind of trouble with one node in one clip, with a skin, or with the file.
struct Finding {
  Kind kind = Kind::shear;
  bool fails = false;
  /// For Kind::unread: the matrices may be wrong without that animation.
  bool moves_nodes = false;
  /// Empty for trouble with the file.
  std::optional<Named> node;
  /// Empty in a file without clips, and for what concerns all of them.
  std::optional<Named> clip;

  /// Trouble that no frame has counts none, and its ranges are of the frames around it. That of a
  /// skin or the file has no ranges.
  std::uint64_t frame_count = 0;
  std::uint64_t range_count = 0;
  /// Only the first `max_ranges` are kept.
  std::vector<FrameRange> ranges;
  std::uint64_t last_frame = 0;
  /// Roughly where all of its frames are, however many ranges they make.
  Coverage coverage;

  /// The largest shear, the largest number of the perspective column, the smallest scale, the m44
  /// farthest from 1, or the size of the pop that is most out of line.
  std::optional<double> worst;
  /// Without a worst value, its first frame.
  Moment worst_at;
  /// How far dropping it moves the tip of an axis at most, as a share of the longest axis.
  std::optional<double> drop_error;
  /// These two are about the frame `worst_at`.
  std::optional<Pop> pop;
  std::optional<Cause> cause;
  /// If no frame has it, or it is much worse between them.
  std::optional<Peak> between;

  /// What becomes of it in a bake. It may be empty.
  std::string advice;
  /// All of it in one line, but for the names of the file and the node.
  std::string text;
};

/// With its kind, node and clip, and nothing else.
Finding finding_for(const io::Contents& contents, std::size_t clip, std::size_t node, Kind kind);

struct Sketch;

struct CheckedFile {
  std::string name;
  /// Why it could not be checked. check_file() throws instead, so this is for its caller to set.
  std::string error;
  std::uint64_t matrices = 0;
  /// Such as "12 matrices (6 frames x 2 joints)".
  std::string extent;
  /// In the order of clip, node and kind, and then those of the skins and of the file.
  std::vector<Finding> findings;
  /// How many more were on ignored nodes.
  std::size_t ignored = 0;
  /// Those of Rules::ignore that fit one of its nodes.
  std::set<std::string> fitting_patterns;
  /// All that its reader had to say.
  std::vector<std::string> warnings;
  /// Only with CheckOptions::sketch.
  std::shared_ptr<const Sketch> sketch;

  [[nodiscard]] std::size_t failures() const {
    return static_cast<std::size_t>(std::count_if(findings.begin(), findings.end(),
                                                  [](const Finding& each) { return each.fails; }));
  }
  [[nodiscard]] bool passed() const { return error.empty() && failures() == 0; }
};

}  // namespace unmatrix::tools

#endif
