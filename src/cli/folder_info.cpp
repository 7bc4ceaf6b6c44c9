#include "cli/folder_info.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "cli/dataset.hpp"
#include "cli/report.hpp"
#include "io/base/text.hpp"
#include "tools/file_survey.hpp"

namespace unmatrix::cli {
namespace {

/// The most rates or skeletons that get a line each.
constexpr std::size_t most_lines = 10;

constexpr const char* uneven = "uneven";

struct Length {
  std::uint64_t frames = 0;
  /// The times of its first and last frame, if it has a clock.
  std::optional<double> start;
  double end = 0;
  /// From one frame to the next.
  double least_step = HUGE_VAL;
  double most_step = 0;

  void add(double time) {
    if (start) {
      least_step = std::min(least_step, time - end);
      most_step = std::max(most_step, time - end);
    }
    start = start.value_or(time);
    end = time;
  }
};

/// A header may be wrong about its frames, so they are counted.
std::vector<Length> lengths_of(io::MatrixReader& reader) {
  const io::Contents& contents = reader.contents();
  std::vector<Length> lengths(std::max<std::size_t>(contents.clips.size(), 1));
  for (io::MatrixBlock block; reader.read(block);) {
    Length& length = lengths[block.clip];
    length.frames = (block.first_in_clip + block.count) / contents.extent.tracks();
    for (const double time : block.times) {
      length.add(time);
    }
  }
  return lengths;
}

/// For a file that declares none. Empty if no clip has two times.
std::string rate_shown_by(const std::vector<Length>& lengths) {
  // Times may be floats, or have few decimals.
  constexpr double slack = 1.05;
  std::set<std::string> rates;
  for (const Length& length : lengths) {
    if (length.most_step > 0) {
      const double rate = static_cast<double>(length.frames - 1) / (length.end - *length.start);
      rates.insert(length.most_step <= slack * length.least_step ? tools::describe_rate(rate)
                                                                 : uneven);
    }
  }
  return rates.size() > 1 ? uneven : rates.empty() ? "" : *rates.begin();
}

std::string duration_text(double seconds) {
  constexpr double a_year = 3.2e7;
  if (!(seconds >= 60 && seconds < a_year)) {
    return fmt::format("{:.3g} s", seconds);
  }
  const auto whole = static_cast<std::uint64_t>(std::round(seconds));
  return whole < 3600 ? fmt::format("{} min {} s", whole / 60, whole % 60)
                      : fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

void print_formats(const tools::FileSurvey& survey) {
  std::map<std::string, std::size_t> counts;
  for (const tools::SurveyedFile& file : survey.files) {
    ++counts[file.format];
  }
  std::vector<std::string> formats;
  formats.reserve(counts.size());
  for (const auto& [format, count] : counts) {
    formats.push_back(fmt::format("{} {}", count, format));
  }
  print_fact("files", io::listed(formats));
}

void print_lengths(const tools::FileSurvey& survey,
                   const std::vector<std::vector<Length>>& lengths) {
  std::size_t clips = 0;
  std::uint64_t frames = 0;
  double seconds = 0;
  std::vector<std::pair<double, std::string>> durations;
  for (const tools::SurveyedFile& file : survey.files) {
    for (std::size_t clip = 0; clip < file.clips.size(); ++clip, ++clips) {
      const Length& length = lengths[file.number][clip];
      frames += length.frames;
      if (length.start && std::isfinite(length.end - *length.start)) {
        seconds += durations.emplace_back(length.end - *length.start, file.clips[clip].name).first;
      }
    }
  }
  print_fact("holds", fmt::format("{} of {}", io::counted(clips, "clip", "clips"),
                                  io::counted(frames, "frame", "frames")));
  if (!durations.empty()) {
    print_fact("duration", duration_text(seconds));
  }
  if (durations.size() > 1) {
    std::sort(durations.begin(), durations.end());
    const auto print_clip = [](const char* label, const std::pair<double, std::string>& clip) {
      print_fact(label, fmt::format("{}, {}", duration_text(clip.first), clip.second));
    };
    print_clip("shortest", durations.front());
    print_clip("median", durations[(durations.size() - 1) / 2]);
    print_clip("longest", durations.back());
  }
}

/// The first of several groups is the rule, and the files of the others are named.
void print_groups(const char* label, const char* plural,
                  const std::vector<std::pair<std::string, std::vector<std::string>>>& groups) {
  for (std::size_t i = 0; i < std::min(groups.size(), most_lines); ++i) {
    const auto& [text, paths] = groups[i];
    print_fact(label, fmt::format("{}, in {}{}", text, io::counted(paths.size(), "file", "files"),
                                  i > 0 ? ": " + tools::first_few(paths) : ""));
  }
  if (groups.size() > most_lines) {
    print_fact(label, fmt::format("{} of {} {} are not shown", groups.size() - most_lines,
                                  groups.size(), plural));
  }
}

void print_kinds(const tools::FileSurvey& survey, const io::ReadOptions& reading) {
  std::vector<std::pair<std::string, std::vector<std::string>>> groups;
  for (const tools::FileKind& kind : survey.kinds) {
    auto& [text, paths] = groups.emplace_back();
    std::set<const io::RestPose*> rests;
    for (const std::size_t file : kind.files) {
      paths.push_back(survey.files[file].input.path);
      rests.insert(survey.files[file].clips.front().rest.get());
    }
    text = tools::describe_kind(kind.contents, survey.kinds.front().contents, reading);
    if (rests.size() > 1) {
      text += fmt::format(", with {} poses at rest", rests.size());
    }
  }
  print_groups("skeleton", "skeletons", groups);
}

}  // namespace

Exit describe_folder(const Arguments& arguments) {
  const std::vector<Input> inputs = list_inputs(arguments);
  io::ReadOptions reading = arguments.reading;
  reading.clip = reading.clip.empty() ? "all" : reading.clip;
  reading.labels = false;
  std::vector<std::vector<Length>> lengths(inputs.size());
  std::vector<std::string> shortfalls(inputs.size());
  tools::Remarks remarks;
  tools::FileSurvey survey = tools::survey_files(
      inputs, reading, remarks, [&](std::size_t number, io::MatrixReader& reader) {
        lengths[number] = lengths_of(reader);
        shortfalls[number] = reader.contents().shortfall ? *reader.contents().shortfall : "";
      });
  remarks.tell(tell);
  for (std::size_t number = 0; number < inputs.size(); ++number) {
    if (!shortfalls[number].empty()) {
      tell(fmt::format("{}: {}", inputs[number].path, shortfalls[number]));
    }
  }
  if (!survey.files.empty()) {
    print_formats(survey);
    print_lengths(survey, lengths);
    for (tools::SurveyedFile& file : survey.files) {
      file.rate = file.rate.empty() ? rate_shown_by(lengths[file.number]) : file.rate;
    }
    auto rates = tools::files_by_rate(survey);
    for (auto& rate : rates) {
      rate.first += rate.first == uneven ? "" : " a second";
    }
    print_groups("frame rate", "rates", rates);
    print_kinds(survey, reading);
  } else if (survey.failures.empty()) {
    io::fail("{}: no file holds matrices", arguments.inputs.front());
  }
  if (!survey.failures.empty()) {
    tell(fmt::format("{} of {} inputs failed:", survey.failures.size(), inputs.size()));
    std::for_each(survey.failures.begin(), survey.failures.end(), tell);
  }
  return survey.failures.empty() ? Exit::done : Exit::failure;
}

}  // namespace unmatrix::cli
