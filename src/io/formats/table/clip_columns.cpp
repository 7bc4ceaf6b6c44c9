#include "io/formats/table/clip_columns.hpp"

#include <algorithm>
#include <map>

#include "io/base/limits.hpp"
#include "io/base/text.hpp"
#include "io/formats/table/marker.hpp"

namespace unmatrix::io {
namespace {

std::optional<std::size_t> column_of(const CsvReader& table, std::string_view name) {
  const std::vector<std::string>& names = table.header();
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

/// Without the apostrophe that keeps a spreadsheet from running it.
std::string text_in(const CsvReader& table, std::size_t column) {
  std::string text(table.cell(column));
  for (std::size_t at = 0; (at = text.find("\"\"", at)) != std::string::npos; ++at) {
    text.erase(at, 1);
  }
  const bool guarded = text.size() > 1 && text[0] == '\'' && text.find_first_of("=+-@") == 1;
  return cut_to(text.substr(guarded ? 1 : 0), max_name_bytes);
}

double time_in(const CsvReader& table, std::size_t column) {
  double time = 0;
  return parse_number(table.cell(column), time) ? time : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

ClipColumns::ClipColumns(const File& file, const std::vector<std::size_t>& taken,
                         const ReadOptions& options, PartsHeader& header) {
  CsvReader table(file, marker_start);
  const std::uint64_t tracks = header.extent.tracks();
  const std::optional<std::size_t> name = column_of(table, "name");
  const bool has_joints = header.extent.shape.size() == 2 && tracks > 0 && name &&
                          column_of(table, "joint") && !column_of(table, "index_0");
  const std::optional<std::size_t> clip = has_joints ? column_of(table, "clip") : std::nullopt;
  for (std::size_t column = 0; options.labels && column < table.header().size(); ++column) {
    const std::string& title = table.header()[column];
    const bool of_joints = title == "frame" || title == "time" || title == "joint" ||
                           title == "name" || title == "clip";
    if (std::count(taken.begin(), taken.end(), column) == 0 && title != "status" &&
        title != "index" && !starts_with(title, "index_") && !(has_joints && of_joints) &&
        fields_.size() < max_labels) {
      fields_.push_back(column);
      header.labels.push_back(title);
    }
  }
  if (!has_joints) {
    return;
  }
  time_ = column_of(table, "time");
  Skeleton& skeleton = header.skeleton.emplace(unnamed_joints(tracks, Space::local, file.name()));
  skeleton.parents_lost = tracks > 1;
  RunFinder finder(tracks);
  std::map<std::string, std::size_t> clips;
  for (std::uint64_t row = 0; table.next_row(); ++row) {
    if (row < tracks) {
      skeleton.names[row] = text_in(table, *name);
    }
    if (row % tracks == 0) {
      const auto [own, is_new] = clips.emplace(clip ? text_in(table, *clip) : "", clips.size());
      if (clip && is_new) {
        header.clips.push_back({own->first, own->second});
      }
      finder.add(own->second, time_ ? std::optional(time_in(table, *time_)) : std::nullopt);
    }
  }
  finder.finish(file.name(), options, header);
  time_ = header.timed ? time_ : std::nullopt;
}

void ClipColumns::read(CsvReader& table, bool starts_frame, PartBlock& block) const {
  if (time_ && starts_frame) {
    block.times.push_back(time_in(table, *time_));
  }
  for (const std::size_t column : fields_) {
    block.labels.push_back(text_in(table, column));
  }
}

}  // namespace unmatrix::io
