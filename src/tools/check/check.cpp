#include "tools/check/check.hpp"

#include "io/base/text.hpp"
#include "io/formats.hpp"
#include "tools/check/between.hpp"
#include "tools/check/sketch.hpp"
#include "tools/check/skins.hpp"
#include "tools/check/survey.hpp"
#include "tools/check/wording.hpp"
#include "tools/describe.hpp"
#include "tools/pipeline.hpp"

namespace unmatrix::tools {
namespace {

/// For each node, whether it is ignored. The patterns that fit one are added to `fitting`.
std::vector<bool> ignored_nodes(const io::Contents& contents,
                                const std::vector<std::string>& patterns,
                                std::set<std::string>& fitting) {
  std::vector<bool> ignored(static_cast<std::size_t>(contents.extent.tracks()));
  for (std::size_t node = 0; !patterns.empty() && node < ignored.size(); ++node) {
    const std::string name = node_name(contents, node);
    for (const std::string& pattern : patterns) {
      if (io::matches(name, pattern)) {
        ignored[node] = true;
        fitting.insert(pattern);
      }
    }
  }
  return ignored;
}

Finding unread_finding(const io::Contents& contents, const io::Unread& unread) {
  Finding finding;
  finding.kind = Kind::unread;
  finding.moves_nodes = unread.moves_nodes;
  if (unread.clip) {
    finding.clip = Named{*unread.clip, contents.clips[*unread.clip].name};
  }
  finding.text = describe_unread(finding, unread.text);
  return finding;
}

Finding cut_finding(const std::string& shortfall) {
  Finding finding;
  finding.kind = Kind::cut;
  finding.text = fmt::format("{}: {}", traits_of(Kind::cut).what, shortfall);
  return finding;
}

bool fails_under(const Rules& rules, const Finding& finding) {
  return rules.fail_on.count(finding.kind) > 0 ||
         (finding.moves_nodes && rules.fail_on.count(Kind::unread_motion) > 0);
}

}  // namespace

CheckedFile check_file(const io::File& file, io::ReadOptions reading, const CheckOptions& options) {
  CheckedFile checked;
  checked.name = file.name();
  reading.all_clips = true;
  reading.labels = false;
  reading.keep_original = true;
  reading.notify = [&checked, notify = reading.notify](const std::string& line) {
    const std::string own = checked.name + ": ";
    checked.warnings.push_back(io::starts_with(line, own) ? line.substr(own.size()) : line);
    notify(line);
  };
  io::MatrixReader reader = io::open_matrices(file, reading);
  check_track_count(reader);
  reader.allow_noise();
  const io::Contents& contents = reader.contents();
  const Rules& rules = options.rules;
  Options decomposing = options.options;
  decomposing.shear_tolerance = rules.tolerance;

  CheckSurvey survey = survey_of(reader, decomposing);
  checked.matrices = reader.count();
  checked.extent = describe_count(contents, reader.count());
  const std::vector<bool> ignored = ignored_nodes(contents, rules.ignore, checked.fitting_patterns);
  look_between_frames(reader, decomposing, survey.findings);
  for (Finding& finding : survey.findings) {
    finding.advice = advice_on(finding, contents);
    finding.text = describe_finding(finding, contents);
  }
  const std::vector<Finding> of_skins = check_skins(reader, decomposing, ignored);
  survey.findings.insert(survey.findings.end(), of_skins.begin(), of_skins.end());
  for (Finding& finding : survey.findings) {
    if (finding.node && ignored[finding.node->index]) {
      ++checked.ignored;
    } else {
      checked.findings.push_back(std::move(finding));
    }
  }
  if (contents.shortfall && !contents.shortfall->empty()) {
    checked.findings.push_back(cut_finding(*contents.shortfall));
  }
  for (const io::Unread& unread : contents.unread) {
    checked.findings.push_back(unread_finding(contents, unread));
  }
  for (Finding& finding : checked.findings) {
    finding.fails = fails_under(rules, finding);
  }
  if (options.sketch_room > 0) {
    checked.sketch = std::make_shared<Sketch>(
        sketch_of(reader, survey.frames, checked.findings, decomposing, options.sketch_room));
  }
  return checked;
}

}  // namespace unmatrix::tools
