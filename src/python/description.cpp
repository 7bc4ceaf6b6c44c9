#include "python/description.hpp"

#include "io/base/text.hpp"
#include "io/stream/rest_arrays.hpp"
#include "tools/bake/bake.hpp"

namespace unmatrix::python {
namespace {

using Json = nlohmann::json;

io::RestArrays rest_arrays_of(const Json& given) {
  io::RestArrays arrays;
  for (const auto& item : given.items()) {
    io::SmallArray& array = arrays[item.key()];
    array.kind = item.value().at(0).get<std::string>().front();
    item.value().at(1).get_to(array.shape);
    item.value().at(2).get_to(array.texts);
    for (std::size_t i = 0; array.kind != 'U' && i < array.texts.size(); ++i) {
      io::parse_number(array.texts[i], array.numbers.emplace_back());
    }
  }
  return arrays;
}

io::Skeleton skeleton_of(const Json& given, const std::string& path) {
  const auto space = io::parse_name(given.at("space").get<std::string>(), io::all_spaces);
  io::Skeleton skeleton = io::unnamed_joints(given.at("names").size(), space.value(), path);
  given.at("names").get_to(skeleton.names);
  skeleton.parents_lost = given.at("parents").is_null();
  if (!skeleton.parents_lost) {
    given.at("parents").get_to(skeleton.parents);
  }
  skeleton.check_parents(path);
  return skeleton;
}

}  // namespace

io::Contents contents_of(const Json& given, const std::string& path, const io::Notify& notify) {
  io::Contents contents;
  given.at("shape").get_to(contents.extent.shape);
  contents.precision = io::parse_name(given.value("precision", "f64"), io::all_precisions).value();
  contents.layout =
      io::layout_4x4(io::parse_name(given.value("vectors", "row"), io::all_vectors).value());
  for (const Json& name : given.at("clip_names")) {
    contents.clips.push_back({name, contents.clips.size()});
  }
  if (given.contains("meters")) {
    contents.unit_and_axes = {given.at("meters"), given.at("axes"), given.at("declares_axes")};
  }
  if (!given.contains("names")) {
    return contents;
  }
  io::read_rest_arrays(rest_arrays_of(given.at("rest")), path,
                       contents.skeleton.emplace(skeleton_of(given, path)), contents.frame_time,
                       contents.clips);
  if (given.contains("first_clip") && !contents.clips.empty()) {
    contents.clips = {io::ClipName(contents.clips.at(given.at("first_clip")))};
    contents.take_from_first_clip();
  }
  if (const std::string header = given.at("bvh_header"); !header.empty()) {
    const std::optional<double> own = contents.frame_time;
    tools::follow_bvh_header(header, contents, [&](const std::string& line) {
      notify(fmt::format("{}: {}", path, line));
    });
    contents.frame_time = own ? own : contents.frame_time;
    for (io::ClipName& clip : contents.clips) {
      clip = {clip.name, clip.number};
    }
  }
  return contents;
}

}  // namespace unmatrix::python
