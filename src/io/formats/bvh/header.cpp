#include "io/formats/bvh/header.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "io/base/limits.hpp"
#include "io/base/number_text.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io::bvh {
namespace {

bool is_comment(std::string_view line) { return starts_with(line, "#") || starts_with(line, "//"); }

bool next_line(LineReader& lines, std::string_view& line) {
  while (lines.next(line)) {
    if (holds_something(line)) {
      return true;
    }
  }
  return false;
}

/// Reads the header word by word, since exporters differ in where they break its lines.
class HeaderParser {
 public:
  explicit HeaderParser(LineReader& lines) : lines_(lines) {}

  Header parse() {
    const std::string first = word("HIERARCHY");
    if (first != "hierarchy") {
      lines_.fail("not a BVH file: it starts with {}, not HIERARCHY", excerpt(spelled_));
    }
    while (statement()) {
    }
    parse_timing();
    return std::move(header_);
  }

 private:
  struct Block {
    std::size_t joint = 0;
    bool has_offset = false;
    bool has_channels = false;
  };

  /// False at MOTION.
  bool statement() {
    const char* expected = "OFFSET, CHANNELS, JOINT, End Site or }";
    if (open_.empty()) {
      expected = header_.joints.empty() ? "ROOT" : "ROOT or MOTION";
    }
    const std::string keyword = word(expected);
    const bool after_tight_brace = std::exchange(tight_brace_, false);
    if (open_.empty()) {
      if (keyword == "motion" && !header_.joints.empty()) {
        return false;
      }
      if (keyword == "root") {
        open_joint();
      } else if (keyword != "hierarchy") {  // Some files repeat it before each root.
        unexpected(expected);
      }
    } else if (keyword == "joint") {
      open_joint();
    } else if (keyword == "offset") {
      current().offset = offset();
      see_once(open_.back().has_offset, "OFFSET");
    } else if (keyword == "channels") {
      current().channels = channels();
      see_once(open_.back().has_channels, "CHANNELS");
    } else if (keyword == "end" || keyword == "endsite") {
      end_site();
    } else if (keyword == "}") {
      close_joint();
    } else if (keyword == "{" && after_tight_brace) {
      // So the first brace ended the name, as the second byte of a letter in Shift-JIS may.
      header_.skeleton.names.back() += '{';
    } else {
      unexpected(expected);
    }
    return true;
  }

  void open_joint() {
    if (open_.size() == max_depth) {
      lines_.fail("the hierarchy is deeper than the limit of {} levels", max_depth);
    }
    if (header_.joints.size() == max_nodes) {
      lines_.fail("the hierarchy has more than the limit of {} joints", max_nodes);
    }
    const std::string_view line = rest_;
    header_.skeleton.names.push_back(name());
    tight_brace_ = !rest_.empty() && line.size() > rest_.size() &&
                   !is_blank(line[line.size() - rest_.size() - 1]);
    expect("{");
    header_.skeleton.parents.push_back(
        open_.empty() ? -1 : static_cast<std::int32_t>(open_.back().joint));
    open_.push_back({header_.joints.size()});
    header_.joints.emplace_back();
  }

  void close_joint() {
    if (!open_.back().has_offset) {
      lines_.fail("joint {} has no OFFSET", current_name());
    }
    open_.pop_back();
  }

  void end_site() {
    name();
    expect("{");
    EndSite& site = current().end_sites.emplace_back(EndSite{{}, header_.joints.size()});
    std::string keyword = word("OFFSET");
    if (keyword == "offset") {
      site.offset = offset();
      keyword = word("}");
    }
    if (keyword != "}") {
      unexpected("the } that closes an End Site");
    }
  }

  Point offset() {
    constexpr const char* what = "a number of the OFFSET";
    return {number(what), number(what), number(what)};
  }

  std::vector<Channel> channels() {
    constexpr const char* what = "a number of channels from 0 to 9";
    const auto count = parse_count(word(what));
    if (!count || *count > max_channels) {
      unexpected(what);
    }
    std::vector<Channel> list;
    while (list.size() < *count) {
      const Channel next = channel();
      if (!may_follow(list, next)) {
        lines_.fail("joint {} lists the channel {} twice", current_name(), excerpt(spelled_));
      }
      list.push_back(next);
    }
    return list;
  }

