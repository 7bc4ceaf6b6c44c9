#include "tools/check/wording.hpp"

#include <algorithm>
#include <cmath>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "tools/describe.hpp"

namespace unmatrix::tools {
namespace {

constexpr std::size_t most_ranges = 6;

/// To a thousandth, without an exponent or trailing zeros.
std::string plain(double value) {
  return fmt::format("{:.15g}", std::round(1000 * value) / 1000 + 0.0);
}

/// How a text counts frames: those that were read, or as the author's timeline does.
enum class Numbering { as_read, timeline };

double number_of(const Moment& moment, Numbering numbering) {
  const auto frame = static_cast<double>(moment.frame);
  return numbering == Numbering::timeline ? moment.source_frame.value_or(frame) : frame;
}

/// "2-4, 7", in the numbers that `count` gives for a Moment.
template <class Count>
std::string ranges_text(const Finding& finding, Count count) {
  std::string text;
  for (std::size_t i = 0; i < std::min(finding.ranges.size(), most_ranges); ++i) {
    const auto& [first, last] = finding.ranges[i];
    text += (i == 0 ? "" : ", ") + plain(count(first));
    if (last.frame > first.frame) {
      text += (count(first) < 0 ? " to " : "-") + plain(count(last));
    }
  }
  return text;
}

bool is_renumbered(const Moment& moment, Numbering numbering) {
  return number_of(moment, Numbering::timeline) != number_of(moment, numbering);
}

/// Trouble that no frame has may also lie beyond the frames at either end.
const char* preposition_of(const Finding& finding) {
  const auto& [first, last] = finding.ranges.front();
  if (finding.frame_count > 0) {
    return "in";
  }
  if (finding.range_count > 1 || first.frame < last.frame) {
    return "between";
  }
  return finding.worst_at.seconds < first.seconds ? "before" : "after";
}

const char* frame_or_frames(const Finding& finding) {
  return finding.ranges.front().first.frame == finding.last_frame ? "frame" : "frames";
}

/// "in frames 2-4, 7".
std::string frames_text(const Finding& finding, Numbering numbering) {
  std::string text = fmt::format("{} {} ", preposition_of(finding), frame_or_frames(finding));
  text += ranges_text(finding, [&](const Moment& each) { return number_of(each, numbering); });
  if (finding.range_count > most_ranges) {
    const bool knows_end = finding.range_count <= max_ranges;
    text += knows_end ? " and more up to " + plain(number_of(finding.ranges.back().last, numbering))
            : numbering == Numbering::as_read
                ? fmt::format(" and more up to {}", finding.last_frame)
                : " and more";
    text += finding.frame_count > 0 ? fmt::format(", {} in all", finding.frame_count) : "";
  }
  return text;
}

/// " (0.5-1 s, source frames 12-24)". The source's frames are given only where they differ.
std::string times_text(const Finding& finding, Numbering numbering) {
  if (!finding.worst_at.seconds) {
    return "";
  }
  const auto counted_in = [&](std::optional<double> Moment::*count) {
    return ranges_text(finding, [count](const Moment& each) { return (each.*count).value_or(0); }) +
           (finding.range_count > most_ranges ? ", ..." : "");
  };
  std::string text = fmt::format(" ({} s", counted_in(&Moment::seconds));
  if (std::any_of(finding.ranges.begin(), finding.ranges.end(), [&](const FrameRange& range) {
        return is_renumbered(range.first, numbering) || is_renumbered(range.last, numbering);
      })) {
    text += fmt::format(", source {} ", frame_or_frames(finding));
    text += counted_in(&Moment::source_frame);
  }
  return text + ')';
}

/// "27 (1.125 s, source frame 28)". The times are left out where the ranges have just given them.
std::string worst_frame_text(const Finding& finding, Numbering numbering) {
  const Moment& moment = finding.worst_at;
  if (finding.frame_count == 0) {
    return plain(moment.seconds.value_or(0)) + " s";
  }
  if (!moment.seconds || finding.frame_count == 1) {
    return plain(number_of(moment, numbering));
  }
  return fmt::format("{} ({} s{})", plain(number_of(moment, numbering)), plain(*moment.seconds),
                     is_renumbered(moment, numbering)
                         ? ", source frame " + plain(moment.source_frame.value_or(0))
                         : "");
}

std::string pop_text(const Pop& pop, double size) {
  const char* shape = pop.spike ? "spike" : "jump";
  switch (pop.motion) {
    case PopPart::rotation:
      return fmt::format("a {} of {:.0f} degrees among steps of {:.1f}", shape, size, pop.around);
    case PopPart::translation:
      return fmt::format("a {} of {:.4g} in position among steps of {:.3g}", shape, size,
                         pop.around);
    default: return fmt::format("a {} in scale by a factor of {:.3g}", shape, size);
  }
}

std::string size_text(const Finding& finding, Numbering numbering) {
  std::string text;
  if (finding.worst && finding.pop) {
    text = finding.frame_count == 1 ? ", "
                                    : ", worst at " + worst_frame_text(finding, numbering) + ", ";
    text += pop_text(*finding.pop, *finding.worst);
  } else if (finding.worst && finding.kind != Kind::singular) {
    text = fmt::format(", worst {:.{}g} at {}", *finding.worst,
                       finding.kind == Kind::homogeneous ? 9 : 3,
                       worst_frame_text(finding, numbering));
  }
  if (finding.drop_error) {
    text += std::isfinite(*finding.drop_error)
                ? "; dropping it is an error of " + describe_share(*finding.drop_error)
                : "; dropping it is an error without bound";
  }
  if (const std::optional<Peak>& peak = finding.between; peak && finding.frame_count > 0) {
    text += fmt::format("; between frames it reaches {:.3g} at {} s, an error of {}",
                        peak->worst.value_or(0), plain(peak->at.seconds.value_or(0)),
                        describe_share(peak->drop_error.value_or(0)));
  }
  return text;
}

std::string symptom_text(const Finding& finding, const std::string& clip, Numbering numbering) {
  return fmt::format("{} {}{}{}{}", traits_of(finding.kind).what, frames_text(finding, numbering),
                     clip, times_text(finding, numbering), size_text(finding, numbering));
}

}  // namespace

/// bake reads local matrices. Of a finding in world space it sees only the cause.
std::string advice_on(const Finding& finding, const io::Contents& contents) {
  const bool world = contents.skeleton && contents.skeleton->space == io::Space::world;
  const std::optional<Cause>& cause = finding.cause;
  if (world && !cause) {
    return "";
  }
  switch (finding.kind) {
    case Kind::shear:
      if (cause && cause->reason == Reason::uneven_ancestor) {
        return "bake keeps it through the hierarchy, but flattening loses it";
      }
      if (cause && cause->reason == Reason::ancestor && cause->node) {
        return "bake keeps it with an extra node at " + io::excerpt(cause->node->name);
      }
      return "bake keeps it with an extra node";
    case Kind::perspective:
    case Kind::invalid: return "bake stops at it";
    case Kind::homogeneous: return "bake divides by it";
    default: return "";
  }
}

std::string describe_symptom(const Finding& finding) {
  return finding.ranges.empty() ? finding.text : symptom_text(finding, "", Numbering::timeline);
}

std::string describe_finding(const Finding& finding, const io::Contents& contents) {
  const bool names_clip = finding.clip && contents.clips.size() > 1;
  std::string text = symptom_text(
      finding, names_clip ? " of clip " + io::excerpt(finding.clip->name) : "", Numbering::as_read);
  if (finding.cause) {
    text += "; cause: " + finding.cause->text;
  }
  return finding.advice.empty() ? text : text + "; " + finding.advice;
}

std::string describe_unread(const Finding& finding, const std::string& warning) {
  return fmt::format("{}{}: {}", traits_of(Kind::unread).what,
                     finding.clip ? " in clip " + io::excerpt(finding.clip->name) : "", warning);
}

std::string line_of(const CheckedFile& file, const Finding& finding) {
  return fmt::format("{}  {}  {}{}", file.name, finding.node ? finding.node->name : "-",
                     finding.fails ? "" : "note: ", finding.text);
}

std::string verdict_of(const CheckedFile& file) {
  const std::size_t failing = file.failures();
  return fmt::format(
      "{}, {}{}",
      failing == 0 ? "passes" : "fails with " + io::counted(failing, "finding", "findings"),
      io::counted(file.findings.size() - failing, "note", "notes"),
      file.ignored == 0 ? "" : fmt::format(", {} ignored", file.ignored));
}

std::string summary_of(const CheckedFile& file) {
  return fmt::format("{}: {}: {}", file.name, file.extent, verdict_of(file));
}

}  // namespace unmatrix::tools
