// The nodes and animations of glTF 2.0. Joint i is node i, whichever scene it is in.
#include <algorithm>

#include "io/base/failure.hpp"
#include "io/formats/gltf/accessors.hpp"
#include "io/formats/gltf/channel.hpp"
#include "io/formats/gltf/morph_targets.hpp"
#include "io/scene/scene.hpp"
#include "io/stream/library.hpp"

namespace unmatrix::io {
namespace {

using namespace gltf;

class GltfReader {
 public:
  GltfReader(const File& file, const ReadOptions& options)
      : document_(std::make_shared<Document>(file, options)),
        accessors_(*document_),
        root_(document_->root()),
        nodes_(root_["nodes"]),
        keep_morphs_(options.keep_morphs) {
    scene_.original = options.keep_original ? document_ : nullptr;
    scene_.has_float_keys = true;
  }

  Scene read() {
    if (nodes_.size() > max_nodes) {
      nodes_.fail(fmt::format("has more than the limit of {} nodes", max_nodes));
    }
    const std::vector<bool> animated = animated_nodes(root_);
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      add_node(nodes_.at(index), animated[index]);
    }
    link_nodes();
    mark_bones();
    const Value animations = root_["animations"];
    for (std::size_t index = 0; index < animations.size(); ++index) {
      add_clip(animations.at(index));
    }
    describe();
    return std::move(scene_);
  }

 private:
  void add_node(const Value& node, bool animated) {
    scene_.add_node(node["name"].text(), -1, document_->file().name());
    const Value matrix = node["matrix"];
    const std::vector<double> numbers = matrix.numbers({identity.begin(), identity.end()});
    if (std::equal(numbers.begin(), numbers.end(), identity.begin())) {
      add_steps(node["translation"].numbers({0, 0, 0}).data(),
                node["rotation"].numbers({0, 0, 0, 1}).data(),
                node["scale"].numbers({1, 1, 1}).data());
      return;
    }
    if (node["translation"] || node["rotation"] || node["scale"]) {
      warn_once(scene_.warnings,
                "a node has a matrix and also a translation, rotation or scale, "
                "which glTF forbids; the matrix is read");
    }
    if (!animated) {
      scene_.add_step(Transform::row_matrix, numbers.data());
      return;
    }
    // Players take the matrix apart, with any mirror on x, and let the channels replace its parts.
    Decomposition<double> rest;
    Parts<double> parts;
    parts.translation = Components<double>::aos(rest.translation.data(), 3 * sizeof(double));
    parts.rotation = Components<double>::aos(rest.rotation.data(), 4 * sizeof(double));
    parts.scale = Components<double>::aos(rest.scale.data(), 3 * sizeof(double));
    parts.status = &rest.status;
    Options options = steady_options();
    options.mirror = Mirror::x;
    if (decompose(Matrices<double>::aos(numbers.data(), 1), parts, options) != Error::none ||
        has(rest.status, Status::sheared | Status::perspective)) {
      matrix.fail("has shear or perspective on an animated node, so its channels have no meaning");
    }
    warn_once(scene_.warnings,
              "an animated node has a matrix, which glTF forbids; its channels "
              "replace the matrix's parts");
    add_steps(rest.translation.data(), rest.rotation.data(), rest.scale.data());
  }

  void add_steps(const double* translation, const double* rotation, const double* scale) {
    scene_.add_step(Transform::translation, translation);
    scene_.add_step(Transform::quaternion, rotation);
    scene_.nodes.back().scale = scene_.add_step(Transform::scale, scale);
  }

  void link_nodes() {
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Value children = nodes_.at(index)["children"];
      for (std::size_t i = 0; i < children.size(); ++i) {
        std::int32_t& parent = scene_.skeleton.parents[children.at(i).index_in(nodes_)];
        if (parent >= 0) {
          children.at(i).fail(
              fmt::format("is already a child of node {}, which makes a cycle or a "
                          "second parent",
                          parent));
        }
        parent = static_cast<std::int32_t>(index);
      }
    }
  }

  /// A skin moves no node, so a broken one does not keep the nodes from being read.
  void mark_bones() try {
    const Value skins = root_["skins"];
    for (std::size_t skin = 0; skin < skins.size(); ++skin) {
      const Value joints = skins.at(skin)["joints"];
      for (std::size_t i = 0; i < joints.size(); ++i) {
        scene_.skeleton.bones[joints.at(i).index_in(nodes_)] = true;
      }
    }
  } catch (const Failure&) {
    return;
  }

