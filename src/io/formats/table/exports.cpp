#include "io/formats/table/exports.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "io/base/text.hpp"

namespace unmatrix::io::table {
namespace {

std::string as_unit(std::string_view cell) {
  cell = unquoted(cell);
  return cell.find_first_of("([") == 0 ? std::string(cell) : fmt::format("[{}]", cell);
}

/// The word after `key`, which is in lower case, as in "Length Units,Meters" and "Update Rate:
/// 60Hz".
std::string setting(const std::string& text, std::string_view key, char separator) {
  const std::string lower = lower_case(text);
  std::size_t at = lower.find(key);
  while (at != std::string::npos && at > 0 && is_letter(lower[at - 1])) {
    at = lower.find(key, at + 1);
  }
  if (at == std::string::npos) {
    return "";
  }
  at = std::min(lower.find_first_not_of(std::string(":= \t\"") + separator, at + key.size()),
                text.size());
  return lower.substr(at, lower.find_first_of(std::string(" \t\n\"") + separator, at) - at);
}

/// Vicon writes "Global Angle (Quaternion) wand:wand" for an object of one segment.
std::string joint_called(std::string text) {
  if (starts_with(text, "Global Angle ")) {
    text.erase(0, matches(text, "Global Angle (*) *") ? text.find(") ") + 2 : 13);
  }
  const std::string_view first = split(text, ':')[0];
  return text == fmt::format("{0}:{0}", first) ? std::string(first) : text;
}

/// One for each of `width` columns, from `first` on. A text that `spans` also has the empty cells
/// after it.
Names texts_of(const Cells& cells, std::size_t first, std::size_t width, bool spans) {
  Names texts(width);
  for (std::size_t column = first; column < width; ++column) {
    texts[column] = column < cells.size() ? joint_called(cell_text(cells[column])) : "";
    if (spans && texts[column].empty() && column > first) {
      texts[column] = texts[column - 1];
    }
  }
  return texts;
}

/// `above` ends with the line over the header.
void stack_names(const std::vector<Sample::Row>& above, Sheet& sheet, Plan& plan) {
  const std::vector<NamedVector> vectors = named_vectors(sheet.names);
  const std::size_t first =
      vectors.empty() ? 0 : *std::min_element(vectors[0].columns.begin(), vectors[0].columns.end());
  const auto is_layer = [&](const Sample::Row& line) {
    return first < line.cells.size() && !matches(line.line.text, "*Rotation Type*") &&
           (!unquoted(line.cells[first]).empty() ||
            (first > 0 && unquoted(line.cells[first - 1]) == "Parent"));
  };
  const std::vector<Sample::Row> layers(
      std::find_if_not(above.rbegin(), above.rend(), is_layer).base(), above.end());
  if (vectors.empty() ||
      std::count(sheet.names.begin(), sheet.names.end(), sheet.names[first]) < 2) {
    return;
  }
  Names fronts(sheet.width);
  std::map<std::string, Names> apart;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const Cells& cells = layers[layer].cells;
    // Motive had these lines before it said which is which.
    constexpr std::array older{"type", "name", "id"};
    std::string role = first > 0 ? plain_name(unquoted(cells[first - 1])) : "";
    role = role.empty() && layers.size() == 4 && layer < 3 ? older[layer] : role;
    const bool in_name = !is_one_of(role, "type id parent");
    const Names& texts = apart[role] = texts_of(cells, first, sheet.width, in_name);
    for (std::size_t column = first; in_name && column < sheet.width; ++column) {
      fronts[column] += texts[column] + " ";
    }
    plan.header_lines.emplace(layers[layer].line.text);
    plan.stacked_from = first;
  }
  for (std::size_t column = 0; column < sheet.width; ++column) {
    plan.names[column] = sheet.names[column] = trimmed(fronts[column] + sheet.names[column]);
  }
  if (!sheet.clip.in_world && apart.count("parent") > 0 && apart.count("name") > 0) {
    // A parent may be named without the skeleton that its child's name starts with.
    const auto in_full = [](const std::string& parent, const std::string& child) {
      return matches(parent, "*:*") ? parent : child.substr(0, child.find(':') + 1) + parent;
    };
    std::transform(apart["parent"].begin(), apart["parent"].end(), apart["name"].begin(),
                   std::back_inserter(sheet.parents), in_full);
  }
}

void read_settings(const Sample& sample, char separator, Sheet& sheet) {
  const auto value = [&](std::string_view key) { return setting(sheet.remarks, key, separator); };
  for (const char* key : {"export frame rate", "update rate", "outputrate", "frame rate",
                          "framerate", "frame_rate", "sample rate", "sampling rate", "fps"}) {
    const std::string text = value(key);
    if (double rate = 0; !sheet.clip.rate && parse_number(text.substr(0, text.find('h')), rate)) {
      sheet.clip.rate = rate;
    }
  }
  const auto has_name = [&](std::string_view pattern) {
    return std::any_of(sheet.names.begin(), sheet.names.end(),
                       [&](const std::string& name) { return has_word(name, pattern); });
  };
  sheet.clip.in_world = value("coordinate space") == "global" || has_name("world global");
  if (const std::string rotation = value("rotation type"); !rotation.empty()) {
    sheet.dialect = "Motive";
    sheet.clip.axes = SignedAxes{1, 2, 3};
    sheet.units.resize(sheet.width, as_unit(value("length units")));
    // Its angles are in degrees, and about the moving axes.
    std::string order = rotation;
    std::transform(order.begin(), order.end(), order.begin(),
                   [](char c) { return static_cast<char>(c - 'a' + 'A'); });
    sheet.angles = parse_rotation_format(fmt::format("euler:{}:degrees", order));
  } else if (sample.dialect() == Dialect::vicon) {
    sheet.dialect = "Vicon";
    sheet.clip.axes = SignedAxes{1, 3, -2};
    // Its three numbers are a rotation vector, which it calls helical, in the unit under them.
    const auto is_angle = [](const std::string& unit) {
      return unit_in(unit, Quantity::angle).has_value();
    };
    const auto unit = std::find_if(sheet.units.begin(), sheet.units.end(), is_angle);
    if (unit != sheet.units.end() && !has_word(sheet.remarks, "euler")) {
      sheet.angles = {Rotation::axis_angle, {}, unit_in(*unit, Quantity::angle) == 360};
    }
  } else if (has_name("packet") && has_name("counter")) {
    sheet.dialect = "Xsens";
    sheet.angles = {Rotation::euler, EulerOrder::xyz, true};
  }
}

}  // namespace

