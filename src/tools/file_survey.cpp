#include "tools/file_survey.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "io/base/folders.hpp"
#include "io/base/input_watch.hpp"
#include "io/base/path.hpp"
#include "io/base/stages.hpp"
#include "io/base/text.hpp"
#include "io/base/workers.hpp"
#include "io/formats.hpp"
#include "io/stream/frame_rate.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

io::Shape frame_shape(const io::Contents& contents) {
  const io::Shape& shape = contents.extent.shape;
  return shape.empty() ? shape : io::Shape(shape.begin() + 1, shape.end());
}

/// A unit may have been a float in one file.
bool is_same_unit(const std::optional<io::UnitAndAxes>& a,
                  const std::optional<io::UnitAndAxes>& b) {
  return a && b ? a->axes == b->axes && std::abs(a->meters - b->meters) <= 1e-6 * a->meters
                : !a && !b;
}

std::string parent_name(const io::Skeleton& skeleton, std::size_t joint) {
  const std::int32_t parent = skeleton.parents[joint];
  return parent < 0 ? "none" : io::excerpt(skeleton.names[static_cast<std::size_t>(parent)]);
}

/// Empty if they agree, or if one has no more than the first joints of the other.
std::string first_difference(const io::Skeleton& own, const io::Skeleton& usual) {
  for (std::size_t joint = 0; joint < std::min(own.names.size(), usual.names.size()); ++joint) {
    if (own.names[joint] != usual.names[joint]) {
      return fmt::format(", where joint {} is {}, not {}", joint, io::excerpt(own.names[joint]),
                         io::excerpt(usual.names[joint]));
    }
    if (own.parents[joint] != usual.parents[joint]) {
      return fmt::format(", where the parent of {} is {}, not {}", io::excerpt(own.names[joint]),
                         parent_name(own, joint), parent_name(usual, joint));
    }
  }
  return "";
}

std::string rate_of(const io::Contents& contents) {
  const double step = io::EvenClock(contents.frame_time.value_or(0)).step();
  return step > 0 && contents.timed && !contents.still ? describe_rate(1 / step) : "";
}

std::vector<io::ClipName> clips_of(const InputFile& input, const io::Contents& contents) {
  std::vector<io::ClipName> clips = contents.clips;
  clips.resize(std::max<std::size_t>(clips.size(), 1));
  for (io::ClipName& clip : clips) {
    clip.name = io::with_slashes(input.name) + (clips.size() > 1 ? ":" + clip.name : "");
    if (!clip.rest && contents.skeleton) {
      clip.rest = contents.skeleton->rest;
    }
    if (!clip.frame_time) {
      clip.frame_time = contents.frame_time;
    }
  }
  return clips;
}

std::uint64_t likely_frames(const io::Contents& contents) {
  if (!contents.extent.counted) {
    return contents.likely_frames;
  }
  return contents.extent.shape.empty() ? 1 : contents.extent.shape.front();
}

class Surveying {
 public:
  Surveying(const std::vector<InputFile>& inputs, const io::ReadOptions& reading, Remarks& remarks,
            const Inspect& inspect)
      : inputs_(inputs), reading_(reading), remarks_(remarks), inspect_(inspect) {}

  FileSurvey run() {
    const std::size_t threads = std::min(io::thread_count(reading_.threads), inputs_.size() + 1);
    std::vector<Slot> slots(4 * threads);
    std::size_t next = 0;
    const auto take = [&](std::size_t slot) {
      slots[slot] = {};
      slots[slot].file.number = next;
      return next++ < inputs_.size();
    };
    io::run_stages(threads, slots.size(), take,
                   {{"open", io::Stage::any_order, [&](std::size_t slot) { open(slots[slot]); }},
                    {"sort", io::Stage::in_order, [&](std::size_t slot) { sort(slots[slot]); }}},
                   0);
    std::stable_sort(survey_.kinds.begin(), survey_.kinds.end(),
                     [](const auto& a, const auto& b) { return a.files.size() > b.files.size(); });
    return std::move(survey_);
  }

 private:
  struct Slot {
    SurveyedFile file;
    io::Contents contents;
    std::vector<std::string> dependencies;
    std::string failure;
    bool passed_over = false;
  };

  void open(Slot& slot) const {
    slot.file.input = inputs_[slot.file.number];
    io::ReadOptions own = reading_.silenced();
    own.threads = 1;
    own.keep_original = false;
    own.depends_on = [&slot](const std::string& path) { slot.dependencies.push_back(path); };
    const io::InputWatch watch;
    try {
      describe(slot, own);
    } catch (const io::NoMatrices& other) {
      slot.failure = other.what();
      slot.passed_over = slot.file.input.found;
    } catch (const io::Failure& failure) {
      slot.failure = failure.what();
    }
  }

