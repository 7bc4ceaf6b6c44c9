// Finds the steps from frame to frame that are out of line with the steps around them.
#ifndef UNMATRIX_TOOLS_CHECK_POPS_HPP
#define UNMATRIX_TOOLS_CHECK_POPS_HPP

#include <deque>
#include <functional>

#include "io/stream/matrix_reader.hpp"
#include "io/stream/parts.hpp"
#include "tools/check/findings.hpp"

namespace unmatrix::tools {

struct FoundPop {
  std::size_t clip = 0;
  std::size_t node = 0;
  /// The frame that stands out, or the first after a jump.
  Moment moment;
  Pop pop;
  double size = 0;
  /// Its size over the most that would have passed, which compares one PopPart with another.
  double excess = 0;
};

/// Holds a dozen frames, however long the clip is.
class PopFinder {
 public:
  /// Takes the pops of one frame, which has some, in the order of their nodes. Frames come in
  /// order.
  using Found = std::function<void(const std::vector<FoundPop>&)>;

  /// `reader` must outlive it.
  PopFinder(const io::MatrixReader& reader, Found found);

  /// The reader's next block, and its parts with quaternions.
  void add(const io::MatrixBlock& matrices, const io::PartBlock& parts);

  /// Judges the frames that were waiting for later ones. A block of another clip does so too.
  void end_clip();

 private:
  struct Pose {
    std::array<double, 3> translation;
    std::array<double, 4> rotation;
    std::array<double, 3> scale;
    double homogeneous;
    Status status;
  };

  /// For each PopPart, what is quickest to work out: the chord between two quaternions, a length,
  /// and a factor. NaN where it is not known.
  using Distances = std::array<float, 3>;

  struct Step {
    /// From the frame before.
    Distances size;
    /// From the frame before that one. It is known only after a step that is not small.
    Distances across;
    /// It is the way back from a spike, and so no pop of its own.
    std::array<bool, 3> returns;
    /// The largest difference of a scale from the frame before, as against its factor.
    float growth;
  };

  struct Frame {
    Moment moment;
    /// Since the frame before, in seconds, or 1 where there is no clock.
    double duration = 1;
    /// One for each node.
    std::vector<Step> steps;
    /// The nodes whose steps are not small.
    std::vector<std::size_t> suspects;
  };

  static Distances between(const Pose& a, const Pose& b);
  void add_frame(const Moment& moment);
  void judge_next();
  std::optional<FoundPop> judge(std::size_t node, PopPart motion);
  [[nodiscard]] std::optional<double> speed_around(std::size_t first, std::size_t last,
                                                   std::size_t node, PopPart motion) const;
  [[nodiscard]] bool grows_steadily(std::size_t first, std::size_t last, std::size_t node) const;
  [[nodiscard]] Distances slack(std::size_t node) const;

  const io::MatrixReader& reader_;
  Found found_;
  std::size_t tracks_;
  std::size_t clip_ = 0;
  /// For each node, the length that its moves are measured by. Empty before a clip's first frame.
  std::vector<double> yardsticks_;
  /// The last three frames, the latest first. Empty where the clip has had none.
  std::array<std::vector<Pose>, 3> poses_;
  Moment latest_;
  std::deque<Frame> frames_;
  /// The first of `frames_` that has not been judged.
  std::size_t next_ = 0;
  /// Kept for its memory.
  Frame spare_;
};

}  // namespace unmatrix::tools

#endif
