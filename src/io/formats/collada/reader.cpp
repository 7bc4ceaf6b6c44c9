// The visual scene of a COLLADA 1.4 or 1.5 file. Joints are its nodes in the order of the file.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "io/base/text.hpp"
#include "io/formats/collada/animation.hpp"
#include "io/formats/collada/whole_matrices.hpp"

namespace unmatrix::io {
namespace {

using namespace collada;

std::optional<Transform> transform_named(std::string_view tag) {
  constexpr std::array<std::pair<std::string_view, Transform>, 6> known{{
      {"matrix", Transform::column_matrix},
      {"translate", Transform::translation},
      {"rotate", Transform::axis_angle},
      {"scale", Transform::scale},
      {"lookat", Transform::look_at},
      {"skew", Transform::skew},
  }};
  for (const auto& [name, kind] : known) {
    if (name == tag) {
      return kind;
    }
  }
  return std::nullopt;
}

bool has_unit_or_axis(Element asset) {
  return !asset.child("unit").empty() || !asset.child("up_axis").empty();
}

class ColladaReader {
 public:
  ColladaReader(const File& file, const Notify& notify) : document_(file, notify) {}

  Scene read() {
    read_asset();
    warn_of_other_assets();
    const Element top = visual_scene();
    read_nodes(top);
    std::set<Element> shown{top};
    for (const auto& [element, node] : nodes_) {
      shown.insert(element);
    }
    scene_.clips = read_clips(document_, steps_, shown);
    join_matrix_curves(scene_);
    return std::move(scene_);
  }

 private:
  /// A node whose children are being read.
  struct Level {
    Element node;
    Element next_child;
    std::int32_t joint;
  };

  void read_asset() {
    const Element asset = document_.root().child("asset");
    const std::string_view unit = asset.child("unit").attribute("meter").as_string("1");
    double& meters = scene_.unit_and_axes.meters;
    if (!parse_number(trimmed(unit), meters) || !std::isfinite(meters) || meters <= 0) {
      document_.fail(asset.child("unit"), "the unit is {} meters, which is no length",
                     excerpt(unit));
    }
    const std::vector<std::string_view> words = words_of(asset.child("up_axis"));
    const std::string up = words.empty() ? "y_up" : lower_case(words.front());
    if (up == "z_up") {
      scene_.unit_and_axes.axes = {1, 3, -2};
    } else if (up == "x_up") {
      scene_.unit_and_axes.axes = {-2, 1, 3};
    } else if (up != "y_up") {
      document_.fail(asset.child("up_axis"), "the up axis is {}, not X_UP, Y_UP or Z_UP",
                     excerpt(words.front()));
    }
    scene_.facts.emplace_back("version", document_.root().attribute("version").value());
    const std::string_view tool = trimmed(asset.child("contributor").child_value("authoring_tool"));
    if (!tool.empty()) {
      scene_.facts.emplace_back("made by", tool);
    }
  }

  /// The specification lets an asset overrule the file's for all that lies beside it.
  void warn_of_other_assets() {
    const auto look_in = [&](Element element) {
      if (has_unit_or_axis(element.child("asset"))) {
        warn_once(scene_.warnings,
                  fmt::format("the unit or up axis in <{}> is not read; the file's own is reported",
                              element.name()));
      }
    };
    for (const Element library : document_.root().children()) {
      const std::string_view tag = library.name();
      if (tag == "library_visual_scenes" || tag == "library_nodes") {
        look_in(library);
      } else if (starts_with(tag, "library_animation")) {
        for (Element each = library; !each.empty(); each = next_under(each, library)) {
          look_in(each);
        }
      }
    }
  }

