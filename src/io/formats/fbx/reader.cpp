// The nodes and takes of FBX 6.1 to 7.7. The layers of this folder, from the bottom up:
//
//   document, values   the file as a tree of records, from binary or text
//   objects, settings  objects with properties and connections
//   rig, takes         nodes at rest, and layers of curves on their properties
//   spans, constraints  what a take's keys say about its span, and about what else drives its nodes
//   evaluator              matrices at any time
#include "io/base/text.hpp"
#include "io/formats/fbx/bind_pose.hpp"
#include "io/formats/fbx/constraints.hpp"
#include "io/formats/fbx/evaluator.hpp"
#include "io/formats/fbx/spans.hpp"

namespace unmatrix::io {
namespace {

using namespace fbx;

SceneOutline outline_of(const Document& document, const Settings& settings) {
  constexpr std::uint32_t newest_version = 7700;
  SceneOutline scene;
  scene.unit_and_axes = settings.unit_and_axes;
  scene.has_float_keys = true;
  scene.frame_rate = settings.frames_per_second;
  scene.facts.emplace_back(
      "version", fmt::format("{}, {}", document.version(), document.binary() ? "binary" : "text"));
  if (Values creator(document.root()["FBXHeaderExtension"]["Creator"]); !creator.done()) {
    scene.facts.emplace_back("made by", unescaped(creator.next().bytes, document));
  }
  scene.facts.emplace_back("frame rate",
                           fmt::format("{:.6g} a second", settings.frames_per_second));
  if (document.version() > newest_version) {
    scene.warnings.push_back(fmt::format("its version {} is newer than {}, the last that is known",
                                         document.version(), newest_version));
  }
  // The section Version5 comes after the takes.
  if (document.version() < 7000 && !document.root()["Takes"] && !document.root()["Version5"]) {
    scene.unread.emplace_back("it has no section Takes, so it may be cut short");
  }
  return scene;
}

}  // namespace

std::unique_ptr<MatrixSource> open_fbx(const File& file, const ReadOptions& options) {
  const Document document(file, options.notify);
  const Objects objects(document);
  const Settings settings = read_settings(document);
  AnimatedScene animated;
  animated.outline = outline_of(document, settings);
  // Where a node does not inherit a zero scale, its world matrix is no product of local ones.
  animated.outline.skeleton.space = options.space;

  const auto animation = std::make_shared<Animation>();
  animation->file = file.name();
  animation->rig = read_rig(objects, animated.outline, file.name());
  animation->skeleton = animated.outline.skeleton;
  if (options.keep_original) {
    animated.outline.skeleton.bind_pose = read_bind_pose(document, objects, animation->rig);
  }
  animation->takes = read_takes(document, objects, animation->rig, settings, options.keep_morphs);
  settle_spans(animation->takes, animation->rig, settings);
  note_constraints(objects, animation->rig, animation->takes, animated.outline);
  for (const Take& take : animation->takes) {
    animated.clips.push_back(take.outline);
    if (take.outline.idle && take.moves_others && (options.clip.empty() || options.clip == "all")) {
      warn_once(animated.outline.asides, fmt::format("the take {} moves no node, and is left out",
                                                     excerpt(take.outline.name)));
    }
  }
  animated.start = [animation](std::optional<std::size_t> take, const Notify& notify) {
    return make_evaluator(*animation, take, notify);
  };
  return play(std::move(animated), file.name(), options);
}

}  // namespace unmatrix::io
