#include "tools/check/causes.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/elementary.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "io/stream/sides.hpp"
#include "tools/pipeline.hpp"
#include "tools/shear.hpp"

namespace unmatrix::tools {
namespace {

using io::Composition;

std::optional<std::size_t> parent_of(const io::Skeleton& skeleton, std::size_t node) {
  const std::int32_t parent = skeleton.parents[node];
  return parent < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(parent));
}

/// The largest cosine between two axes, which no rotation, mirror or even scale after it changes.
double lean_of(const io::Matrix& m) {
  double lean = 0;
  for (std::size_t row = 0; row < 3; ++row) {
    const double* a = &m[4 * row];
    const double* b = &m[4 * ((row + 1) % 3)];
    const double lengths = io::length_of(a[0], a[1], a[2]) * io::length_of(b[0], b[1], b[2]);
    if (lengths > 0) {
      lean = std::max(lean, std::abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / lengths);
    }
  }
  return lean;
}

/// Whether a scale has what it takes to cause `kind`.
bool can_cause(const Triple& scale, Kind kind) {
  const auto [least, most] =
      std::minmax({std::abs(scale[0]), std::abs(scale[1]), std::abs(scale[2])});
  switch (kind) {
    case Kind::shear: return most - least > 1e-6 * most;
    case Kind::mirror: return scale[0] * scale[1] * scale[2] < 0;
    case Kind::singular: return least <= 1e-6 * most;
    default: return false;
  }
}

/// With enough digits to show that it is uneven, where the tolerance is the default.
std::string spelled(const Triple& scale) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", scale[0], scale[1], scale[2]);
}

Cause inherited_from(const io::Skeleton& skeleton, std::size_t ancestor) {
  const std::string& name = skeleton.names[ancestor];
  return {Reason::ancestor, Named{ancestor, name}, "it inherits that from " + io::excerpt(name)};
}

/// The local matrices of one frame.
class LocalPose {
 public:
  LocalPose(const io::Contents& contents, const io::Skeleton& skeleton,
            const io::MatrixBlock& matrices, const io::PartBlock& parts, std::uint64_t frame)
      : skeleton_(skeleton),
        has_scales_(contents.has_scales),
        matrices_(matrices),
        parts_(parts),
        first_(static_cast<std::size_t>(frame * skeleton.names.size() - matrices.first_in_clip)) {}

  /// Why the node's local matrix has `kind`.
  [[nodiscard]] std::optional<Cause> own_cause(std::size_t node, Kind kind) const {
    const std::optional<Triple> scale = authored_scale(node);
    if (kind != Kind::shear && scale && can_cause(*scale, kind)) {
      return blame(Reason::own_scale, node, "its own scale is " + spelled(*scale));
    }
    if (kind == Kind::invalid && composition(node) != Composition::matrix) {
      return invalid_steps(node);
    }
    switch (composition(node)) {
      case Composition::matrix:
        return blame(Reason::own_matrix, node, "the file stores it in the node's own matrix");
      case Composition::skew:
        return kind == Kind::shear ? blame(Reason::own_skew, node, "it has a skew of its own")
                                   : std::optional<Cause>();
      case Composition::scale_after_turn:
        return kind == Kind::shear ? blame(Reason::scale_after_rotation, node,
                                           "an uneven scale of its own comes after its rotation")
                                   : std::optional<Cause>();
      case Composition::compensated:
      case Composition::scaled_along_own_axes: return undone_scale(node, kind);
      default: return std::nullopt;
    }
  }

  /// Why its world matrix has.
  [[nodiscard]] std::optional<Cause> world_cause(std::size_t node, Kind kind) const {
    const std::optional<std::size_t> source =
        kind == Kind::shear ? source_of_shear(node) : nearest_with(node, kind);
    if (!source) {
      return std::nullopt;
    }
    if (*source == node) {
      return own_cause(node, kind);
    }
    if (kind == Kind::shear && !has_kind(*source, kind)) {
      const Triple scale =
          authored_scale(*source).value_or(parts_[io::Part::scale].item<3>(first_ + *source));
      return blame(Reason::uneven_ancestor, *source,
                   fmt::format("it is turned under the uneven scale {} of {}", spelled(scale),
                               io::excerpt(skeleton_.names[*source])));
    }
    return inherited_from(skeleton_, *source);
  }

 private:
  [[nodiscard]] Cause blame(Reason reason, std::size_t node, std::string text) const {
    return {reason, Named{node, skeleton_.names[node]}, std::move(text)};
  }