  Element visual_scene() {
    const Element library = document_.root().child("library_visual_scenes");
    const Element instance = document_.root().child("scene").child("instance_visual_scene");
    Element chosen = library.child("visual_scene");
    // A bare # points to a scene whose id is empty.
    if (trimmed(instance.attribute("url").value()) == "#") {
      chosen = library.find_child([](Element each) {
        return std::string_view(each.name()) == "visual_scene" &&
               *each.attribute("id").value() == 0;
      });
      chosen = chosen.empty() ? document_.follow(instance, "url", "visual_scene") : chosen;
    } else if (!instance.empty()) {
      chosen = document_.follow(instance, "url", "visual_scene");
    }
    for (const Element other : library.children("visual_scene")) {
      if (other != chosen) {
        warn_once(scene_.warnings, fmt::format("the visual scene {} is not shown, and not read",
                                               excerpt(other.attribute("id").value())));
      }
    }
    if (!document_.root().child("library_kinematics_scenes").empty()) {
      scene_.asides.emplace_back("the kinematics scenes are not read");
    }
    return chosen;
  }

  void read_nodes(Element top) {
    std::vector<Level> open{{top, top.first_child(), -1}};
    while (!open.empty()) {
      const Element child = open.back().next_child;
      if (child.empty()) {
        open.pop_back();
        continue;
      }
      open.back().next_child = child.next_sibling();
      // Instances of instances multiply, and so does whatever their nodes hold.
      if (++visits_ > 32 * max_nodes) {
        document_.fail(child, "the instances are beyond the limit of {} nodes", max_nodes);
      }
      const Element node = node_at(child, open);
      if (node.empty()) {
        continue;
      }
      if (open.size() > max_depth) {
        document_.fail(child, "the hierarchy is deeper than the limit of {} levels", max_depth);
      }
      add_node(node, open.back().joint);
      open.push_back(
          {node, node.first_child(), static_cast<std::int32_t>(scene_.nodes.size() - 1)});
    }
  }

  /// The node that a child of a node is or instances. Null for any other child.
  Element node_at(Element child, const std::vector<Level>& open) {
    const std::string_view tag = child.name();
    if (tag == "asset" && has_unit_or_axis(child)) {
      warn_once(scene_.warnings, "a unit or up axis inside the scene is not read");
    }
    if (tag != "instance_node") {
      return tag == "node" ? child : Element();
    }
    const std::string_view url = child.attribute("url").value();
    if (url.find('#') != 0 && url.find('.') != std::string_view::npos &&
        document_.find_url(url, "node").empty()) {
      warn_once(scene_.warnings,
                fmt::format("the node {} is in another file, and is not read", excerpt(url)));
      return {};
    }
    const Element node = document_.follow(child, "url", "node");
    if (std::any_of(open.begin(), open.end(),
                    [&](const Level& level) { return level.node == node; })) {
      document_.fail(child, "the hierarchy has a cycle: {} instances itself", excerpt(url));
    }
    return node;
  }

  void add_node(Element element, std::int32_t parent) {
    std::string name;
    for (const char* attribute : {"name", "id", "sid"}) {
      name = name.empty() ? element.attribute(attribute).value() : name;
    }
    visits_ += name.size() / 4;
    scene_.add_node(name, parent, document_.name());
    scene_.skeleton.bones.back() = lower_case(element.attribute("type").value()) == "joint";
    Node& node = scene_.nodes.back();
    // Instances share their values, so that a channel moves them all.
    if (const auto earlier = nodes_.find(element); earlier != nodes_.end()) {
      node = earlier->second;
      return;
    }
    std::size_t scales = 0;
    for (const Element child : element.children()) {
      if (const std::optional<Transform> kind = transform_named(child.name())) {
        const std::vector<double> values = document_.numbers(child);
        if (values.size() != value_count(*kind)) {
          document_.fail(child, "<{}> has {}, not {}", child.name(),
                         counted(values.size(), "number", "numbers"), value_count(*kind));
        }
        const std::size_t offset = scene_.add_step(*kind, values.data());
        steps_[child] = {*kind, offset};
        if (kind == Transform::scale) {
          node.scale = scales++ == 0 ? std::optional(offset) : std::nullopt;
        }
      }
    }
    nodes_[element] = node;
  }

  Document document_;
  Scene scene_;
  Steps steps_;
  std::map<Element, Node> nodes_;
  std::size_t visits_ = 0;
};

}  // namespace

std::unique_ptr<MatrixSource> open_collada(const File& file, const ReadOptions& options) {
  return play(ColladaReader(file, options.notify).read(), file.name(), options);
}

}  // namespace unmatrix::io
