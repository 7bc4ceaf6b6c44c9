#include "tools/bake/gltf/character.hpp"

#include <algorithm>

#include "io/base/path.hpp"
#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/bake/gltf/match.hpp"

namespace unmatrix::tools {
namespace {

io::MatrixReader open_character(const std::string& path, const io::ReadOptions& given) {
  io::ReadOptions reading;
  reading.asset_root = given.asset_root;
  reading.depends_on = given.depends_on;
  reading.spelling = given.spelling;
  reading.all_clips = true;
  reading.keep_original = true;
  reading.precision = io::Precision::f64;
  // It stays silent, since what its reader cannot make matrices of is carried all the same.
  reading.depends_on(path);
  io::MatrixReader reader = io::open_matrices(path, reading);
  if (dynamic_cast<const io::gltf::Document*>(reader.contents().original.get()) == nullptr) {
    io::fail("{}: a character must be glTF or GLB, and this is {}; bake it to a .glb first", path,
             reader.format());
  }
  return reader;
}

/// A clip shows the input's pose at rest on the joints that it does not move.
void hold_others_at_rest(Motion& motion, const Rest& rest, const Seats& seats) {
  std::vector<Track> tracks;
  auto moving = motion.tracks.begin();
  for (std::size_t joint = 0; joint < seats.size(); ++joint) {
    if (moving != motion.tracks.end() && moving->joint == joint) {
      tracks.push_back(std::move(*moving++));
    } else if (seats[joint]) {
      tracks.push_back(rest.tracks[joint]);
    }
  }
  motion.tracks = std::move(tracks);
}

/// A parent at the identity is needed only where the clip has shear. Otherwise the node moves
/// alone, as it does in the character's own clips.
Seats seats_for(const Motion& motion, Seats seats, const io::gltf::Writer& writer) {
  for (const Track& track : motion.tracks) {
    if (std::optional<Seat>& seat = seats[track.joint];
        seat && seat->parent && !track.parent &&
        matrix_of(writer.transform(*seat->parent)) == io::identity) {
      seat->parent.reset();
    }
  }
  return seats;
}

}  // namespace

Character::Character(const io::ReadOptions& reading, const BakeOptions& options)
    : options_(options), source_(open_character(options.onto, reading)) {
  BakeOptions as_it_is;
  as_it_is.policy.options = options.policy.options;
  file_ = bake_to_gltf(source_, as_it_is);
  file_.counts = {};
}

void Character::add(io::MatrixReader& input) {
  check_track_count(input);
  io::gltf::Writer& writer = *file_.writer;
  Rest rest = read_rest(input, options_);
  Match match = match_nodes(input, rest, writer, options_.onto);
  Clips clips = bake_clips(input, options_, match.stage, rest, Keep::every_frame);
  if (clips.error) {
    file_.counts.error = std::max(*clips.error, file_.counts.error.value_or(0));
  }
  std::vector<std::string> split;
  const std::string stem = io::stem_of(input.file().name());
  for (std::size_t index = 0; index < clips.motions.size(); ++index) {
    Motion& motion = clips.motions[index];
    hold_others_at_rest(motion, rest, match.seats);
    add_shear_parents(motion.tracks, match.seats, writer, split);
    NewClip& clip = clips_.emplace_back();
    const Seats seats = seats_for(motion, match.seats, writer);
    clip.baked = channels_of(std::move(motion), seats, writer, options_.max_error > 0);
    clip.baked.name = clip_name(input, index);
    clip.other_name = clips.motions.size() == 1 ? stem : stem + "_" + clip.baked.name;
  }
  tell_of_shear_parents(input, split);
  for (const std::optional<Seat>& seat : match.seats) {
    if (seat) {
      matched_.insert(seat->node);
    }
  }
}

BakedFile Character::finish() {
  // Exporters give every clip the same name, such as "Take 001", and engines find clips by name.
  std::map<std::string, std::size_t> uses;
  std::set<std::string> given;
  for (const io::ClipName& own : source_.contents().clips) {
    ++uses[own.name];
    given.insert(own.name);
  }
  for (const NewClip& clip : clips_) {
    ++uses[clip.baked.name];
  }
  for (NewClip& clip : clips_) {
    std::string& name = clip.baked.name;
    const std::string wanted = uses[name] > 1 ? clip.other_name : name;
    name = wanted;
    for (int number = 2; !given.insert(name).second; ++number) {
      name = fmt::format("{}_{}", wanted, number);
    }
    file_.counts.keys += count_keys(clip.baked);
    file_.writer->add_clip(std::exchange(clip.baked, {}));
  }
  file_.counts.nodes = matched_.size();
  file_.counts.clips = clips_.size();
  return std::move(file_);
}

}  // namespace unmatrix::tools
