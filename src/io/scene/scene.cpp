#include "io/scene/scene.hpp"

#include <algorithm>
#include <limits>

#include "io/scene/player.hpp"

namespace unmatrix::io {
namespace {

ClipOutline outline_of(const Clip& clip) {
  const auto bends = [](Blend blend) {
    return blend != Blend::linear && blend != Blend::arc && blend != Blend::parts;
  };
  ClipOutline outline = static_cast<const ClipOutline&>(clip);
  for (const Curve& curve : clip.curves) {
    outline.key_times.push_back(curve.times);
    outline.coarse =
        outline.coarse ||
        (curve.times->size() > 1 && std::any_of(curve.blends.begin(), curve.blends.end(), bends));
  }
  return outline;
}

Makeup makeup_of(const Scene& scene, const Node& node) {
  Makeup makeup = Makeup::parts;
  bool scaled_later = false;
  for (std::size_t i = 0; i < node.step_count; ++i) {
    switch (scene.steps[node.first_step + i].kind) {
      case Transform::skew: return Makeup::skew;
      case Transform::row_matrix:
      case Transform::column_matrix: makeup = Makeup::matrix; break;
      case Transform::scale: scaled_later = true; break;
      case Transform::translation: break;
      default: makeup = scaled_later && makeup == Makeup::parts ? Makeup::scale_after_turn : makeup;
    }
  }
  return makeup;
}

class StepPoser final : public Poser {
 public:
  StepPoser(const Scene& scene, const Clip* clip)
      : scene_(scene), clip_(clip), values_(scene.values) {}

  void pose(double time, double* matrices, double* scales) override {
    if (clip_ != nullptr) {
      for (const Curve& curve : clip_->curves) {
        curve.sample(time, &values_[curve.target]);
      }
    }
    for (const Node& node : scene_.nodes) {
      Matrix m = identity;
      for (std::size_t i = 0; i < node.step_count; ++i) {
        const Step step = scene_.steps[node.first_step + i];
        const Matrix next = matrix_of(step.kind, &values_[step.offset]);
        m = i == 0 ? next : product(next, m);
      }
      matrices = std::copy(m.begin(), m.end(), matrices);
      scales = node.scale ? std::copy_n(&values_[*node.scale], 3, scales)
                          : std::fill_n(scales, 3, std::numeric_limits<double>::quiet_NaN());
    }
  }

 private:
  const Scene& scene_;
  const Clip* clip_;
  std::vector<double> values_;
};

}  // namespace

void Scene::add_node(std::string name, std::int32_t parent, const std::string& file) {
  add_joint(std::move(name), parent, file);
  nodes.push_back({steps.size(), 0, std::nullopt});
}

std::size_t Scene::add_step(Transform kind, const double* numbers) {
  steps.push_back({kind, values.size()});
  ++nodes.back().step_count;
  values.insert(values.end(), numbers, numbers + value_count(kind));
  return steps.back().offset;
}

std::unique_ptr<MatrixSource> play(Scene scene, const std::string& file,
                                   const ReadOptions& options) {
  const auto shared = std::make_shared<const Scene>(std::move(scene));
  Show show;
  show.scene = static_cast<const SceneOutline&>(*shared);
  for (const Node& node : shared->nodes) {
    show.scene.skeleton.makeups.push_back(makeup_of(*shared, node));
  }
  std::transform(shared->clips.begin(), shared->clips.end(), std::back_inserter(show.clips),
                 outline_of);
  show.start = [shared](std::optional<std::size_t> clip, const Notify& /*notify*/) {
    return std::make_unique<StepPoser>(*shared, clip ? &shared->clips[*clip] : nullptr);
  };
  return play(std::move(show), file, options);
}

}  // namespace unmatrix::io
