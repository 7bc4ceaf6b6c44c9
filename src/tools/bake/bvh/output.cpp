#include "tools/bake/bvh/output.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/output_file.hpp"
#include "io/base/stages.hpp"
#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "io/formats/bvh/angles.hpp"
#include "io/formats/bvh/collapse.hpp"
#include "io/formats/bvh/frames.hpp"
#include "io/scene/timeline.hpp"
#include "io/stream/frame_rate.hpp"
#include "io/stream/library.hpp"
#include "tools/bake/bvh/copy.hpp"
#include "tools/bake/bvh/layout.hpp"
#include "tools/bake/bvh/pose_block.hpp"
#include "tools/bake/keys/clips.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

using io::Channel;
using io::bvh::Joint;

bool has_finite_offsets(const Joint& joint) {
  const auto finite = [](const Triple& point) {
    return std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); });
  };
  return finite(joint.offset) &&
         std::all_of(joint.end_sites.begin(), joint.end_sites.end(),
                     [&](const io::EndSite& site) { return finite(site.offset); });
}

/// What adds to `offset` to give `position`: the number that the input had, where that is short.
double beyond(double offset, double position) {
  const double round = std::round((position - offset) * 1e10) / 1e10;
  return offset + round == position ? round : position - offset;
}

class BvhBaker {
 public:
  BvhBaker(io::MatrixReader& reader, const std::string& output, const BakeOptions& options)
      : reader_(reader),
        contents_(reader.contents()),
        reading_(reader.options()),
        options_(options),
        output_(output) {}

  BakeCounts bake() {
    choose_clip();
    find_own_header();
    const bool copies =
        own_file_ && !reading_.fps && !options_.channel_order && !options_.policy.mirror_given;
    if (copies && needs_no_survey()) {
      copy_in_one_pass();
    } else {
      survey_and_write(copies);
    }
    output_.commit();
    tell_what_is_left();
    return {contents_.extent.tracks(), 1, 0, std::nullopt};
  }

 private:
  /// All frames are wanted, their times are sure to be even, and the header can be written last.
  [[nodiscard]] bool needs_no_survey() const {
    const double seconds = own_->frame_time;
    return !reading_.range && own_->channel_count() > 0 && own_->declared_frames > 0 &&
           seconds > 1e-30 && seconds < 1e30 && output_.is_seekable() &&
           std::all_of(own_->joints.begin(), own_->joints.end(), has_finite_offsets);
  }

  void copy_in_one_pass() {
    // For what the reader has to say of the first frame.
    io::MatrixBlock first;
    reader_.read(first);
    const auto survey = [this] {
      io::MatrixReader again = reader_.replay(0);
      survey_clip(again, options_, own_, std::nullopt);
    };
    tell_of_jumps(copy_whole_bvh(own_file_.value(), reading_, threads(), output_.file(), survey));
  }

  void survey_and_write(bool copies) {
    const auto poses = copies ? std::nullopt : std::optional(output_.scratch());
    survey_ = survey_clip(reader_, options_, own_, poses);
    const double seconds = frame_time();
    miss_ = miss_between_frames(reader_, options_);
    refuse_sparse_keys(seconds);
    layout_ =
        copies ? BvhLayout{*own_, {}} : lay_out(reader_, survey_, own_, options_.channel_order);
    layout_.header.declared_frames = survey_.frames;
    layout_.header.frame_time = seconds;
    check_offsets();
    poses ? write_poses(*poses) : copy_rows();
  }

  [[nodiscard]] std::size_t threads() const {
    return io::thread_count(options_.policy.options.threads);
  }

  [[nodiscard]] const std::string& file() const { return reader_.file().name(); }
  void choose_clip() const {
    if (contents_.clips.size() < 2) {
      return;
    }
    std::vector<std::string> names;
    names.reserve(contents_.clips.size());
    for (const io::ClipName& clip : contents_.clips) {
      names.push_back(clip.name);
    }
    if (reading_.clip == "all") {
      io::fail("{}: BVH holds one clip; give {} one of {}", file(), reading_.spell("clip"),
               io::listed_names(names));
    }
    reader_.tell("has {} clips, {}; BVH holds the first, and {} takes another", names.size(),
                 io::listed_names(names), reading_.spell("clip"));
  }