  [[nodiscard]] Composition composition(std::size_t node) const {
    return node < skeleton_.compositions.size() ? skeleton_.compositions[node] : Composition::parts;
  }

  [[nodiscard]] std::optional<Triple> authored_scale(std::size_t node) const {
    if (!has_scales_ || std::isnan(matrices_.scales[3 * (first_ + node)])) {
      return std::nullopt;
    }
    return matrices_.scales.item<3>(first_ + node);
  }

  [[nodiscard]] bool has_kind(std::size_t node, Kind kind) const {
    const Status status = parts_.status[first_ + node];
    switch (kind) {
      case Kind::shear: return has(status, Status::sheared);
      case Kind::invalid: return has(status, Status::invalid);
      case Kind::mirror: return has(status, Status::mirrored);
      case Kind::singular: return has(status, Status::singular);
      case Kind::homogeneous: return parts_[io::Part::homogeneous][first_ + node] != 1;
      default:
        return has(status, Status::perspective) &&
               !io::perspective_is_rounding(matrices_.matrix(first_ + node));
    }
  }

  /// The node itself, or else the nearest of its ancestors, whose local matrix has `kind`.
  [[nodiscard]] std::optional<std::size_t> nearest_with(std::size_t node, Kind kind) const {
    std::optional<std::size_t> each = node;
    while (each && !has_kind(*each, kind)) {
      each = parent_of(skeleton_, *each);
    }
    return each;
  }

  /// Follows the node's axes up through its ancestors, and takes the one that adds most to their
  /// lean. Lean that a higher ancestor takes away again, as under compensation, does not count.
  [[nodiscard]] std::optional<std::size_t> source_of_shear(std::size_t node) const {
    std::vector<std::pair<std::size_t, double>> leans;
    io::Matrix m = io::identity;
    for (std::optional<std::size_t> each = node; each; each = parent_of(skeleton_, *each)) {
      m = io::product(m, matrices_.matrix(first_ + *each));
      leans.emplace_back(*each, lean_of(m));
    }
    for (std::size_t i = leans.size() - 1; i > 0; --i) {
      leans[i - 1].second = std::min(leans[i - 1].second, leans[i].second);
    }
    std::optional<std::size_t> source;
    double before = 0;
    double most = 0;
    for (const auto& [each, lean] : leans) {
      if (lean - before > most) {
        most = lean - before;
        source = each;
      }
      before = lean;
    }
    return source;
  }

  /// A node that undoes its parent's scale has that among its numbers too.
  [[nodiscard]] Cause invalid_steps(std::size_t node) const {
    std::size_t source = node;
    while (composition(source) == Composition::compensated ||
           composition(source) == Composition::scaled_along_own_axes) {
      const std::optional<std::size_t> parent = parent_of(skeleton_, source);
      if (!parent || !has_kind(*parent, Kind::invalid)) {
        break;
      }
      source = *parent;
    }
    return source == node ? blame(Reason::own_values, node, "its own keys or values make it so")
                          : inherited_from(skeleton_, source);
  }

  /// The local matrix undoes all the scale that the parent has along its own axes: the parent's
  /// own, and what that has taken on from above in the same way.
  [[nodiscard]] std::optional<Cause> undone_scale(std::size_t node, Kind kind) const {
    const bool compensated = composition(node) == Composition::compensated;
    bool counts = true;
    for (auto each = parent_of(skeleton_, node); each; each = parent_of(skeleton_, *each)) {
      const std::optional<Triple> scale = authored_scale(*each);
      if (counts && scale && can_cause(*scale, kind)) {
        return blame(Reason::scale_compensation, *each,
                     fmt::format("it {} the {}scale {} of {} ({})",
                                 compensated ? "undoes" : "takes along its own axes",
                                 kind == Kind::shear ? "uneven " : "", spelled(*scale),
                                 io::excerpt(skeleton_.names[*each]),
                                 compensated ? "segment scale compensation" : "inherit type RrSs"));
      }
      counts = composition(*each) == Composition::scaled_along_own_axes;
      if (!counts && composition(*each) != Composition::compensated) {
        break;
      }
    }
    return std::nullopt;
  }

  const io::Skeleton& skeleton_;
  bool has_scales_;
  const io::MatrixBlock& matrices_;
  const io::PartBlock& parts_;
  /// Where the frame starts in the block.
  std::size_t first_;
};

}  // namespace

CauseFinder::CauseFinder(const io::MatrixReader& reader, const Options& options)
    : reader_(reader), options_(options), local_parts_(parts_header(reader.contents(), options)) {}

