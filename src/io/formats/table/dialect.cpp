#include "io/formats/table/dialect.hpp"

#include <utility>

#include "io/base/text.hpp"
#include "io/detect/names.hpp"
#include "io/formats/table/cells.hpp"

namespace unmatrix::io::table {

bool DialectFilter::keep(std::string_view& line) {
  if (dialect_ == Dialect::plain || dialect_ == Dialect::vicon) {
    if (const bool kept = keep_of_vicon(line); started_) {
      return kept;
    }
  }
  const std::string_view text = trimmed(line);
  if (starts_with(text, "#")) {
    dialect_ =
        !started_ && matches(text, "*IMAGE_ID*QW*CAMERA_ID*NAME*") ? Dialect::colmap : dialect_;
    return true;
  }
  if (!text.empty() && !std::exchange(started_, true) && lower_case(text) == "extrinsic") {
    dialect_ = Dialect::mvsnet;
  }
  if (dialect_ == Dialect::mvsnet) {
    const std::string word = lower_case(text);
    skipping_ = word == "intrinsic" || (skipping_ && word != "extrinsic");
    return !skipping_;
  }
  return dialect_ != Dialect::colmap || keep_of_colmap(line);
}

/// Nexus writes several sections into one file, each under its title and with a header of its own.
bool DialectFilter::keep_of_vicon(std::string_view line) {
  const std::string_view first = unquoted(trimmed(line.substr(0, line.find_first_of(",;\t"))));
  if (!first.empty() && is_letter(first.front()) && first.size() < 16) {
    const std::string title = plain_name(first);
    if (title == "frame" && matches(plain_name(line.substr(0, 32)), "*frame*subframe*")) {
      dialect_ = Dialect::vicon;
    } else if (is_one_of(title,
                         "segments objects devices joints modeloutputs trajectories events")) {
      skipping_ = title != "segments" && title != "objects";
    }
  }
  return dialect_ != Dialect::vicon || !skipping_;
}

/// An image has a line of nine numbers and a name, which may hold spaces, and then a line of three
/// numbers for each of its points, which may be empty or left out.
bool DialectFilter::keep_of_colmap(std::string_view& line) {
  constexpr std::size_t numbers = 9;
  std::string_view rest = trimmed(line);
  Cells words;
  std::string_view name;
  while (!rest.empty() && words.size() < numbers + 2) {
    name = words.size() == numbers ? rest : name;
    words.push_back(rest.substr(0, rest.find_first_of(" \t,")));
    rest.remove_prefix(words.back().size());
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t,"), rest.size()));
  }
  const bool points = words.size() > numbers + 1 ? longest_numeric_run(words).size == words.size()
                                                 : words.size() % 3 == 0;
  if (std::exchange(skipping_, !points) && points) {
    return false;
  }
  if (!points && !name.empty()) {
    rewritten_.clear();
    for (std::size_t word = 0; word < numbers; ++word) {
      (rewritten_ += words[word]) += ',';
    }
    line = (rewritten_ += '"').append(name) += '"';
  }
  return true;
}

}  // namespace unmatrix::io::table
