// A skeleton from an NPZ that has parents and the places of the joints, as a body model's file has.
#include <algorithm>

#include "io/base/text.hpp"
#include "io/detect/body_models.hpp"
#include "io/formats/numpy/npz_members.hpp"

namespace unmatrix::io {
namespace {

/// The first that is there, or an empty name.
std::string first_of(const NpzMembers& members, std::string_view names) {
  for (const std::string_view name : split(names, ' ')) {
    if (members.has(std::string(name))) {
      return std::string(name);
    }
  }
  return "";
}

SmallArray numbers_of(const NpzMembers& members, const std::string& name) {
  SmallArray array = members.whole(name);
  if (array.kind == 'U') {
    fail("{}: {} must hold numbers", members.name(), name);
  }
  while (array.shape.size() > 1 && array.shape.front() == 1) {
    array.shape.erase(array.shape.begin());
  }
  return array;
}

/// A body model without the places of its joints has weights that make them of its vertices.
SmallArray regressed(const NpzMembers& members) {
  const SmallArray weights = numbers_of(members, "J_regressor");
  const SmallArray vertices = numbers_of(members, "v_template");
  if (weights.shape.size() != 2 || vertices.shape != Shape{weights.shape.back(), 3}) {
    fail("{}: J_regressor has the shape {}, which does not fit {} of v_template", members.name(),
         to_text(weights.shape), to_text(vertices.shape));
  }
  const std::size_t count = weights.shape.back();
  SmallArray places{
      'f', {weights.shape.front(), 3}, std::vector<double>(3 * weights.shape.front()), {}};
  for (std::size_t i = 0; i < 3 * weights.numbers.size(); ++i) {
    places.numbers[i / 3 / count * 3 + i % 3] +=
        weights.numbers[i / 3] * vertices.numbers[i % (3 * count)];
  }
  return places;
}

std::vector<std::string> names_in(const NpzMembers& members,
                                  const std::vector<std::int32_t>& parents) {
  if (const std::string name = first_of(members, "names joint_names"); !name.empty()) {
    try {
      std::vector<std::string> names = members.whole(name).texts;
      if (names.size() >= parents.size()) {
        names.resize(parents.size());
        return names;
      }
    } catch (const Pickled&) {
      // They are never read, and the joints do without.
    }
  }
  const std::optional<Skeleton> body = body_model(parents.size());
  return body && body->parents == parents
             ? body->names
             : unnamed_joints(parents.size(), Space::local, members.name()).names;
}

}  // namespace

std::optional<Skeleton> npz_skeleton(const File& file) {
  if (file.head(zip_magic.size()) != zip_magic) {
    return std::nullopt;
  }
  const NpzMembers members(file);
  const std::string tree = first_of(members, "parents kintree_table");
  const std::string name =
      first_of(members, "offsets J joints joint_positions rest_joints positions J_regressor");
  if (tree.empty() || name.empty()) {
    return std::nullopt;
  }
  SmallArray parents = numbers_of(members, tree);
  parents.numbers.resize(parents.shape.empty()
                             ? 0
                             : std::min<std::size_t>(parents.shape.back(), parents.numbers.size()));
  Skeleton skeleton;
  skeleton.parents = as_parents(parents.numbers);
  const std::size_t joints = skeleton.parents.size();
  if (joints > 0 && skeleton.parents.front() == 0) {
    skeleton.parents.front() = -1;
  }
  skeleton.names = names_in(members, skeleton.parents);
  skeleton.check_parents(file.name());
  const SmallArray places = name == "J_regressor" ? regressed(members) : numbers_of(members, name);
  // A model may list marks on its surface after its joints.
  if (places.shape.size() != 2 || places.shape.front() < joints || places.shape.back() != 3) {
    fail("{}: {} has the shape {}, and the {} at rest call for {}", file.name(), name,
         to_text(places.shape), counted(joints, "joint", "joints"), to_text({joints, 3}));
  }
  RestPose rest;
  rest.joints.resize(joints);
  for (std::size_t i = 0; i < 3 * joints; ++i) {
    const std::int32_t parent = name == "offsets" ? -1 : skeleton.parents[i / 3];
    rest.joints[i / 3].offset[i % 3] =
        places.numbers[i] -
        (parent < 0 ? 0 : places.numbers[3 * static_cast<std::size_t>(parent) + i % 3]);
  }
  skeleton.rest = std::make_shared<RestPose>(std::move(rest));
  return skeleton;
}

}  // namespace unmatrix::io