  void find_own_header() {
    if (const auto* source = dynamic_cast<const io::bvh::Source*>(contents_.original.get())) {
      header_ = source->header;
      own_file_ = source->file;
    } else {
      header_ = io::bvh::header_of(contents_);
    }
    own_ = header_ ? &*header_ : nullptr;
  }

  [[nodiscard]] double frame_time() const {
    const FrameClock& clock = survey_.clock;
    if (const auto frame = clock.first_uneven()) {
      std::optional<io::TimeRange> whole_frames;
      if (const auto rate = contents_.frame_rate; rate && reading_.frames == io::Frames::native) {
        const double frames = std::ceil((clock.end() - clock.start()) * *rate - io::frame_slack);
        whole_frames = {clock.start(), clock.start() + frames / *rate};
      }
      throw UnevenTimes(fmt::format("{}: BVH has one rate, but the times are uneven from frame {}",
                                    file(), *frame),
                        contents_.frame_rate.value_or(clock.finest_rate().value_or(default_fps)),
                        whole_frames);
    }
    const std::optional<double> written = reading_.fps ? std::nullopt : contents_.frame_time;
    const double expected = written ? io::EvenClock(*written).step() : 1 / rate_of(reader_);
    const double measured = clock.frame_time(expected).value_or(expected);
    const double seconds = measured == expected ? written.value_or(expected) : measured;
    if (!std::isfinite(seconds)) {
      io::fail("{}: the time from one frame to the next is too large for a number", file());
    }
    return seconds;
  }

  /// The keys of a scene that has no rate may be evenly spaced, and yet be no frames.
  void refuse_sparse_keys(double seconds) const {
    constexpr double least_rate = 23.9;
    if (!reading_.fps && reading_.frames == io::Frames::native && !contents_.frame_rate &&
        seconds * least_rate > 1 && miss_.share > default_max_error) {
      throw UnevenTimes(
          fmt::format("{}: BVH has only frames, and the keys are too few for their curves", file()),
          std::ceil(seconds * default_fps - 1e-6) / seconds);
    }
  }

  void check_offsets() const {
    for (std::size_t index = 0; index < layout_.header.joints.size(); ++index) {
      if (!has_finite_offsets(layout_.header.joints[index])) {
        io::fail("{}: joint {} has an OFFSET that is NaN or infinite", file(), joint_name(index));
      }
    }
  }

  [[nodiscard]] std::string joint_name(std::size_t index) const {
    return io::excerpt(layout_.header.skeleton.names[index]);
  }

  /// The input's rows, standing on the last that is not after the clip's first frame.
  [[nodiscard]] io::bvh::FrameReader own_rows(const io::File& input) const {
    io::bvh::FrameReader rows(input, reading_.silenced().notify);
    const double step = io::EvenClock(rows.header().frame_time).step();
    const double first = step > 0 ? survey_.clock.start() / step + 0.01 : 0;
    while (rows.next() && static_cast<double>(rows.count()) <= first) {
    }
    return rows;
  }

  void copy_rows() {
    io::bvh::FrameReader rows = own_rows(own_file_.value());
    const std::size_t width = rows.values().size();
    // A reader goes by the first frame, which need not be the input's.
    io::ReadOptions reading = reading_;
    const bool looks_added = io::bvh::Collapse(*own_, rows.values().data()).means_adding();
    if (positions_add() && !looks_added) {
      reading.offsets = io::Offsets::add;
    } else if (looks_added && !positions_add() && !reading.offsets) {
      clear_replaced_offsets();
    }
    RowCopier copier(*own_, reading);
    const std::size_t most = contents_.extent.block_size() / own_->joints.size();
    write_rows([&](std::uint64_t first, std::vector<double>& values) {
      const std::size_t frames = std::min<std::uint64_t>(most, survey_.frames - first);
      values.resize(frames * width);
      for (std::size_t frame = 0; frame < frames; ++frame) {
        if (first + frame > 0 && !rows.next()) {
          io::fail("{}: the file changed while it was read", file());
        }
        copier.copy(rows.values().data(), values.data() + frame * width);
      }
      return frames;
    });
    tell_of_jumps(copier.jumping_joints());
  }

