#include "tools/check/reports/remedies.hpp"

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::tools {
namespace {

/// `node` is the one that the cause names.
std::string for_shear(std::optional<Reason> reason, const std::string& node) {
  switch (reason.value_or(Reason::own_matrix)) {
    case Reason::uneven_ancestor:
    case Reason::scale_compensation:
      return fmt::format(
          "Scale {} alike on all axes, or move its uneven scale to a helper joint without children",
          node);
    case Reason::scale_after_rotation:
      return fmt::format("Put the scale of {} before its rotation, or freeze it into the mesh",
                         node);
    case Reason::own_skew:
      return fmt::format("Set the skew of {} to 0, or freeze it into the mesh", node);
    default:
      return fmt::format(
          "Set the shear of {} to 0 before the export. If it has none, look for an uneven scale on "
          "a parent or a constraint's target",
          node);
  }
}

std::string for_pop(const Finding& finding, const std::string& node) {
  if (finding.cause && finding.cause->reason == Reason::whole_pose) {
    return "If this is a pose at rest or a cut, trim the clip or split it here";
  }
  return finding.pop && finding.pop->spike
             ? fmt::format("Delete this key of {}, or key it between its neighbours", node)
             : fmt::format(
                   "Ease {} over a few frames, or look here for a cut, a lost marker, an IK flip "
                   "or a switch of constraints",
                   node);
}

}  // namespace

std::string remedy_for(const Finding& finding) {
  const std::optional<Cause>& cause = finding.cause;
  const std::optional<Named>& named = cause && cause->node ? cause->node : finding.node;
  const std::string node = named ? io::excerpt(named->name) : "";
  switch (finding.kind) {
    case Kind::shear: return for_shear(cause ? std::optional(cause->reason) : std::nullopt, node);
    case Kind::perspective:
      return fmt::format("Export the transform of {} without a camera's projection in it", node);
    case Kind::invalid:
      return fmt::format("Key {} anew in these frames, or fill the gap in the capture", node);
    case Kind::mirror:
      return fmt::format(
          "If your engine minds a mirror, give {} a positive scale, and mirror the mesh and the "
          "joint's axes instead",
          node);
    case Kind::singular:
      return fmt::format(
          "If this hides {}, key its visibility or a small scale such as 0.001 instead", node);
    case Kind::homogeneous:
      return fmt::format(
          "Make the last number of the matrix of {} 1, and put the size into its scale", node);
    case Kind::pop: return for_pop(finding, node);
    case Kind::unread:
    case Kind::unread_motion:
      return finding.moves_nodes
                 ? "Bake the animation into keys on the joints before the export"
                 : "Nothing, unless this animation is needed where only joints are played";
    case Kind::cut: return "Export or copy the file again";
    case Kind::bind_shear:
    case Kind::bind_mirror:
      return fmt::format("Freeze the scales of {} and its parents, and bind the skin again", node);
    case Kind::bind_pose:
      return "Go to the bind pose before the export, or bind the skin again in this pose";
  }
  return "";
}

}  // namespace unmatrix::tools
