#include "io/clip/match.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "io/base/text.hpp"
#include "io/clip/joints.hpp"
#include "io/detect/body_models.hpp"

namespace unmatrix::io {
namespace {

using Tracks = std::vector<std::optional<std::size_t>>;

std::size_t count_matched(const Tracks& tracks) {
  return tracks.size() -
         static_cast<std::size_t>(std::count(tracks.begin(), tracks.end(), std::nullopt));
}

/// Without a namespace, marks or capitals: "mixamorig:Left_Arm" is "leftarm".
std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name.substr(name.find_last_of(":|") + 1));
  const auto is_mark = [](char c) { return c == '_' || c == '.' || c == ' ' || c == '-'; };
  bare.erase(std::remove_if(bare.begin(), bare.end(), is_mark), bare.end());
  return bare;
}

/// Repeated names go in order.
Tracks by_names(const std::vector<std::string>& own, const std::vector<std::string>& names) {
  Tracks tracks(names.size());
  std::vector<bool> taken(own.size());
  for (const bool exact : {true, false}) {
    std::map<std::string, std::deque<std::size_t>> free;
    for (std::size_t track = 0; track < own.size(); ++track) {
      if (!taken[track]) {
        free[exact ? own[track] : bare_name(own[track])].push_back(track);
      }
    }
    for (std::size_t joint = 0; joint < names.size(); ++joint) {
      std::deque<std::size_t>& fitting = free[exact ? names[joint] : bare_name(names[joint])];
      if (!tracks[joint] && !fitting.empty()) {
        tracks[joint] = fitting.front();
        taken[fitting.front()] = true;
        fitting.pop_front();
      }
    }
  }
  return tracks;
}

/// `takes` says which joints get one. Empty: all.
Tracks in_order(std::size_t joints, const std::vector<bool>& takes = {}) {
  Tracks tracks(joints);
  for (std::size_t joint = 0, track = 0; joint < joints; ++joint) {
    tracks[joint] = takes.empty() || takes[joint] ? std::optional(track++) : std::nullopt;
  }
  return tracks;
}

/// A local rotation means nothing under another parent. Empty if all have their own.
std::optional<std::size_t> joint_under_other_parent(const Skeleton& own, const Match& match) {
  if (own.space == Space::world || !own.has_hierarchy()) {
    return std::nullopt;
  }
  for (std::size_t joint = 0; joint < match.tracks.size(); ++joint) {
    const std::optional<std::size_t>& track = match.tracks[joint];
    if (!track) {
      continue;
    }
    std::optional<std::size_t> above;
    for (std::int32_t each = match.skeleton.parents[joint]; each >= 0 && !above;
         each = match.skeleton.parents[static_cast<std::size_t>(each)]) {
      above = match.tracks[static_cast<std::size_t>(each)];
    }
    if (own.parents[*track] != (above ? static_cast<std::int32_t>(*above) : -1)) {
      return joint;
    }
  }
  return std::nullopt;
}

/// Empty where nothing fits.
Match by_count(const Skeleton& rig, std::size_t tracks, const ReadOptions& options) {
  const std::size_t joints = rig.names.size();
  if (tracks == joints) {
    return {rig, in_order(joints)};
  }
  if (!options.joints.empty()) {
    if (const auto kept = chosen_joints(rig, options, options.skeleton); kept.size() == tracks) {
      return {folded(rig, kept), in_order(tracks)};
    }
  }
  if (static_cast<std::size_t>(std::count(rig.bones.begin(), rig.bones.end(), true)) == tracks) {
    return {rig, in_order(joints, rig.bones)};
  }
  // The body's 22 joints, say, on a model that also has hands.
  if (const std::optional<Skeleton> body = body_model(tracks)) {
    Match match{rig, by_names(body->names, rig.names)};
    if (2 * count_matched(match.tracks) > std::min(tracks, joints) &&
        !joint_under_other_parent(*body, match)) {
      return match;
    }
  }
  return {};
}

void tell_of_the_rest(const Skeleton& own, const Match& match, const ReadOptions& options,
                      const std::string& file) {
  std::vector<bool> used(own.names.size());
  std::vector<std::string> resting;
  for (std::size_t joint = 0; joint < match.tracks.size(); ++joint) {
    if (const std::optional<std::size_t>& track = match.tracks[joint]) {
      used[*track] = true;
    } else if (match.skeleton.bones.empty() || match.skeleton.bones[joint]) {
      resting.push_back(match.skeleton.names[joint]);
    }
  }
  std::vector<std::string> left_out;
  for (std::size_t track = 0; track < used.size(); ++track) {
    if (!used[track]) {
      left_out.push_back(own.names[track]);
    }
  }
  if (!left_out.empty()) {
    options.notify(fmt::format("{}: left out, since {} lacks them: {}", file, options.skeleton,
                               listed_names(left_out)));
  }
  if (!resting.empty()) {
    options.notify(fmt::format("{}: at rest, since only {} has them: {}", file, options.skeleton,
                               listed_names(resting)));
  }
}

}  // namespace

Match match_tracks(const std::optional<Skeleton>& own, std::size_t tracks,
                   const ReadOptions& options, const std::string& file) {
  const Skeleton& rig = options.rig->skeleton.value();
  const bool named = own && own->names != unnamed_joints(tracks, own->space, file).names;
  Match match{rig, named ? by_names(own->names, rig.names) : Tracks()};
  const std::size_t found = count_matched(match.tracks);
  if (2 * found <= std::min(tracks, rig.names.size())) {
    // Other names in the same hierarchy are the same joints. Without one, nothing shows the order.
    match = !named || own->has_hierarchy() ? by_count(rig, tracks, options) : Match();
  } else if (found == tracks && found < rig.names.size() && !options.joints.empty()) {
    match = chosen_joints(rig, options, options.skeleton).size() == tracks
                ? Match{folded(rig, chosen_joints(rig, options, options.skeleton)), {}}
                : match;
    match.tracks = by_names(own->names, match.skeleton.names);
  }
  if (match.tracks.empty() && named) {
    fail("{}: its joints, {}, are not those of {}, which has {}", file, listed_names(own->names),
         options.skeleton, listed_names(rig.names));
  }
  if (match.tracks.empty()) {
    fail("{}: has {} in a frame, and {} has {}; {} names those that they are for", file,
         counted(tracks, "rotation", "rotations"), options.skeleton,
         counted(rig.names.size(), "joint", "joints"), options.spell("joints"));
  }
  if (const auto joint = own ? joint_under_other_parent(*own, match) : std::nullopt) {
    fail("{}: is for another skeleton than that of {}, where {} has another parent", file,
         options.skeleton, excerpt(match.skeleton.names[*joint]));
  }
  tell_of_the_rest(named ? *own : unnamed_joints(tracks, Space::local, file), match, options, file);
  return match;
}

}  // namespace unmatrix::io