  void tell_of_jumps(std::uint64_t count) const {
    if (count > 0) {
      reader_.tell(
          "its own angles are kept, which in {} jump by more than half a turn; with an order "
          "given they are made continuous",
          io::counted(count, "joint", "joints"));
    }
  }

  /// A joint that keeps its channels starts near the input's own angles.
  [[nodiscard]] std::vector<double> start_row() const {
    std::vector<double> row(layout_.header.channel_count());
    if (own_file_) {
      const io::bvh::FrameReader rows = own_rows(*own_file_);
      for (std::size_t joint = 0, from = 0, to = 0; joint < own_->joints.size(); ++joint) {
        const std::vector<Channel>& channels = layout_.header.joints[joint].channels;
        if (channels == own_->joints[joint].channels) {
          std::copy_n(rows.values().data() + from, channels.size(), row.data() + to);
        }
        from += own_->joints[joint].channels.size();
        to += channels.size();
      }
    }
    return row;
  }

  /// Sets the position and scale channels of a joint of the layout, which begin at `value`.
  void place(std::size_t joint, const Triple& translation, const Triple& scale,
             double* value) const {
    const Joint& own = layout_.header.joints[joint];
    for (const auto [kind, axis] : own.channels) {
      const double position = translation[axis] * layout_.origins[joint].stretch;
      const Triple by_kind{adds_ ? beyond(own.offset[axis], position) : position, 0, scale[axis]};
      *value++ = by_kind[kind] + 0.0;
    }
  }

  /// The positions and scales of the first frame.
  [[nodiscard]] std::vector<double> placed_row() const {
    std::vector<double> row(layout_.header.channel_count());
    for (std::size_t joint = 0, column = 0; joint < layout_.header.joints.size(); ++joint) {
      const auto& track = layout_.origins[joint].track;
      place(joint, track ? survey_.joints[*track].translation : Triple{}, {1, 1, 1},
            row.data() + column);
      column += layout_.header.joints[joint].channels.size();
    }
    return row;
  }

  [[nodiscard]] bool positions_add() const {
    const auto& skeleton = contents_.skeleton;
    return own_ != nullptr && skeleton && skeleton->rest && skeleton->rest->positions_add;
  }

  /// Positions add as the skeleton's own did, if the first frame will show that to a reader.
  void settle_adding() {
    const auto looks_added = [this] {
      return io::bvh::Collapse(layout_.header, placed_row().data()).means_adding();
    };
    adds_ = positions_add();
    adds_ = adds_ && looks_added();
    if (!adds_ && looks_added()) {
      clear_replaced_offsets();
    }
  }

  /// For positions that a reader would wrongly add. Adding 0 does no harm.
  void clear_replaced_offsets() {
    for (Joint& joint : layout_.header.joints) {
      for (const auto [kind, axis] : joint.channels) {
        joint.offset[axis] = kind == Channel::position ? 0 : joint.offset[axis];
      }
    }
  }

