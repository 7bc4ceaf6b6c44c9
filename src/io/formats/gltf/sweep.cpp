#include "io/formats/gltf/sweep.hpp"

#include <algorithm>
#include <set>

#include "io/formats/gltf/accessors.hpp"
#include "io/formats/gltf/channel.hpp"

namespace unmatrix::io::gltf {
namespace {

using Indices = std::multiset<std::uint64_t>;

/// The whole numbers that stand, however deep, under a member called `name` anywhere in `root`.
Indices numbers_under(const Json& root, const char* name) {
  Indices found;
  for (std::vector<std::pair<const Json*, bool>> pending{{&root, false}}; !pending.empty();) {
    const auto [part, is_under] = pending.back();
    pending.pop_back();
    if (is_under && part->is_number_unsigned()) {
      found.insert(part->get<std::uint64_t>());
    }
    for (auto inner = part->begin(); part->is_structured() && inner != part->end(); ++inner) {
      pending.emplace_back(&*inner, is_under || (part->is_object() && inner.key() == name));
    }
  }
  return found;
}

std::set<std::size_t> accessors_of_node_keys(const Document& source, const Json& copy) {
  std::set<std::size_t> of_nodes;
  Indices others = numbers_under(copy, "attributes");
  others.merge(numbers_under(copy, "targets"));
  const Value root = source.root();
  std::string what;
  for (std::size_t index = 0; index < root["animations"].size(); ++index) {
    const Value animation = root["animations"].at(index);
    for (std::size_t i = 0; i < animation["channels"].size(); ++i) {
      const Value channel = animation["channels"].at(i);
      const Value sampler = channel["sampler"].item_of(animation["samplers"]);
      if (target_of(channel, root["nodes"], what)) {
        of_nodes.insert({sampler["input"].index_in(root["accessors"]),
                         sampler["output"].index_in(root["accessors"])});
      } else {
        others.insert({sampler["input"].count(), sampler["output"].count()});
      }
    }
  }
  for (const std::uint64_t accessor : others) {
    of_nodes.erase(static_cast<std::size_t>(accessor));
  }
  return of_nodes;
}

/// The bytes that `views` show, of which it corrects the offsets. Each keeps its alignment.
std::string packed(const std::string& bytes, std::vector<Json*> views) {
  const auto start_of = [](const Json* view) { return view->value("byteOffset", std::size_t{0}); };
  std::sort(views.begin(), views.end(),
            [&](const Json* a, const Json* b) { return start_of(a) < start_of(b); });
  std::string kept;
  std::size_t copied = 0;
  for (Json* view : views) {
    const std::size_t start = std::min(start_of(view), bytes.size());
    const std::size_t end =
        start + std::min(view->value("byteLength", std::size_t{0}), bytes.size() - start);
    copied += start > copied ? (start - copied) / 4 * 4 : 0;
    if (end > copied) {
      kept.append(bytes, copied, end - copied);
      copied = end;
    }
    (*view)["byteOffset"] = start - (copied - kept.size());
  }
  // A buffer cannot be empty, and a vacant view shows its start.
  kept.resize(std::max<std::size_t>(kept.size(), 4));
  return kept;
}

}  // namespace

void sweep_node_keys(const Document& source, Package& package) {
  Json& root = package.root();
  Indices views;
  for (const std::size_t accessor : accessors_of_node_keys(source, root)) {
    views.merge(numbers_under(root["accessors"][accessor], "bufferView"));
    package.vacate("accessors", accessor,
                   {{"componentType", float_type}, {"count", 1}, {"type", "SCALAR"}});
  }
  // An extension that names buffers itself, as compression does, would lose track of its bytes.
  if (views.empty() || numbers_under(root, "buffer").size() != root["bufferViews"].size()) {
    return;
  }
  const Indices shown = numbers_under(root, "bufferView");
  Package::Buffers& buffers = package.buffers();
  std::vector<std::vector<Json*>> live(buffers.size());
  std::set<std::size_t> shrunk;
  for (std::size_t index = 0; index < root["bufferViews"].size(); ++index) {
    Json& view = root["bufferViews"][index];
    const auto buffer = view.at("buffer").get<std::size_t>();
    if (buffer >= buffers.size() || !buffers[buffer]) {
      continue;
    }
    if (views.count(index) > 0 && shown.count(index) == 0) {
      package.vacate("bufferViews", index, {{"buffer", buffer}, {"byteLength", 4}});
      shrunk.insert(buffer);
    } else {
      live[buffer].push_back(&view);
    }
  }
  for (const std::size_t buffer : shrunk) {
    buffers[buffer] = packed(buffers[buffer].value(), live[buffer]);
  }
}

}  // namespace unmatrix::io::gltf
