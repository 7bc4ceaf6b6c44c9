#include "io/stream/rest_arrays.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

std::string channels_text(const RestJoint& joint) {
  std::string text;
  for (const Channel channel : joint.channels) {
    text += (text.empty() ? "" : " ") + name(channel);
  }
  return text;
}

/// The arrays of one clip, with room for so many end sites. One that is left over has no parent.
RestArrays arrays_of(const RestPose& rest, std::size_t sites) {
  const std::uint64_t joints = rest.joints.size();
  SmallArray offsets{'f', {joints, 3}, {}, {}};
  SmallArray axes{'f', {joints, 3, 3}, {}, {}};
  SmallArray channels{'U', {joints}, {}, {}};
  SmallArray ends{'f', {sites, 3}, {}, {}};
  SmallArray parents{'i', {sites}, {}, {}};
  for (std::size_t index = 0; index < joints; ++index) {
    const RestJoint& joint = rest.joints[index];
    const std::array<double, 16> m = rest.matrix(index);
    offsets.numbers.insert(offsets.numbers.end(), joint.offset.begin(), joint.offset.end());
    for (std::size_t e = 0; e < 9; ++e) {
      axes.numbers.push_back(m[e % 3 * 4 + e / 3]);
    }
    channels.texts.push_back(channels_text(joint));
    for (const EndSite& site : joint.end_sites) {
      ends.numbers.insert(ends.numbers.end(), site.offset.begin(), site.offset.end());
      parents.numbers.push_back(static_cast<double>(index));
    }
  }
  ends.numbers.resize(3 * sites);
  parents.numbers.resize(sites, -1);
  return {{"offsets", offsets},
          {"rest_axes", axes},
          {"channels", channels},
          {"end_sites", ends},
          {"end_site_parents", parents},
          {"positions_add", {'i', {}, {rest.positions_add ? 1.0 : 0.0}, {}}}};
}

/// Gives `all` the array of clip number `clip`, and an axis for the clips once two differ.
void add_clip(SmallArray& all, const SmallArray& own, std::size_t clip) {
  const bool has_axis = all.shape.size() > own.shape.size();
  const auto repeat = [](auto& items, const auto& more, std::size_t times) {
    for (; times > 0; --times) {
      items.insert(items.end(), more.begin(), more.end());
    }
  };
  if (clip == 0) {
    all = own;
  } else if (has_axis || all.numbers != own.numbers || all.texts != own.texts) {
    if (!has_axis) {
      const SmallArray earlier = all;
      repeat(all.numbers, earlier.numbers, clip - 1);
      repeat(all.texts, earlier.texts, clip - 1);
    }
    repeat(all.numbers, own.numbers, 1);
    repeat(all.texts, own.texts, 1);
    all.shape = joined({clip + 1}, own.shape);
  }
}

RestArrays arrays_of(const std::vector<const RestPose*>& rests) {
  std::size_t sites = 0;
  for (const RestPose* rest : rests) {
    sites = std::max(sites, rest->end_site_count());
  }
  RestArrays all;
  RestArrays own;
  for (std::size_t clip = 0; clip < rests.size(); ++clip) {
    if (clip == 0 || rests[clip] != rests[clip - 1]) {
      own = arrays_of(*rests[clip], sites);
    }
    for (const auto& [name, array] : own) {
      add_clip(all[name], array, clip);
    }
  }
  const auto erase_if_all = [&](const char* name, auto is_idle) {
    if (std::all_of(rests.begin(), rests.end(), is_idle)) {
      all.erase(name);
    }
  };
  erase_if_all("rest_axes", [](const RestPose* rest) { return rest->bases.empty(); });
  erase_if_all("channels", [](const RestPose* rest) { return !rest->has_channels; });
  erase_if_all("positions_add", [](const RestPose* rest) { return !rest->positions_add; });
  if (sites == 0) {
    all.erase("end_sites");
    all.erase("end_site_parents");
  }
  return all;
}

/// Whether each joint is followed by its descendants, as channels need.
bool is_depth_first(const std::vector<std::int32_t>& parents) {
  std::vector<std::int32_t> open;
  for (std::size_t joint = 0; joint < parents.size(); ++joint) {
    while (!open.empty() && open.back() != parents[joint]) {
      open.pop_back();
    }
    if (open.empty() && parents[joint] >= 0) {
      return false;
    }
    open.push_back(static_cast<std::int32_t>(joint));
  }
  return true;
}