  Channel channel() {
    constexpr const char* what = "a channel such as Xposition, Yrotation or Zscale";
    if (const std::optional<Channel> found = parse_channel(word(what))) {
      return *found;
    }
    unexpected(what);
  }

  void parse_timing() {
    constexpr const char* frames = "the number of frames";
    constexpr const char* seconds = "the seconds from one frame to the next";
    expect("Frames");
    const auto count = parse_count(word(frames));
    if (!count) {
      unexpected(frames);
    }
    header_.declared_frames = *count;
    if (header_.channel_count() == 0 && *count > max_made_up_frames) {
      lines_.fail("{} frames without channels are beyond the limit of {}", *count,
                  max_made_up_frames);
    }
    const std::string keyword = word("Frame Time");
    if (keyword == "frame") {
      expect("Time");
    } else if (keyword != "frametime") {
      unexpected("Frame Time");
    }
    header_.frame_time = number(seconds);
    if (!std::isfinite(header_.frame_time) || header_.frame_time < 0) {
      unexpected(seconds);
    }
    if (!rest_.empty() && !is_comment(trimmed(rest_))) {
      lines_.fail("expected the line to end after the frame time, found {}", excerpt(rest_));
    }
  }

  /// The rest of the line, which may hold spaces and colons, up to a brace that opens a block.
  std::string name() {
    std::size_t end = rest_.find('{');
    while (end < rest_.size() && end + 1 < rest_.size() && !is_blank(rest_[end + 1])) {
      end = rest_.find('{', end + 1);
    }
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(text.size());
    if (trimmed(text).size() > max_name_bytes) {
      lines_.fail("the name is longer than the limit of {} bytes", max_name_bytes);
    }
    return std::string(trimmed(text));
  }

  /// The next word or brace, in lower case. Colons count as white space.
  std::string word(std::string_view expected) {
    const auto separates = [](char c) { return is_blank(c) || c == ':'; };
    while (rest_.empty() || separates(rest_.front())) {
      if (!rest_.empty()) {
        rest_.remove_prefix(1);
      } else if (!next_line(lines_, rest_)) {
        lines_.fail("the file ends before its first frame: expected {}", expected);
      }
    }
    const auto is_brace = [](char c) { return c == '{' || c == '}'; };
    std::size_t length = 1;
    while (!is_brace(rest_.front()) && length < rest_.size() && !separates(rest_[length]) &&
           !is_brace(rest_[length])) {
      ++length;
    }
    spelled_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return lower_case(spelled_);
  }

  double number(std::string_view what) {
    double value = 0;
    if (!parse_number(word(what), value)) {
      unexpected(what);
    }
    return value;
  }

  void expect(std::string_view keyword) {
    if (word(keyword) != lower_case(keyword)) {
      unexpected(keyword);
    }
  }

  [[noreturn]] void unexpected(std::string_view expected) const {
    const bool cut = rest_.empty() && !lines_.line_ended();
    lines_.fail("expected {}, found {}{}", expected, excerpt(spelled_),
                cut ? ", where the file ends" : "");
  }

  void see_once(bool& seen, std::string_view keyword) const {
    if (std::exchange(seen, true)) {
      lines_.fail("joint {} has a second {}", current_name(), keyword);
    }
  }

  Joint& current() { return header_.joints[open_.back().joint]; }
  [[nodiscard]] std::string current_name() const {
    return excerpt(header_.skeleton.names[open_.back().joint]);
  }

  LineReader& lines_;
  std::string_view rest_;
  /// The last word as the file has it.
  std::string_view spelled_;
  /// The last word was a brace that touches a joint's name.
  bool tight_brace_ = false;
  /// The joints whose blocks are open, from the root down.
  std::vector<Block> open_;
  Header header_;
};

/// Gives each statement and brace a line of its own, as the readers that go by lines need.
class HeaderPrinter {
 public:
  explicit HeaderPrinter(const Header& header) : header_(header) {}