bool is_row_of_units(const Cells& cells) {
  return std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
    const std::string unit = as_unit(cell);
    return unit_in(unit, Quantity::angle) || unit_in(unit, Quantity::length) ||
           unit_in(unit, Quantity::time);
  });
}

void read_heading(const Sample& sample, Sheet& sheet, Plan& plan) {
  auto [lines, place] = sample.heading();
  const bool is_header = !lines.empty() && plan.header_lines.count(lines[place].line.text) > 0;
  if (is_header && place + 1 < lines.size()) {
    const Cells& cells = lines.back().cells;
    if (is_delimiter(plan.separator) || cells.size() == sheet.width) {
      std::transform(cells.begin(), cells.end(), std::back_inserter(sheet.units), as_unit);
      sheet.units.resize(sheet.width);
    }
    plan.header_lines.emplace(lines.back().line.text);
  }
  read_settings(sample, plan.separator, sheet);
  if (!is_header) {
    return;
  }
  lines.resize(place);
  for (const Sample::Row& line : lines) {
    // Vicon has its rate alone on a line, under the title of the section.
    if (sheet.dialect == "Vicon" && number_in(line.cells[0])) {
      sheet.clip.rate = number_in(line.cells[0]);
    }
  }
  stack_names(lines, sheet, plan);
  for (std::size_t column = 0; column < sheet.units.size(); ++column) {
    // The clock goes by the name of its column alone.
    if (is_time_name(plan.names[column]) && unit_in(sheet.units[column], Quantity::time)) {
      plan.names[column] += " " + sheet.units[column];
    }
  }
}

}  // namespace unmatrix::io::table