class RestReader {
 public:
  RestReader(const RestArrays& arrays, const std::string& file, const Skeleton& skeleton,
             std::size_t clips)
      : arrays_(arrays),
        file_(file),
        skeleton_(skeleton),
        joints_(skeleton.names.size()),
        clips_(clips) {}

  /// Null without offsets.
  [[nodiscard]] std::shared_ptr<const RestPose> rest_of(std::size_t clip) const {
    const double* offset = numbers("offsets", {joints_, 3}, clip);
    if (offset == nullptr) {
      return nullptr;
    }
    const double* axes = numbers("rest_axes", {joints_, 3, 3}, clip);
    std::vector<std::array<double, 16>> matrices(joints_);
    for (std::size_t joint = 0; joint < joints_; ++joint) {
      std::array<double, 16>& m = matrices[joint];
      m[0] = m[5] = m[10] = m[15] = 1;
      for (std::size_t e = 0; axes != nullptr && e < 9; ++e) {
        m[e % 3 * 4 + e / 3] = axes[9 * joint + e];
      }
      std::copy_n(offset + 3 * joint, 3, &m[12]);
    }
    auto rest = std::make_shared<RestPose>();
    rest->set_matrices(matrices);
    read_channels(clip, *rest);
    read_end_sites(clip, *rest);
    const double* adds = numbers("positions_add", {}, clip);
    rest->positions_add = adds != nullptr && *adds != 0;
    return rest;
  }

  [[nodiscard]] std::optional<double> frame_time_of(std::size_t clip) const {
    const double* seconds = numbers("frame_time", {}, clip);
    if (seconds == nullptr || std::isnan(*seconds)) {
      return std::nullopt;
    }
    if (*seconds < 0 || std::isinf(*seconds)) {
      fail("{}: frame_time is {}, which is no number of seconds", file_, *seconds);
    }
    return *seconds;
  }

  [[nodiscard]] std::vector<bool> bones() const {
    const double* marks = numbers("bones", {joints_}, 0);
    return marks == nullptr ? std::vector<bool>() : std::vector<bool>(marks, marks + joints_);
  }

  [[nodiscard]] std::optional<Conversion> conversion() const {
    const double* given = numbers("converted_by", {4}, 0);
    if (given == nullptr) {
      return std::nullopt;
    }
    const std::array sizes{std::abs(given[0]), std::abs(given[1]), std::abs(given[2])};
    if (!std::is_permutation(sizes.begin(), sizes.end(), std::array{1.0, 2.0, 3.0}.begin()) ||
        !(given[3] > 0)) {
      fail("{}: converted_by must hold the axes 1, 2 and 3 with any signs, and a factor", file_);
    }
    return Conversion{
        {static_cast<int>(given[0]), static_cast<int>(given[1]), static_cast<int>(given[2])},
        given[3]};
  }

 private:
  /// Where the items of a clip begin.
  [[nodiscard]] std::size_t start(const char* name, const SmallArray& array, const Shape& shape,
                                  std::size_t clip, bool wants_text) const {
    if ((array.kind == 'U') != wants_text) {
      fail("{}: {} must hold {}", file_, name, wants_text ? "text" : "numbers");
    }
    if (array.shape != shape && array.shape != joined({clips_}, shape)) {
      fail("{}: {} has the shape {}, but the {} call for {}", file_, name, to_text(array.shape),
           counted(joints_, "joint", "joints"), to_text(shape));
    }
    return array.shape == shape ? 0 : clip * item_count(shape);
  }

  /// Null for an array that is absent.
  [[nodiscard]] const double* numbers(const char* name, const Shape& shape,
                                      std::size_t clip) const {
    const auto found = arrays_.find(name);
    return found == arrays_.end()
               ? nullptr
               : found->second.numbers.data() + start(name, found->second, shape, clip, false);
  }