std::optional<Cause> CauseFinder::of(const Finding& finding, const io::MatrixBlock& matrices,
                                     const io::PartBlock& parts) {
  const std::optional<io::Skeleton>& skeleton = reader_.contents().skeleton;
  if (!skeleton || !finding.node) {
    return std::nullopt;
  }
  const std::uint64_t frame = finding.worst_at.frame;
  if (skeleton->space == io::Space::local) {
    return LocalPose(reader_.contents(), *skeleton, matrices, parts, frame)
        .own_cause(finding.node->index, finding.kind);
  }
  if (!local_reader_) {
    io::ReadOptions reading = reader_.options().silenced();
    reading.space = io::Space::local;
    reading.noise = reader_.contents().noise;
    local_reader_ = io::open_matrices(reader_.file(), reading);
    local_reader_->allow_noise();
  }
  // Both readers cut the input into the same blocks.
  if (local_reader_->count() < reader_.count()) {
    while (local_reader_->count() < reader_.count() && local_reader_->read(local_matrices_)) {
    }
    decompose_block(local_matrices_, local_parts_, options_);
  }
  if (local_matrices_.first != matrices.first || local_matrices_.count != matrices.count) {
    io::fail("{}: has changed while it was read", reader_.file().name());
  }
  return LocalPose(local_reader_->contents(), *skeleton, local_matrices_, local_parts_, frame)
      .world_cause(finding.node->index, finding.kind);
}

std::vector<std::size_t> chain_to(const io::Skeleton& skeleton, std::size_t node) {
  std::vector<std::size_t> chain;
  for (std::optional<std::size_t> each = node; each; each = parent_of(skeleton, *each)) {
    chain.push_back(*each);
  }
  std::reverse(chain.begin(), chain.end());
  return chain;
}

/// Only the node's chain can be the cause, so that alone is posed, as a skeleton of its own.
std::optional<Cause> cause_in_pose(const io::Skeleton& skeleton, std::size_t node, Kind kind,
                                   const std::function<io::JointPose(std::size_t joint)>& pose_of,
                                   const Options& options) {
  const std::vector<std::size_t> chain = chain_to(skeleton, node);
  io::Skeleton limb;
  io::MatrixBlock matrices;
  std::vector<double>& numbers = matrices.numbers.as<double>();
  std::vector<double>& scales = matrices.scales.as<double>();
  for (const std::size_t joint : chain) {
    limb.parents.push_back(static_cast<std::int32_t>(matrices.count++) - 1);
    limb.names.push_back(skeleton.names[joint]);
    limb.compositions.push_back(skeleton.compositions.empty() ? Composition::parts
                                                              : skeleton.compositions[joint]);
    const io::JointPose pose = pose_of(joint);
    numbers.insert(numbers.end(), pose.matrix.begin(), pose.matrix.end());
    scales.insert(scales.end(), pose.scale.begin(), pose.scale.end());
  }
  io::Contents contents;
  contents.has_scales = true;
  io::PartBlock parts(parts_header(contents, options));
  decompose_block(matrices, parts, options);
  const LocalPose pose(contents, limb, matrices, parts, 0);
  std::optional<Cause> cause = skeleton.space == io::Space::world
                                   ? pose.world_cause(chain.size() - 1, kind)
                                   : pose.own_cause(chain.size() - 1, kind);
  if (cause && cause->node) {
    cause->node->index = chain[cause->node->index];
  }
  return cause;
}

PopCauses::PopCauses(const io::Contents& contents, const std::vector<FoundPop>& frame)
    : contents_(contents) {
  for (const FoundPop& found : frame) {
    sources_.emplace(found.node, found.node);
  }
  const bool carried = contents.skeleton && contents.skeleton->space == io::Space::world;
  for (auto& [node, source] : sources_) {
    for (auto each = carried ? parent_of(*contents.skeleton, node) : std::nullopt; each;
         each = parent_of(*contents.skeleton, *each)) {
      source = sources_.count(*each) > 0 ? *each : source;
    }
    own_ += source == node ? 1U : 0U;
  }
}

std::optional<Cause> PopCauses::of(std::size_t node) const {
  // Fewer may be one limb that the tracker has lost.
  constexpr std::size_t many = 5;
  if (const std::size_t source = sources_.at(node); source != node && contents_.skeleton) {
    return inherited_from(*contents_.skeleton, source);
  }
  if (own_ >= many) {
    return Cause{Reason::whole_pose, std::nullopt,
                 fmt::format("{} nodes pop at once, as at a cut or beside a rest pose", own_)};
  }
  return std::nullopt;
}

}  // namespace unmatrix::tools