  std::string print() {
    line("HIERARCHY");
    for (std::size_t joint = 0; joint < header_.joints.size(); ++joint) {
      return_to(header_.skeleton.parents[joint], joint);
      open_joint(joint);
    }
    return_to(-1, header_.joints.size());
    text_ += fmt::format("MOTION\nFrames: {}\nFrame Time: ", header_.declared_frames);
    append_decimal(text_, header_.frame_time);
    return text_ + '\n';
  }

 private:
  struct Block {
    std::size_t joint = 0;
    std::size_t end_sites_done = 0;
  };

  void open_joint(std::size_t index) {
    const Joint& joint = header_.joints[index];
    line((open_.empty() ? "ROOT " : "JOINT ") + header_.skeleton.names[index]);
    line("{");
    open_.push_back({index});
    line(offset_text(joint.offset));
    std::string channels = fmt::format("CHANNELS {}", joint.channels.size());
    for (const Channel channel : joint.channels) {
      channels += ' ' + name(channel);
    }
    line(channels);
  }

  /// Closes the blocks below `parent`, with the end sites that come before the joint `next`.
  void return_to(std::int32_t parent, std::size_t next) {
    while (!open_.empty()) {
      auto& [joint, done] = open_.back();
      const std::vector<EndSite>& sites = header_.joints[joint].end_sites;
      const bool closes = static_cast<std::int32_t>(joint) != parent;
      for (; done < sites.size() && (closes || sites[done].place <= next); ++done) {
        line("End Site");
        line("{");
        line('\t' + offset_text(sites[done].offset));
        line("}");
      }
      if (!closes) {
        return;
      }
      open_.pop_back();
      line("}");
    }
  }

  static std::string offset_text(const Point& offset) {
    std::string text = "OFFSET";
    for (const double number : offset) {
      append_decimal(text += ' ', number);
    }
    return text;
  }

  void line(const std::string& statement) {
    // The tabs of a long chain would otherwise grow with the square of its length.
    constexpr std::size_t most_tabs = 32;
    text_.append(std::min(open_.size(), most_tabs), '\t').append(statement) += '\n';
  }

  const Header& header_;
  std::vector<Block> open_;
  std::string text_;
};

}  // namespace

std::size_t Header::channel_count() const {
  std::size_t count = 0;
  for (const Joint& joint : joints) {
    count += joint.channels.size();
  }
  return count;
}

Skeleton skeleton_of(const Header& header, bool positions_add) {
  Skeleton skeleton = header.skeleton;
  skeleton.rest = std::make_shared<RestPose>(RestPose{header.joints, {}, true, positions_add});
  return skeleton;
}

std::optional<Header> header_of(const Contents& contents) {
  const std::optional<Skeleton>& skeleton = contents.skeleton;
  if (!skeleton || !skeleton->rest || !skeleton->rest->has_channels) {
    return std::nullopt;
  }
  Header header{*skeleton, skeleton->rest->joints, 0, contents.frame_time.value_or(0)};
  for (std::string& name : header.skeleton.names) {
    if (name != trimmed(name) || name.find_first_of("{}\r\n") != std::string::npos) {
      name.clear();
    }
  }
  return header;
}

bool holds_something(std::string_view& line) {
  line = trimmed(line);
  return !line.empty() && !is_comment(line);
}

Header read_header(LineReader& lines) { return HeaderParser(lines).parse(); }

std::string header_text(const Header& header) { return HeaderPrinter(header).print(); }

void append_decimal(std::string& text, double value) {
  // Not std::to_chars, which takes a double only from macOS 13.3 on.
  std::array<char, number_room> room;  // NOLINT(*-member-init): only what is written is read.
  const std::string_view shortest(
      room.data(), static_cast<std::size_t>(write_number(room.data(), value) - room.data()));
  const std::size_t exponent = shortest.find('e');
  if (exponent == std::string_view::npos) {
    text += shortest;
  } else if (std::abs(value) > 1) {
    text += fmt::format("{:.0f}", value);
  } else {
    text += value < 0 ? "-0." : "0.";
    text.append(parse_count(shortest.substr(exponent + 2)).value_or(1) - 1, '0');
    std::copy_if(shortest.begin(), shortest.begin() + exponent, std::back_inserter(text),
                 [](char letter) { return letter != '-' && letter != '.'; });
  }
}

}  // namespace unmatrix::io::bvh