  void read_channels(std::size_t clip, RestPose& rest) const {
    const auto found = arrays_.find("channels");
    if (found == arrays_.end() || !is_depth_first(skeleton_.parents)) {
      return;
    }
    const std::size_t first = start("channels", found->second, {joints_}, clip, true);
    for (std::size_t joint = 0; joint < joints_; ++joint) {
      const std::string& text = found->second.texts[first + joint];
      std::vector<Channel>& channels = rest.joints[joint].channels;
      for (const std::string_view word :
           text.empty() ? std::vector<std::string_view>() : split(text, ' ')) {
        const std::optional<Channel> channel = parse_channel(word);
        if (!channel || !may_follow(channels, *channel)) {
          fail("{}: joint {} has the channels {}, which are not those of a BVH", file_,
               excerpt(skeleton_.names[joint]), excerpt(text));
        }
        channels.push_back(*channel);
      }
      rest.has_channels = rest.has_channels || !channels.empty();
    }
  }

  void read_end_sites(std::size_t clip, RestPose& rest) const {
    const auto found = arrays_.find("end_site_parents");
    if (found == arrays_.end() || found->second.shape.empty()) {
      return;
    }
    const std::uint64_t sites = found->second.shape.back();
    const double* parents = numbers("end_site_parents", {sites}, clip);
    const double* offset = numbers("end_sites", {sites, 3}, clip);
    for (std::size_t site = 0; offset != nullptr && site < sites; ++site, offset += 3) {
      if (!(parents[site] < static_cast<double>(joints_))) {
        fail("{}: end site {} has the parent {}, and there are {}", file_, site, parents[site],
             counted(joints_, "joint", "joints"));
      }
      if (parents[site] >= 0) {
        rest.joints[static_cast<std::size_t>(parents[site])].end_sites.push_back(
            {{offset[0], offset[1], offset[2]}});
      }
    }
  }

  const RestArrays& arrays_;
  const std::string& file_;
  const Skeleton& skeleton_;
  std::uint64_t joints_;
  std::uint64_t clips_;
};

}  // namespace

RestArrays rest_arrays(const Skeleton& skeleton, std::optional<double> frame_time,
                       const std::vector<ClipName>& clips) {
  const std::vector<ClipName> one(1);
  std::vector<const RestPose*> rests;
  SmallArray seconds;
  for (const ClipName& clip : clips.empty() ? one : clips) {
    // NaN equals nothing, so a clip without a frame time is marked by -1 until the end.
    add_clip(seconds, {'f', {}, {clip.frame_time.value_or(frame_time.value_or(-1))}, {}},
             rests.size());
    rests.push_back((clip.rest ? clip.rest : skeleton.rest).get());
  }
  RestArrays arrays =
      std::count(rests.begin(), rests.end(), nullptr) == 0 ? arrays_of(rests) : RestArrays();
  if (seconds.numbers != std::vector{-1.0}) {
    std::replace(seconds.numbers.begin(), seconds.numbers.end(), -1.0, std::nan(""));
    arrays["frame_time"] = seconds;
  }
  if (const std::optional<Conversion>& by = skeleton.converted_by) {
    arrays["converted_by"] = {'f', {4}, {by->from.begin(), by->from.end()}, {}};
    arrays["converted_by"].numbers.push_back(by->factor);
  }
  if (const std::vector<bool>& bones = skeleton.bones; !bones.empty()) {
    arrays["bones"] = {'i', {bones.size()}, {bones.begin(), bones.end()}, {}};
  }
  return arrays;
}

void read_rest_arrays(const RestArrays& arrays, const std::string& file, Skeleton& skeleton,
                      std::optional<double>& frame_time, std::vector<ClipName>& clips) {
  const RestReader reader(arrays, file, skeleton, std::max<std::size_t>(clips.size(), 1));
  skeleton.bones = reader.bones();
  skeleton.converted_by = reader.conversion();
  skeleton.rest = reader.rest_of(0);
  frame_time = reader.frame_time_of(0);
  const bool varies = std::any_of(arrays.begin(), arrays.end(), [&](const auto& named) {
    return !named.second.shape.empty() && named.second.shape.front() == clips.size();
  });
  for (std::size_t clip = 0; varies && clip < clips.size(); ++clip) {
    clips[clip].frame_time = reader.frame_time_of(clip);
    const std::shared_ptr<const RestPose> rest = reader.rest_of(clip);
    const std::shared_ptr<const RestPose>& before = clip > 0 ? clips[clip - 1].rest : skeleton.rest;
    clips[clip].rest = rest && *rest == *before ? before : rest;
  }
}

}  // namespace unmatrix::io
