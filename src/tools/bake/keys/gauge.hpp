// How far played poses are from true ones, in world space.
#ifndef UNMATRIX_TOOLS_BAKE_KEYS_GAUGE_HPP
#define UNMATRIX_TOOLS_BAKE_KEYS_GAUGE_HPP

#include <cmath>

#include "tools/bake/keys/motion.hpp"

namespace unmatrix::tools {

/// The nodes that the clips of an input are played on.
struct Stage {
  std::vector<std::int32_t> parents;
  /// Local matrices. Empty for an extra parent whose child has the matrix of both.
  std::vector<std::optional<io::Matrix>> rest;
  /// The node of each joint of the input, if it has one.
  std::vector<std::optional<std::size_t>> nodes;
};

struct Miss {
  double share = 0;
  double time = 0;
  /// It, or a node that rides on it.
  std::size_t joint = 0;
};

/// A miss is the larger of two shares:
///
/// - how far any node is from its place, over the size of the scene. That is the diagonal of the
///   box around all nodes in all true poses, or where the box is a point the longest axis.
/// - how far the tip of a unit vector of a moving node goes astray, over the node's longest axis.
///   This counts for what hangs on a node and is no node, such as a mesh. A turn by a small angle
///   gives that angle in radians.
///
/// Its time for a pose follows the joints that move, whatever the number of the others.
class Gauge {
 public:
  /// The poses will have a matrix for each of `joints`.
  Gauge(const Stage& stage, const std::vector<std::size_t>& joints);

  /// Takes in a true pose, and returns the share by which `played` misses it. Later poses may yet
  /// enlarge the scene, and so make that smaller.
  double compare(double time, const Poses& truth, const Poses& played);

  /// The worst since the last call, by the size of the scene in all poses so far.
  Miss take_worst();

  /// The share of the scene's size that one unit of a track's translation has been at most.
  [[nodiscard]] double translation_weight(std::size_t track) const;

 private:
  struct Box {
    Triple low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Triple high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

    void add(const Triple& point);
  };

  /// A node that moves, with the nodes below it that do not.
  struct Link {
    std::size_t track = 0;
    std::size_t joint = 0;
    /// The nearest link above, and the product of the nodes in between if there are any.
    std::optional<std::size_t> anchor;
    std::optional<io::Matrix> between;
    /// In its own space: points whose hull holds all riders, and some that lie within theirs.
    std::vector<Triple> outer;
    std::vector<Triple> inner;
    /// Its world matrices in the last pose.
    io::Matrix truth{};
    io::Matrix played{};
    double longest_axis = 0;
    /// Its `share` is a length until take_worst() divides it.
    Miss worst_axis;
  };

  static void thin_out_riders(Link& link);
  void place(Link& link, const Poses& truth, const Poses& played);
  [[nodiscard]] double size() const;

  /// Each comes after its anchor.
  std::vector<Link> links_;
  /// For each track, the longest that the axes of its parent have been.
  std::vector<double> parent_axes_;
  Box box_;
  double longest_axis_ = 0;
  /// As Link::worst_axis.
  Miss worst_place_;
};

}  // namespace unmatrix::tools

#endif
