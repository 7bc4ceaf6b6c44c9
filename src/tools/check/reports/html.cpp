// The report for an artist: the data that page/page.js shows, put into page/page.html.
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "tools/check/reports/page.hpp"
#include "tools/check/reports/remedies.hpp"
#include "tools/check/reports/report.hpp"
#include "tools/check/sketch.hpp"
#include "tools/check/wording.hpp"

namespace unmatrix::tools {
namespace {

using Json = nlohmann::ordered_json;

/// In bytes. With the page's own files they stay under 3 MB.
constexpr std::size_t room_for_verdicts = 400'000;
constexpr std::size_t room_for_findings = 900'000;
constexpr std::size_t room_for_sketches = 1'600'000;
/// Of one file, so that it leaves room for others.
constexpr std::size_t room_for_own_findings = 100'000;
constexpr std::size_t most_warnings = 40;

/// In the order in which the page lists them, and gives them room.
enum class Verdict { unreadable, fails, notes, passes };

Verdict verdict_on(const CheckedFile& file) {
  if (!file.passed()) {
    return file.error.empty() ? Verdict::fails : Verdict::unreadable;
  }
  return file.findings.empty() ? Verdict::passes : Verdict::notes;
}

/// For the inside of a script element, which ends at the first "</script" whatever it is part of.
std::string script_text(const Json& json) {
  std::string text;
  for (const char c : json.dump(-1, ' ', true)) {
    text += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return text;
}

/// Holds something for each file. When it is full, the files with the mildest verdict lose theirs,
/// the last of them first.
class Shelf {
 public:
  using Key = std::pair<Verdict, std::size_t>;

  explicit Shelf(std::size_t room) : room_(room) {}

  void put(const Key& key, const Json& json) {
    std::string text = fmt::format("\"{}\":{},\n", key.second, script_text(json));
    if (text.size() > room_) {
      return;
    }
    used_ += text.size();
    items_.emplace(key, std::move(text));
    while (used_ > room_) {
      used_ -= items_.rbegin()->second.size();
      items_.erase(std::prev(items_.end()));
    }
  }

  /// An object whose members are named by the files' numbers.
  [[nodiscard]] std::string text() const {
    std::string text = "{";
    for (const auto& [key, item] : items_) {
      text += item;
    }
    text.resize(text.size() - (items_.empty() ? 0 : 2));
    return text + '}';
  }

 private:
  std::size_t room_;
  std::size_t used_ = 0;
  std::map<Key, std::string> items_;
};

/// A message is cut well beyond what can be read.
std::string shown(const std::string& text) { return io::printable(io::cut_to(text, 2000)); }

/// The first and the last column of each run.
Json runs_of(const Coverage::Columns& columns) {
  Json runs = Json::array();
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (columns[column]) {
      const std::size_t first = column;
      while (column + 1 < columns.size() && columns[column + 1]) {
        ++column;
      }
      runs.push_back(Json::array({first, column}));
    }
  }
  return runs;
}

Json finding_json(const Finding& finding, const Sketch* sketch) {
  Json json{{"kind", name(finding.kind)},
            {"fails", finding.fails},
            {"what", shown(describe_symptom(finding))},
            {"remedy", shown(remedy_for(finding))}};
  if (!finding.node) {
    return json;
  }
  const Named clip = finding.clip.value_or(Named());
  json["node"] = finding.node->index;
  json["name"] = shown(finding.node->name);
  if (finding.ranges.empty()) {
    return json;
  }
  json["clip"] = clip.index;
  json["clipName"] = shown(clip.name);
  json["worst"] = finding.worst_at.frame;
  for (std::size_t i = 0; i < std::min(finding.ranges.size(), ranges_on_page); ++i) {
    json["ranges"].push_back(
        Json::array({finding.ranges[i].first.frame, finding.ranges[i].last.frame}));
  }
  json["more"] = finding.range_count > ranges_on_page;
  json["advice"] = shown(finding.advice);
  if (finding.pop) {
    json["part"] = name(finding.pop->motion);
  }
  if (finding.cause) {
    json["cause"] = shown(finding.cause->text);
    if (finding.cause->node) {
      json["causeNode"] = finding.cause->node->index;
    }
  }
  for (std::size_t i = 0; sketch != nullptr && i < sketch->clips.size(); ++i) {
    if (sketch->clips[i].clip.index == clip.index) {
      json["runs"] = runs_of(finding.coverage.columns(column_width(sketch->clips[i].frames)));
    }
  }
  return json;
}

Json findings_json(const CheckedFile& file) {
  Json warnings = Json::array();
  for (std::size_t i = 0; i < std::min(file.warnings.size(), most_warnings); ++i) {
    warnings.push_back(shown(file.warnings[i]));
  }
  Json findings = Json::array();
  std::size_t used = 0;
  for (const bool failing : {true, false}) {
    for (const Finding& finding : file.findings) {
      if (finding.fails == failing && used < room_for_own_findings) {
        findings.push_back(finding_json(finding, file.sketch.get()));
        used += script_text(findings.back()).size();
      }
    }
  }
  return {{"extent", file.extent},
          {"findings", std::move(findings)},
          {"warnings", std::move(warnings)},
          {"warningCount", file.warnings.size()}};
}

Json curve_json(const PackedCurve& curve) {
  return curve.text == "A" ? Json(0) : Json::array({curve.exponent, curve.text});
}

Json node_json(const SketchedNode& node) {
  Json json{{"index", node.node.index}, {"name", shown(node.node.name)}, {"parent", node.parent}};
  const auto scale = node.curves.begin() + 6;
  const bool is_authored = node.curves.size() > 12 && std::equal(scale, scale + 3, scale + 6);
  std::transform(node.curves.begin(), node.curves.end() - (is_authored ? 3 : 0),
                 std::back_inserter(json["curves"]), curve_json);
  if (is_authored) {
    json["authored"] = true;
  }
  if (!node.is_bone) {
    json["prop"] = true;
  }
  if (!node.end_sites.empty()) {
    json["tips"] = node.end_sites;
  }
  return json;
}

Json clip_json(const SketchedClip& clip) {
  Json nodes = Json::array();
  std::transform(clip.nodes.begin(), clip.nodes.end(), std::back_inserter(nodes), node_json);
  return {{"index", clip.clip.index},
          {"name", shown(clip.clip.name)},
          {"frames", clip.frames},
          {"width", column_width(clip.frames)},
          {"stride", clip.stride},
          {"sampled", curve_json(clip.sampled_frames)},
          {"seconds", curve_json(clip.seconds)},
          {"sourceFrames", curve_json(clip.source_frames)},
          {"nodes", std::move(nodes)}};
}

Json sketch_json(const Sketch& sketch) {
  Json clips = Json::array();
  for (const SketchedClip& clip : sketch.clips) {
    clips.push_back(clip_json(clip));
  }
  return {{"nodeCount", sketch.node_count},
          {"clipCount", sketch.clip_count},
          {"space", name(sketch.space)},
          {"order", name(sketch.order)},
          {"axes", sketch.unit_and_axes ? Json(sketch.unit_and_axes->axes) : Json()},
          {"clips", std::move(clips)}};
}

/// What of each file was looked at, if that is not all of it.
std::vector<std::string> limits_of(const io::ReadOptions& reading) {
  std::vector<std::string> limits;
  if (const auto& range = reading.range) {
    const auto end = [](std::optional<double> seconds, const char* open) {
      return seconds ? fmt::format("{} s", *seconds) : open;
    };
    limits.push_back(
        fmt::format("from {} to {}", end(range->start, "the start"), end(range->end, "the end")));
  }
  if (!reading.clip.empty() && reading.clip != "all") {
    limits.push_back(shown("the clip " + io::excerpt(reading.clip)));
  }
  if (!reading.joints.empty()) {
    limits.push_back(shown("the joints " + io::listed_names(reading.joints)));
  }
  if (reading.fps) {
    limits.push_back(fmt::format("{} frames a second", *reading.fps));
  }
  return limits;
}

/// Puts the pieces in place of their marks, which come in this order. A piece is never searched.
std::string filled(std::string_view form,
                   const std::vector<std::pair<std::string_view, std::string_view>>& pieces) {
  std::string text;
  for (const auto& [mark, piece] : pieces) {
    const std::size_t at = form.find(mark);
    text.append(form.substr(0, at)).append(piece);
    form = form.substr(at).substr(mark.size());
  }
  return text.append(form);
}

class HtmlReport final : public Report {
 public:
  explicit HtmlReport(PageRun run) : run_(std::move(run)) {}

