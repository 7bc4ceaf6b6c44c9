#include "io/detect/words.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

constexpr std::array<std::pair<Meaning, std::string_view>, 6> vocabulary{{
    {Meaning::other,
     "v b vel velocity acc accel acceleration gyr gyro mag angular bias cov covariance std sigma "
     "err error betas dmpls expression dist distortion points"},
    {Meaning::intrinsics, "k intrinsic intrinsics intri intr mtx cameramatrix"},
    {Meaning::rotation,
     "q r quat quats quaternion quaternions qvec qvecs rot rotate rotation rotations rotvec rvec "
     "rvecs "
     "ori orient orientation euler angle angles"},
    {Meaning::position,
     "t ts p locs pos position positions trans transl translate translation translations tvec "
     "tvecs loc location locations origin xyz"},
    {Meaning::scale, "s scl scale scale3d scales scaling"},
    {Meaning::axis,
     "x y z m c row col column axis basis right left up down forward fwd front back"},
}};

}  // namespace

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!is_letter(name[at])) {
      continue;
    }
    if (at == 0 || !is_letter(name[at - 1]) || (name[at] <= 'Z' && name[at - 1] >= 'a')) {
      words.emplace_back();
    }
    words.back() += lower_case(name.substr(at, 1));
  }
  return words;
}

std::size_t brackets_at_end(std::string_view name) {
  return ends_with(name, ")") || ends_with(name, "]")
             ? std::min(name.find_last_of("(["), name.size())
             : name.size();
}

std::string plain_name(std::string_view name) {
  std::string text = lower_case(name.substr(0, name.find_first_of("([")));
  text.erase(std::remove_if(text.begin(), text.end(),
                            [](char c) { return c == '_' || c == ' ' || c == '.'; }),
             text.end());
  return text;
}

std::string_view without_marks(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of(name_marks), name.size()));
  return name.substr(0, name.find_last_not_of(name_marks) + 1);
}

bool is_one_of(std::string_view text, std::string_view patterns) {
  for (std::size_t at = 0; at < patterns.size();) {
    const std::size_t end = std::min(patterns.find(' ', at), patterns.size());
    if (matches(text, patterns.substr(at, end - at))) {
      return true;
    }
    at = end + 1;
  }
  return false;
}

bool has_word(std::string_view name, std::string_view patterns) {
  const Names words = words_in(name);
  return std::any_of(words.begin(), words.end(),
                     [&](const std::string& word) { return is_one_of(word, patterns); });
}

std::optional<double> unit_in(std::string_view name, Quantity quantity) {
  constexpr std::array<std::tuple<Quantity, double, std::string_view>, 11> units{{
      {Quantity::angle, 360, "deg degs degree degrees \xC2\xB0 \\xb0"},
      {Quantity::angle, 6.283185307179586, "rad rads radian radians"},
      {Quantity::length, 1, "m meter meters metre metres"},
      {Quantity::length, 1e2, "cm centimet*"},
      {Quantity::length, 1e3, "mm millimet*"},
      {Quantity::length, 1e-3, "km kilomet*"},
      {Quantity::time, 1, "s sec secs second seconds"},
      {Quantity::time, 1e3, "ms msec* millis*"},
      {Quantity::time, 1e6, "us \xC2\xB5s \xCE\xBCs usec* micros*"},
      {Quantity::time, 1e9, "ns nsec* nanos*"},
      {Quantity::time, 1.0 / 60, "min mins minutes"},
  }};
  const std::size_t open = brackets_at_end(name);
  const Names words = words_in(name);
  // A single letter, such as the m of "m_pos", is a unit only at the end.
  const std::string last = open < name.size()
                               ? lower_case(trimmed(name.substr(open + 1, name.size() - open - 2)))
                           : words.empty() || !is_letter(name.back()) ? ""
                                                                      : words.back();
  for (const auto& [measured, count, patterns] : units) {
    if (measured == quantity &&
        (is_one_of(last, patterns) || (quantity == Quantity::angle && has_word(name, patterns)))) {
      return count;
    }
  }
  return std::nullopt;
}

Meaning meaning_of(std::string_view name) {
  const std::vector<std::string> words = words_in(name);
  // Whole words count first, in the order above: "cam_t_std" is no position, nor is "t_rot".
  for (const auto& entry : vocabulary) {
    const auto fits = [&](const std::string& word) {
      return word.size() > 1 && is_one_of(word, entry.second);
    };
    if (fits(plain_name(name)) || std::any_of(words.begin(), words.end(), fits)) {
      return entry.first;
    }
  }
  // Of single letters the first counts. Later ones name frames, as in "p_RS_R".
  for (const std::string& word : words) {
    for (const auto& [meaning, known] : vocabulary) {
      if (is_one_of(word, known)) {
        return meaning;
      }
    }
  }
  return words.empty() || words.back() == "pose" ? Meaning::position : Meaning::unknown;
}

std::optional<std::string> owner_in(std::string_view stem, Meaning part) {
  std::string_view owner = without_marks(stem);
  const Names words = words_in(owner);
  const std::string lower = lower_case(owner);
  const auto is_part = [part](const auto& entry) { return entry.first == part; };
  std::size_t at_end = 0;
  std::size_t at_start = 0;
  for (const std::string_view word :
       split(std::find_if(vocabulary.begin(), vocabulary.end(), is_part)->second, ' ')) {
    // An R that stands apart is more likely for "right".
    if (ends_with(lower, word) && (word.size() > 2 || words.back() == word) &&
        (word != "r" || is_letter(stem.back()) || words.size() == 1)) {
      at_end = std::max(at_end, word.size());
    } else if (starts_with(lower, word) && words.front() == word && word != "r" &&
               (word.size() > 2 || name_marks.find(lower[word.size()]) < name_marks.size())) {
      at_start = word.size();
    }
  }
  at_end = at_end == 1 && at_start > 2 ? 0 : at_end;
  if (at_end + at_start == 0) {
    return std::nullopt;
  }
  owner =
      without_marks(at_end > 0 ? owner.substr(0, owner.size() - at_end) : owner.substr(at_start));
  while (!owner.empty() && is_letter(owner.back()) &&
         is_one_of(words_in(owner).back(), "local world global lossy quat euler rot rotation")) {
    owner = without_marks(owner.substr(0, owner.size() - words_in(owner).back().size()));
  }
  return std::string(owner);
}

std::optional<Rotation> quaternion_form_in(std::string_view name) {
  const std::string text = lower_case(name);
  if (matches(text, "*wxyz*") || matches(text, "qvec*")) {
    return Rotation::quaternion_wxyz;
  }
  return matches(text, "*xyzw*") ? std::optional(Rotation::quaternion) : std::nullopt;
}

bool puts_w_first(std::string_view text) {
  std::string axes;
  for (const std::string& word : words_in(text)) {
    if (word == "wxyz") {
      return true;
    }
    if (word.size() <= 2 && word.back() >= 'w') {
      axes += word.back();
    }
  }
  return matches(axes, "*wxyz*");
}

}  // namespace unmatrix::io
