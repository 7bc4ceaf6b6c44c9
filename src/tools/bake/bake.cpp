#include "tools/bake/bake.hpp"

#include <algorithm>
#include <set>

#include "io/base/text.hpp"
#include "io/clip/rig.hpp"
#include "io/formats.hpp"
#include "io/formats/bvh/header.hpp"
#include "tools/bake/bvh/output.hpp"
#include "tools/bake/onto/character.hpp"

namespace unmatrix::tools {
namespace {

BakeOptions checked(BakeOptions options, const io::ReadOptions& reading,
                    const std::string& output) {
  const double error = options.max_error;
  const std::string max_error = reading.spell("max_error");
  if (options.format == BakeFormat::bvh && error > 0) {
    io::fail("{}: BVH has a key in every frame, so {} needs a .glb or .gltf", output, max_error);
  }
  if (options.format == BakeFormat::bvh && !options.onto.empty()) {
    io::fail("{}: BVH cannot hold the character {}; write a .glb or .gltf", output, options.onto);
  }
  if (error > 0 && !options.drop_shear) {
    // Shear within the tolerance is left out, in each joint of a chain.
    double& tolerance = options.policy.options.shear_tolerance;
    tolerance = std::min(tolerance, std::max(error / 16, 1e-6));
  }
  return options;
}

/// A second reading would say much of the same again, so each line is told once.
io::ReadOptions for_baking(io::ReadOptions reading) {
  reading.all_clips = true;
  reading.keep_original = true;
  reading.precision = io::Precision::f64;
  reading.notify = [told = std::make_shared<std::set<std::string>>(),
                    notify = reading.notify](const std::string& line) {
    if (told->insert(line).second) {
      notify(line);
    }
  };
  return reading;
}

/// An error is measured against the source itself, and not against samples of it. A rate then
/// counts only for an array, and for the ends of a scene's range.
io::MatrixReader open_for_baking(const io::File& input, io::ReadOptions reading,
                                 const BakeOptions& options) {
  const bool has_idle_rate = options.max_error > 0 && reading.fps;
  if (has_idle_rate || (!options.onto.empty() && reading.converts())) {
    io::ReadOptions plain = reading.silenced();
    plain.axes.reset();
    plain.length_scale.reset();
    const io::MatrixReader glimpse = io::open_matrices(input, plain);
    if (glimpse.contents().skeleton && !options.onto.empty()) {
      // The character settles them.
      reading.axes.reset();
      reading.length_scale.reset();
    }
    if (has_idle_rate && glimpse.contents().timed && !(reading.range && glimpse.rest())) {
      reading.fps.reset();
      reading.notify(fmt::format("{}: {} chooses the keys, so {} changes nothing", input.name(),
                                 reading.spell("max_error"), reading.spell("fps")));
    }
  }
  reading.keep_morphs = !options.onto.empty();
  if (options.format != BakeFormat::bvh && !reading.fps && reading.skeleton.empty() &&
      (reading.frames == io::Frames::native || options.max_error > 0)) {
    reading.frames = io::Frames::ends;
  }
  return io::open_matrices(input, reading);
}

/// Throws for rotations that are still to get their skeleton.
void expect_bones(const io::MatrixReader& reader) {
  // Fewer tracks at one place may be things that only turn.
  constexpr std::uint64_t fewest_joints = 5;
  const io::Contents& contents = reader.contents();
  const std::optional<io::Skeleton>& skeleton = contents.skeleton;
  const std::string option = reader.options().spell("skeleton");
  if (skeleton) {
    skeleton->expect_parents(reader.file().name(), option);
  }
  if (skeleton ? skeleton->rest != nullptr : contents.extent.tracks() < fewest_joints) {
    return;
  }
  check_track_count(reader);
  io::MatrixBlock first;
  if (reader.replay(0).read(first) && io::lacks_lengths(contents, first)) {
    io::fail(
        "{}: has rotations of {} joints, and no lengths for their bones; {} takes those from "
        "an animation, or from an NPZ with parents and joint positions",
        reader.file().name(), contents.extent.tracks(), option);
  }
}

BakeCounts bake_onto(const std::vector<std::string>& inputs, const io::ReadOptions& reading,
                     const std::string& output, const BakeOptions& options) {
  io::OutputFile file(output);
  Character character(reading, options);
  for (const std::string& path : inputs) {
    try {
      io::MatrixReader reader =
          open_for_baking(io::open_input(path, reading), for_baking(reading), options);
      reader.allow_noise();
      character.add(reader);
    } catch (const io::NoMatrices& other) {
      if (options.found.count(path) == 0) {
        throw;
      }
      reading.notify(fmt::format("{}; passed over", other.what()));
    }
  }
  const BakedFile baked = character.finish();
  if (baked.counts.clips == 0) {
    io::fail("{}: no input has a clip to put on it", options.onto);
  }
  write_gltf(*baked.writer, file, output, options.format, reading.notify);
  return baked.counts;
}

}  // namespace

std::optional<BakeFormat> bake_format_of(const std::string& path) {
  const std::string extension = io::extension_of(path);
  if (extension == ".glb" || extension == ".gltf") {
    return extension == ".glb" ? BakeFormat::glb : BakeFormat::gltf;
  }
  return extension == ".bvh" ? std::optional(BakeFormat::bvh) : std::nullopt;
}

BakeCounts bake(const std::vector<std::string>& inputs, const io::ReadOptions& reading,
                const std::string& output, const BakeOptions& options) {
  if (options.onto.empty()) {
    if (inputs.size() != 1) {
      io::fail("{}: takes one input, or several that are put onto a character", output);
    }
    return bake(io::open_input(inputs.front(), reading), reading, output, options);
  }
  return bake_onto(inputs, reading, output, checked(options, reading, output));
}

BakeCounts bake(const io::File& input, io::ReadOptions reading, const std::string& output,
                const BakeOptions& options) {
  reading = for_baking(std::move(reading));
  const auto attempt = [&] {
    io::MatrixReader reader = open_for_baking(input, reading, options);
    return bake(reader, output, options);
  };
  try {
    return attempt();
  } catch (const UnevenTimes& uneven) {
    if (reading.fps) {
      throw;
    }
    reading.fps = uneven.fps;
    if (uneven.range) {
      reading.range = uneven.range;
    } else {
      reading.notify(
          fmt::format("{}; it is sampled {:.6g} times a second, and {} gives another rate",
                      uneven.what(), uneven.fps, reading.spell("fps")));
    }
  }
  return attempt();
}

BakeCounts bake(io::MatrixReader& reader, const std::string& output, const BakeOptions& options) {
  const BakeOptions valid = checked(options, reader.options(), output);
  expect_bones(reader);
  reader.allow_noise();
  if (valid.format == BakeFormat::bvh) {
    return bake_bvh(reader, output, valid);
  }
  io::OutputFile file(output);
  const BakedFile baked = bake_to_gltf(reader, valid);
  write_gltf(*baked.writer, file, output, valid.format, reader.options().notify);
  return baked.counts;
}

std::string bvh_header_of(const io::Contents& contents) {
  const auto* source = dynamic_cast<const io::bvh::Source*>(contents.original.get());
  const auto differs = [&](const io::ClipName& clip) {
    const io::ClipName& first = contents.clips.front();
    return clip.frame_time != first.frame_time ||
           (clip.rest != first.rest && !(clip.rest && first.rest && *clip.rest == *first.rest));
  };
  std::optional<io::bvh::Header> header =
      source != nullptr ? source->header : io::bvh::header_of(contents);
  if (!header || std::any_of(contents.clips.begin(), contents.clips.end(), differs)) {
    return "";
  }
  if (source == nullptr && contents.extent.counted) {
    header->declared_frames = contents.extent.shape.front();
  }
  return io::bvh::header_text(*header);
}

void follow_bvh_header(const std::string& text, io::Contents& contents, const io::Notify& notify) {
  const io::File file = io::File::scratch(io::temporary_folder(), "the BVH header");
  file.append(text);
  io::LineReader lines(file);
  const io::bvh::Header header = io::bvh::read_header(lines);
  if (!contents.skeleton || contents.skeleton->parents != header.skeleton.parents) {
    return notify("the joints are no longer those of the BVH header, so its channels are not kept");
  }
  io::RestPose rest = *io::bvh::skeleton_of(header).rest;
  rest.positions_add = contents.skeleton->rest && contents.skeleton->rest->positions_add;
  contents.skeleton->rest = std::make_shared<io::RestPose>(std::move(rest));
  contents.frame_time = header.frame_time;
}

}  // namespace unmatrix::tools