  void add(const CheckedFile& file) override {
    const Verdict verdict = verdict_on(file);
    const Shelf::Key key{verdict, files_++};
    ++counts_[static_cast<std::size_t>(verdict)];
    verdicts_.put(key, {{"name", shown(file.name)},
                        {"verdict", static_cast<int>(verdict)},
                        {"text", file.error.empty() ? verdict_of(file) : shown(file.error)},
                        {"count", file.findings.size()}});
    if (file.error.empty()) {
      findings_.put(key, findings_json(file));
    }
    if (file.sketch) {
      sketches_.put(key, sketch_json(*file.sketch));
    }
  }

  [[nodiscard]] std::string text(const std::string& error) const override {
    std::vector<std::string> fail_on;
    fail_on.reserve(run_.rules.fail_on.size());
    for (const Kind kind : run_.rules.fail_on) {
      fail_on.emplace_back(name(kind));
    }
    const Json run{{"error", shown(error)},
                   {"counts", counts_},
                   {"judges", run_.judges},
                   {"space", name(run_.reading.space)},
                   {"limits", limits_of(run_.reading)},
                   {"ignore", shown(io::listed_names(run_.rules.ignore))},
                   {"failOn", fail_on},
                   {"tolerance", run_.rules.tolerance}};
    const std::string data =
        fmt::format(R"({{"run":{},"verdicts":{},"findings":{},"sketches":{}}})", script_text(run),
                    verdicts_.text(), findings_.text(), sketches_.text());
    return filled(page::page_html(), {{"/* page.css */", page::page_css()},
                                      {"/* data */", data},
                                      {"/* data.js */", page::data_js()},
                                      {"/* charts.js */", page::charts_js()},
                                      {"/* figure.js */", page::figure_js()},
                                      {"/* lists.js */", page::lists_js()},
                                      {"/* page.js */", page::page_js()}});
  }

 private:
  PageRun run_;
  std::size_t files_ = 0;
  /// For each Verdict.
  std::array<std::size_t, 4> counts_{};
  Shelf verdicts_{room_for_verdicts};
  Shelf findings_{room_for_findings};
  Shelf sketches_{room_for_sketches};
};

}  // namespace

std::unique_ptr<Report> html_report(PageRun run) {
  return std::make_unique<HtmlReport>(std::move(run));
}

std::size_t sketch_room(std::size_t files) {
  // With less, no file would be worth a look, so some files go without.
  constexpr std::size_t least = 60'000;
  return std::max(room_for_sketches * 3 / 4 / std::max<std::size_t>(files, 1), least);
}

}  // namespace unmatrix::tools