  void write_poses(const io::File& scratch) {
    settle_adding();
    const std::size_t joints = layout_.header.joints.size();
    const std::size_t track_count = survey_.joints.size();
    const std::vector<double> first_row = placed_row();
    // For each track, its joint in the layout and where that one's channels begin.
    std::vector<std::pair<std::size_t, std::size_t>> places(track_count);
    for (std::size_t joint = 0, column = 0; joint < joints; ++joint) {
      const auto& track = layout_.origins[joint].track;
      if (track) {
        places[*track] = {joint, column};
      }
      column += layout_.header.joints[joint].channels.size();
    }

    const bool own_angles = contents_.has_quadrants && own_ != nullptr && !options_.channel_order;
    io::bvh::AngleTracks tracks(layout_.header, start_row(), reader_.allow_noise(), own_angles);
    io::FileStream stream(scratch);
    PoseBlock poses;
    std::vector<io::Quaternion> rotations;
    write_rows([&](std::uint64_t /*first*/, std::vector<double>& values) {
      poses.read(stream);
      const std::size_t frames = poses.rotations.size() / track_count;
      values.clear();
      rotations.resize(frames * joints, {0, 0, 0, 1});
      for (std::size_t frame = 0; frame < frames; ++frame) {
        values.insert(values.end(), first_row.begin(), first_row.end());
        for (std::size_t track = 0; track < track_count; ++track) {
          rotations[frame * joints + places[track].first] =
              poses.rotations[frame * track_count + track];
        }
      }
      for (const PoseBlock::Moved& moved : poses.moved) {
        const auto [joint, column] = places[moved.joint];
        place(joint, moved.translation, moved.scale,
              values.data() + moved.frame * first_row.size() + column);
      }
      poses.quadrants.resize(own_angles ? poses.quadrants.size() : 0);
      tracks.follow(rotations, poses.quadrants, values);
      return frames;
    });
    if (const std::uint64_t jumps = tracks.noise_jumps(); jumps > 0) {
      reader_.tell("{}", describe_noise_jumps(jumps, contents_, reading_));
    }
  }

  /// Writes the header and every frame. `fill` gives the values of some frames, from the one that
  /// it is told on, and returns their count.
  template <class Fill>
  void write_rows(const Fill& fill) {
    struct Rows {
      std::uint64_t first = 0;
      std::size_t frames = 0;
      std::vector<double> values;
      std::string text;
    };
    std::vector<Rows> slots(io::blocks_under_way(contents_.extent, threads()));
    std::uint64_t taken = 0;
    const auto take = [&](std::size_t slot) {
      if (taken == survey_.frames) {
        return false;
      }
      Rows& rows = slots[slot];
      rows.first = taken;
      rows.frames = fill(rows.first, rows.values);
      taken += rows.frames;
      return true;
    };
    const auto format = [&](std::size_t slot) {
      Rows& rows = slots[slot];
      rows.text.assign(rows.first == 0 ? io::bvh::header_text(layout_.header) : "");
      append_rows(rows.text, layout_.header, rows.values, rows.first, rows.frames, file());
    };
    const auto write = [&](std::size_t slot) { output_.file().append(slots[slot].text); };
    io::run_stages(
        threads(), slots.size(), take,
        {{"format", io::Stage::any_order, format}, {"write", io::Stage::in_order, write}});
  }

  void tell_what_is_left() const {
    if (own_file_ && reading_.offsets == io::Offsets::add) {
      reader_.tell("the output's position channels include the OFFSET, and so replace it");
    }
    if (const auto& given = contents_.unit_and_axes) {
      reader_.tell("BVH has no unit and no up axis, so the numbers stay in {}",
                   describe_unit_and_axes(*given));
    }
    if (survey_.clock.start() != 0 && !reading_.range) {
      reader_.tell("BVH starts at 0, and this clip at {:.6g} s", survey_.clock.start());
    }
    tell_if_far_off(reader_, 0, miss_);
  }

  io::MatrixReader& reader_;
  const io::Contents& contents_;
  const io::ReadOptions& reading_;
  const BakeOptions& options_;
  io::OutputFile output_;
  /// Of an input that is or was a BVH.
  std::optional<io::bvh::Header> header_;
  const io::bvh::Header* own_ = nullptr;
  std::optional<io::File> own_file_;
  Survey survey_;
  BvhLayout layout_;
  /// The positions that are written add to the offsets.
  bool adds_ = false;
  PoseError miss_;
};

}  // namespace

BakeCounts bake_bvh(io::MatrixReader& reader, const std::string& output,
                    const BakeOptions& options) {
  check_track_count(reader);
  if (const auto& skeleton = reader.contents().skeleton) {
    io::expect_success(Hierarchy(skeleton->parents.data(), skeleton->parents.size()).error());
  }
  return BvhBaker(reader, output, options).bake();
}

}  // namespace unmatrix::tools
