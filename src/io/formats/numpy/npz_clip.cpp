#include "io/formats/numpy/npz_clip.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/base/limits.hpp"
#include "io/base/text.hpp"
#include "io/formats/numpy/npz_array.hpp"

namespace unmatrix::io {
namespace {

SmallArray checked(const NpzMembers& members, const char* name, char kind, std::uint64_t joints) {
  SmallArray array = members.whole(name);
  if (array.kind != kind || array.shape != Shape{joints}) {
    fail("{}: {} must have one {} for each of the {}, and has the shape {}", members.name(), name,
         kind == 'U' ? "text" : "number", counted(joints, "joint", "joints"), to_text(array.shape));
  }
  return array;
}

void read_skeleton(const NpzMembers& members, Space space, PartsHeader& header) {
  const std::uint64_t joints = header.extent.tracks();
  Skeleton& skeleton = header.skeleton.emplace(unnamed_joints(joints, space, members.name()));
  if (members.has("names")) {
    skeleton.names = checked(members, "names", 'U', joints).texts;
  }
  if (members.has("parents")) {
    skeleton.parents = as_parents(checked(members, "parents", 'f', joints).numbers);
    skeleton.parents_lost = false;
  }
  RestArrays arrays;
  for (const char* name : rest_array_names) {
    if (members.has(name)) {
      arrays[name] = members.whole(name);
    }
  }
  read_rest_arrays(arrays, members.name(), skeleton, header.frame_time, header.clips);
}

/// An array with a number for each frame.
std::optional<ArrayReader> by_frame(const NpzMembers& members, const char* name,
                                    std::uint64_t frames, bool must_fit) {
  if (!members.has(name)) {
    return std::nullopt;
  }
  ArrayReader array = members.open(name);
  const NpyHeader& npy = array.header();
  if (npy.shape == Shape{frames} && (must_fit || npy.type.kind == 'f')) {
    precision_of(npy.type, npy.name);
    return array;
  }
  if (must_fit) {
    fail("{}: has the shape {}, but the parts have {}; change it with them, or leave it out",
         npy.name, to_text(npy.shape), counted(frames, "frame", "frames"));
  }
  return std::nullopt;
}

/// One pass over the clip and the time of each frame.
void find_runs(const NpzMembers& members, bool is_animation, const ReadOptions& options,
               PartsHeader& header) {
  const std::uint64_t frames = header.extent.shape.front();
  auto times = by_frame(members, "times", frames, is_animation);
  auto clips = header.clips.empty() ? std::nullopt : by_frame(members, "clip", frames, true);
  RunFinder finder(header.extent.tracks());
  Numbers time;
  Numbers clip;
  constexpr std::uint64_t step = 1U << 14U;
  for (std::uint64_t first = 0; (times || clips) && first < frames; first += step) {
    const std::size_t count = std::min(step, frames - first);
    times ? times->read(count, Precision::f64, time) : void();
    clips ? clips->read(count, Precision::f64, clip) : void();
    for (std::size_t i = 0; i < count; ++i) {
      if (clips && !(clip[i] >= 0 && clip[i] < static_cast<double>(header.clips.size()))) {
        fail("{}: frame {} has the clip {}, and clip_names has {}", members.name(), first + i,
             clip[i], header.clips.size());
      }
      finder.add(clips ? static_cast<std::size_t>(clip[i]) : 0,
                 times ? std::optional(time[i]) : std::nullopt);
    }
  }
  header.clips.resize(clips ? header.clips.size() : 0);
  finder.finish(members.name(), options, header);
}

bool is_own(const std::string& name, const PartsHeader& header) {
  const bool of_skeleton = name == "names" || name == "parents" ||
                           std::count(rest_array_names.begin(), rest_array_names.end(), name) > 0;
  return names_a_part(name, header.options) || name == "options" || name == "format_version" ||
         (header.skeleton && of_skeleton) || (header.timed && name == "times") ||
         (!header.clips.empty() && starts_with(name, "clip")) ||
         (header.unit_and_axes && (name == "meters" || name == "axes"));
}

/// Empty for an array that is no field of each matrix.
std::optional<ArrayReader> open_field(const NpzMembers& members, const std::string& name,
                                      const Shape& leading) {
  try {
    ArrayReader array = members.open(name);
    const NpyType& type = array.header().type;
    const bool is_number =
        std::string_view("fiu").find(type.kind) != std::string_view::npos && type.size <= 8;
    if (array.header().shape == leading && (is_number || type.kind == 'U')) {
      return array;
    }
  } catch (const NotNumbers&) {
    // A user's own array, of a type that no field has.
  }
  return std::nullopt;
}

std::string next_field(ArrayReader& field, Numbers& numbers) {
  const NpyType& type = field.header().type;
  if (type.kind == 'U') {
    return next_text(field);
  }
  // A double would round a time in nanoseconds.
  if (std::int64_t whole = 0; type.kind == 'i' && type.size == sizeof(whole) && !type.big_endian) {
    std::memcpy(&whole, field.read_bytes(1).data(), sizeof(whole));
    return std::to_string(whole);
  }
  field.read(1, Precision::f64, numbers);
  return std::isnan(numbers[0]) ? "" : fmt::format("{}", numbers[0]);
}

}  // namespace

void add_skeleton(ZipWriter& archive, const PartsHeader& header) {
  if (!header.skeleton) {
    return;
  }
  const Skeleton& skeleton = *header.skeleton;
  add_texts(archive, "names", skeleton.names, {skeleton.names.size()});
  if (!skeleton.parents_lost) {
    add_integers(archive, "parents", skeleton.parents, {skeleton.parents.size()});
  }
  for (const auto& [name, array] : rest_arrays(skeleton, header.frame_time, header.clips)) {
    if (array.kind == 'U') {
      add_texts(archive, name, array.texts, array.shape);
    } else if (array.kind == 'i') {
      add_integers(archive, name, as_parents(array.numbers), array.shape);
    } else {
      NpzArray(archive, name, {'f', sizeof(double), {}}, {array.shape})
          .append(Numbers::bytes_of(array.numbers));
    }
  }
}

NpzClipReader::NpzClipReader(const NpzMembers& members, std::optional<Space> space,
                             const ReadOptions& options, PartsHeader& header)
    : tracks_(header.extent.tracks()) {
  const Shape& leading = header.extent.shape;
  if (leading.empty() || tracks_ == 0 || tracks_ > max_nodes) {
    return;
  }
  if (members.has("clip") && members.has("clip_names")) {
    for (const std::string& name : members.whole("clip_names").texts) {
      header.clips.push_back({name, header.clips.size()});
    }
  }
  if (space && leading.size() == 2) {
    read_skeleton(members, *space, header);
  }
  find_runs(members, header.skeleton.has_value(), options, header);
  if (header.timed) {
    times_ = members.open("times");
  }
  if (header.skeleton && members.has("angle_quadrants")) {
    ArrayReader array = members.open("angle_quadrants");
    header.has_quadrants =
        array.header().shape == joined(leading, {3}) && array.header().type.text == "|i1";
    quadrants_ = header.has_quadrants ? std::optional(std::move(array)) : std::nullopt;
  }
  for (const std::string& name : members.arrays()) {
    if (options.labels && fields_.size() < max_labels && !is_own(name, header)) {
      if (std::optional<ArrayReader> field = open_field(members, name, leading)) {
        fields_.push_back(std::move(*field));
        header.labels.push_back(spelled_out(name));
      }
    }
  }
}

void NpzClipReader::read(PartBlock& block) {
  if (times_) {
    times_->read(block.count / tracks_, Precision::f64, numbers_);
    block.times = numbers_.as<double>();
  }
  if (quadrants_) {
    const std::string_view bytes = quadrants_->read_bytes(3 * block.count);
    block.quadrants.assign(bytes.begin(), bytes.end());
  }
  block.labels.clear();
  for (std::size_t i = 0; i < block.count * fields_.size(); ++i) {
    block.labels.push_back(next_field(fields_[i % fields_.size()], numbers_));
  }
}

}  // namespace unmatrix::io