  void add_clip(const Value& animation) {
    Clip& clip = scene_.clips.emplace_back();
    clip.name = animation["name"].text();
    const Value channels = animation["channels"];
    for (std::size_t index = 0; index < channels.size(); ++index) {
      const Value channel = channels.at(index);
      std::string other;
      const auto sampler = [&] { return channel["sampler"].item_of(animation["samplers"]); };
      if (const auto target = target_of(channel, nodes_, other)) {
        clip.curves.push_back(node_curve_of(sampler(), *target));
      } else if (const auto node = node_of(channel, nodes_, other);
                 keep_morphs_ && node && other == "weights") {
        add_morphs(sampler(), *node, clip);
      } else {
        warn_once(clip.asides,
                  fmt::format("animates {}, which gives no matrices",
                              other == "weights" ? "morph target weights" : excerpt(other)));
      }
    }
  }

  /// A node without morph targets has nothing that its weights could move.
  void add_morphs(const Value& sampler, std::size_t node, Clip& clip) {
    const std::vector<std::string> names = morph_targets_of(root_, node).names;
    if (names.empty()) {
      return;
    }
    if (names.size() > morphs_left_) {
      sampler.fail(
          fmt::format("takes the animated morph targets beyond the limit of {}", max_nodes));
    }
    morphs_left_ -= names.size();
    const Curve curve = curve_of(sampler, names.size(), 1, Blend::linear);
    clip.key_times.push_back(curve.times);
    add_morph_curves(curve, node, names, clip.morphs);
  }

  Curve node_curve_of(const Value& sampler, const Target& target) {
    const std::size_t width = target.property.width;
    Curve curve = curve_of(sampler, width, width, width == 4 ? Blend::arc : Blend::linear);
    curve.target =
        scene_.steps[scene_.nodes[target.node].first_step + target.property.index].offset;
    return curve;
  }

  /// A key has `width` numbers, and an item of its accessor `item_width`.
  Curve curve_of(const Value& sampler, std::size_t width, std::size_t item_width, Blend linear) {
    Curve curve;
    curve.width = width;
    const std::string blend = sampler["interpolation"].text("LINEAR");
    if (blend == "LINEAR") {
      curve.blends = {linear};
    } else if (blend == "STEP" || blend == "CUBICSPLINE") {
      curve.blends = {blend == "STEP" ? Blend::step : Blend::spline};
    } else {
      sampler["interpolation"].fail(
          fmt::format("is {}; STEP, LINEAR and CUBICSPLINE are read", excerpt(blend)));
    }
    curve.times = accessors_.read(sampler["input"], 1);
    if (curve.times != checked_times_ && !are_key_times(*curve.times)) {
      sampler["input"].fail("must hold times that are finite and in order");
    }
    checked_times_ = curve.times;
    curve.values = accessors_.read(sampler["output"], item_width);
    const std::size_t needed = curve.times->size() * (blend == "CUBICSPLINE" ? 3 : 1);
    if (curve.values->size() != needed * curve.width) {
      sampler["output"].fail(fmt::format("has {} values, but its times call for {}",
                                         curve.values->size() / item_width,
                                         needed * width / item_width));
    }
    return curve;
  }

  void describe() {
    const Value asset = root_["asset"];
    scene_.facts.emplace_back("version",
                              asset["version"].text() + (document_->binary() ? ", GLB" : ""));
    if (const std::string least = asset["minVersion"].text("2.0"); least != "2" && least != "2.0" &&
                                                                   !starts_with(least, "2.0.") &&
                                                                   !starts_with(least, "1.")) {
      warn_once(scene_.warnings,
                fmt::format("needs a reader of version {}; it is read as 2.0, without whatever "
                            "later versions add",
                            excerpt(least)));
    }
    if (asset["generator"]) {
      scene_.facts.emplace_back("made by", asset["generator"].text());
    }
    const Value used = root_["extensionsUsed"];
    for (std::size_t index = 0; index < used.size(); ++index) {
      scene_.facts.emplace_back("extension", used.at(index).text());
      if (used.at(index).text() == "EXT_mesh_gpu_instancing") {
        warn_once(scene_.warnings, "the instances of EXT_mesh_gpu_instancing are not read");
      }
    }
    const Value required = root_["extensionsRequired"];
    for (std::size_t index = 0; index < required.size(); ++index) {
      const std::string name = required.at(index).text();
      constexpr std::array known{"*_materials_*", "*_texture_*", "*_lights_*", "*_mesh*",
                                 "KHR_animation_pointer"};
      if (std::none_of(known.begin(), known.end(),
                       [&](const char* pattern) { return matches(name, pattern); })) {
        warn_once(scene_.warnings, fmt::format("requires the unknown extension {}; the nodes are "
                                               "read without it",
                                               excerpt(name)));
      }
    }
  }

  std::shared_ptr<Document> document_;
  Accessors accessors_;
  Value root_;
  Value nodes_;
  bool keep_morphs_;
  /// How many more morph targets the clips may list, which each lists anew.
  std::size_t morphs_left_ = max_nodes;
  Scene scene_;
  Series checked_times_;
};

}  // namespace

std::unique_ptr<MatrixSource> open_gltf(const File& file, const ReadOptions& options) {
  return play(GltfReader(file, options).read(), file.name(), options);
}

}  // namespace unmatrix::io
