#include "io/clip/on_skeleton.hpp"

#include <algorithm>

#include "io/base/text.hpp"
#include "io/clip/track_fit.hpp"

namespace unmatrix::io {
namespace {

class Fitter final : public MatrixSource {
 public:
  Fitter(std::unique_ptr<MatrixSource> source, Reopen reopen, Contents contents,
         std::shared_ptr<const Fit> fit)
      : MatrixSource(std::move(contents)),
        source_(std::move(source)),
        reopen_(std::move(reopen)),
        fit_(std::move(fit)),
        local_(fit_->joints.size()),
        world_(fit_->joints.size()) {}

  void read(std::size_t count, MatrixBlock& block) override {
    own_.layout = source_->contents().layout;
    source_->read(count / local_.size() * fit_->tracks, own_);
    block.count = own_.count / fit_->tracks * local_.size();
    block.clip = own_.clip;
    block.times = own_.times;
    block.layout = contents_.layout;
    block.numbers.resize(Precision::f64, 0);
    block.labels.clear();
    const std::size_t labels = contents_.labels.size();
    for (std::size_t first = 0; first + fit_->tracks <= own_.count; first += fit_->tracks) {
      for (const std::size_t joint : fit_->parents_first) {
        pose(joint, first);
      }
      for (std::size_t joint = 0; joint < local_.size(); ++joint) {
        block.append(local_[joint]);
        const std::size_t track = first + fit_->joints[joint].track.value_or(0);
        std::copy_n(own_.labels.data() + track * labels, labels, std::back_inserter(block.labels));
      }
    }
    block.numbers.convert(contents_.precision);
  }

  [[nodiscard]] std::unique_ptr<MatrixSource> replay(std::size_t clip) const override {
    std::unique_ptr<MatrixSource> again = source_->replay(clip);
    return std::make_unique<Fitter>(again ? std::move(again) : reopen_(), reopen_, contents_, fit_);
  }

 private:
  void pose(std::size_t index, std::size_t first) {
    const FittedJoint& joint = fit_->joints[index];
    const Matrix& above =
        joint.parent < 0 ? identity : world_[static_cast<std::size_t>(joint.parent)];
    Matrix& m = local_[index] = joint.rest;
    if (joint.track) {
      m = own_.matrix(first + *joint.track);
      std::for_each(&m[12], &m[15], [&](double& length) { length *= fit_->factor; });
      if (fit_->world) {
        Matrix lost{};
        lost.fill(std::nan(""));
        m = product(m, inverse_of(above).value_or(lost));
      } else if (joint.past_gap) {
        m = product(m, *joint.past_gap);
      }
      for (std::size_t axis = 0; axis < 3; ++axis) {
        // In the world a track that only turns lacks the scale of its ancestors too.
        const double own = fit_->world && joint.only_turns ? length_of(row_of(m, axis)) : 1;
        std::for_each(&m[4 * axis], &m[4 * axis + 3],
                      [&](double& x) { x *= joint.scale[axis] / own; });
        m[12 + axis] = (joint.place == Place::at_rest ? 0 : m[12 + axis]) +
                       (joint.place == Place::own ? 0 : joint.rest[12 + axis]);
      }
    }
    if (fit_->world) {
      world_[index] = product(m, above);
    }
  }

  std::unique_ptr<MatrixSource> source_;
  Reopen reopen_;
  std::shared_ptr<const Fit> fit_;
  MatrixBlock own_;
  std::vector<Matrix> local_;
  std::vector<Matrix> world_;
};

/// As (frames, tracks). A batch of one is its clip, and a list as long as the skeleton one pose.
Extent frames_of(Extent extent, std::size_t joints, const ReadOptions& options,
                 const std::string& file) {
  Shape& shape = extent.shape;
  while (extent.counted && shape.size() > 2 && shape.front() == 1) {
    shape.erase(shape.begin());
  }
  if (shape.size() > 2) {
    fail("{}: has the shape {}, and {} takes (frames, joints); save each clip by itself", file,
         to_text(shape), options.spell("skeleton"));
  }
  if (shape.size() < 2) {
    const bool one_pose = shape.empty() || (extent.counted && shape.front() == joints);
    shape = one_pose ? Shape{1, item_count(shape)} : Shape{shape.front(), 1};
  }
  return extent;
}

Contents on_rig(Contents contents, const Match& match, const Contents& rig, std::uint64_t frames) {
  contents.skeleton = match.skeleton;
  contents.extent.shape = {frames, match.tracks.size()};
  contents.layout = layout_4x4(vectors_of(contents.layout));
  contents.has_scales = contents.has_quadrants = contents.still = false;
  contents.original = nullptr;
  for (ClipName& clip : contents.clips) {
    clip.rest = nullptr;
  }
  if (!contents.timed) {
    contents.frame_time = rig.frame_time;
    contents.frame_rate = rig.frame_rate;
  }
  // Lengths are the skeleton's, and the turn of the root says where up is.
  if (rig.unit_and_axes && contents.unit_and_axes && contents.unit_and_axes->declares_axes) {
    contents.unit_and_axes->meters = rig.unit_and_axes->meters;
  } else if (rig.unit_and_axes) {
    contents.unit_and_axes = rig.unit_and_axes;
  }
  return contents;
}

}  // namespace

std::unique_ptr<MatrixSource> on_skeleton(std::unique_ptr<MatrixSource> source, Reopen reopen,
                                          const ReadOptions& options, const std::string& file) {
  const Contents& input = source->contents();
  const Contents& rig = *options.rig;
  const Extent extent = frames_of(input.extent, rig.extent.tracks(), options, file);
  const Match match = match_tracks(input.skeleton, extent.tracks(), options, file);
  const auto fit = std::make_shared<const Fit>(
      fit_tracks(input, *reopen(), extent.tracks(), match, options, file));
  Contents contents = on_rig(input, match, rig, extent.shape.front());
  return std::make_unique<Fitter>(std::move(source), std::move(reopen), std::move(contents), fit);
}

}  // namespace unmatrix::io