  void describe(Slot& slot, const io::ReadOptions& reading) const {
    SurveyedFile& file = slot.file;
    const std::string& path = file.input.path;
    require_source(file.input);
    const io::File opened = io::open_input(path, reading);
    if (path == "-" || io::system::facts_of(path).kind == io::system::Kind::pipe) {
      file.copy = opened;
    }
    io::MatrixReader reader = io::open_matrices(opened, reading);
    const io::Contents& contents = slot.contents = reader.as_read();
    file.format = reader.format();
    file.bytes = opened.size();
    file.likely_frames = likely_frames(contents);
    file.precision = contents.precision;
    file.layout = contents.layout;
    file.vectors_guessed = contents.vectors_guessed;
    file.has_scales = contents.has_scales;
    file.has_quadrants = contents.has_quadrants;
    file.labels = contents.labels;
    file.clips = clips_of(file.input, contents);
    file.rate = rate_of(contents);
    if (inspect_) {
      inspect_(file.number, reader);
    }
  }

  void sort(Slot& slot) {
    for (const std::string& path : slot.dependencies) {
      reading_.depends_on(survey_.dependencies.emplace_back(path));
    }
    if (slot.passed_over) {
      return remarks_.add(slot.file.input.path, {{slot.failure + "; passed over"}});
    }
    if (!slot.failure.empty()) {
      return survey_.failures.push_back(slot.failure);
    }
    for (io::ClipName& clip : slot.file.clips) {
      share(clip.rest);
    }
    auto kind = std::find_if(survey_.kinds.begin(), survey_.kinds.end(), [&](const FileKind& each) {
      return is_same_kind(each.contents, slot.contents);
    });
    if (kind == survey_.kinds.end()) {
      kind = survey_.kinds.insert(kind, {std::move(slot.contents), {}});
    }
    kind->files.push_back(survey_.files.size());
    survey_.files.push_back(std::move(slot.file));
  }

  void share(std::shared_ptr<const io::RestPose>& rest) {
    if (!rest) {
      return;
    }
    std::size_t hash = 0;
    for (const io::RestJoint& joint : rest->joints) {
      for (const double number : joint.offset) {
        hash = 31 * hash + std::hash<double>()(number);
      }
    }
    const auto [first, end] = rests_.equal_range(hash);
    const auto same =
        std::find_if(first, end, [&](const auto& each) { return *each.second == *rest; });
    rest = (same != end ? same : rests_.emplace(hash, rest))->second;
  }

  const std::vector<InputFile>& inputs_;
  const io::ReadOptions& reading_;
  Remarks& remarks_;
  const Inspect& inspect_;
  FileSurvey survey_;
  std::unordered_multimap<std::size_t, std::shared_ptr<const io::RestPose>> rests_;
};

}  // namespace

FileSurvey survey_files(const std::vector<InputFile>& inputs, const io::ReadOptions& reading,
                        Remarks& remarks, const Inspect& inspect) {
  return Surveying(inputs, reading, remarks, inspect).run();
}

std::string describe_rate(double rate) { return fmt::format("{:.4g}", rate); }

bool is_same_kind(const io::Contents& a, const io::Contents& b) {
  const bool same_joints = a.skeleton && b.skeleton
                               ? a.skeleton->names == b.skeleton->names &&
                                     a.skeleton->parents == b.skeleton->parents &&
                                     a.skeleton->parents_lost == b.skeleton->parents_lost &&
                                     a.skeleton->space == b.skeleton->space
                               : !a.skeleton && !b.skeleton;
  return same_joints && frame_shape(a) == frame_shape(b) && a.timed == b.timed &&
         is_same_unit(a.unit_and_axes, b.unit_and_axes);
}

std::string describe_kind(const io::Contents& kind, const io::Contents& usual,
                          const io::ReadOptions& reading) {
  std::string text = kind.skeleton
                         ? io::counted(kind.skeleton->names.size(), "joint", "joints")
                         : "no skeleton, and frames of " + describe_count(frame_shape(kind));
  if (kind.skeleton && usual.skeleton) {
    text += first_difference(*kind.skeleton, *usual.skeleton);
    if (kind.skeleton->space != usual.skeleton->space) {
      text += fmt::format(", in {} space", name(kind.skeleton->space));
    }
    if (kind.timed != usual.timed) {
      text += kind.timed ? ", with a clock" : ", without a clock";
    }
  } else if (kind.timed && !kind.skeleton) {
    text += ", with a clock";
  }
  if (const auto& known = kind.unit_and_axes) {
    text += ", " + describe_unit_and_axes(*known);
    if (usual.unit_and_axes && !is_same_unit(known, usual.unit_and_axes)) {
      text += fmt::format(" ({} gives all the same)", reading.spell("axes", "gltf"));
    }
  } else if (usual.unit_and_axes) {
    text += ", without a unit or axes";
  }
  return text;
}

std::vector<std::pair<std::string, std::vector<std::string>>> files_by_rate(
    const FileSurvey& survey) {
  std::map<std::string, std::vector<std::string>> paths;
  for (const SurveyedFile& file : survey.files) {
    if (!file.rate.empty()) {
      paths[file.rate].push_back(file.input.path);
    }
  }
  std::vector<std::pair<std::string, std::vector<std::string>>> rates(paths.begin(), paths.end());
  std::stable_sort(rates.begin(), rates.end(),
                   [](const auto& a, const auto& b) { return a.second.size() > b.second.size(); });
  return rates;
}

}  // namespace unmatrix::tools
