#include "io/detect/names.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

/// A name taken apart: "M_proj_1_2" has the stem "M_proj_" and the digits "12".
struct Indexed {
  std::string stem;
  std::string digits;
  std::size_t column = 0;
};

std::optional<Indexed> take_apart(std::string_view name, std::size_t column) {
  constexpr std::string_view gaps = "_-.,[]() ";
  Indexed result{"", "", column};
  const auto skip_marks = [&] { name = name.substr(0, name.find_last_not_of(gaps) + 1); };
  skip_marks();
  while (!name.empty() && is_digit(name.back()) && result.digits.size() < 2) {
    result.digits.insert(0, 1, name.back());
    name.remove_suffix(1);
    // Marks may stand between two single digits, as in m[1][2].
    const std::size_t before = name.find_last_not_of(gaps);
    if (result.digits.size() == 1 && before != std::string_view::npos && is_digit(name[before]) &&
        (before == 0 || !is_digit(name[before - 1]))) {
      skip_marks();
    }
  }
  result.stem = name;
  return result.digits.empty() ? std::nullopt : std::optional(result);
}

/// The places of a matrix as digits, row by row: "00" to "33", or "1" to "16".
Names places(const Shape& axes, unsigned base) {
  Names result;
  for (unsigned place = 0; place < item_count(axes); ++place) {
    result.push_back(axes.size() == 1
                         ? std::to_string(place + base)
                         : fmt::format("{}{}", place / axes[1] + base, place % axes[1] + base));
  }
  return result;
}

NamedMatrix arranged(const std::vector<Indexed>& group, const Shape& axes, unsigned base) {
  NamedMatrix matrix{group.front().stem + "*", {}, axes, ""};
  for (const std::string& place : places(axes, base)) {
    const auto here = [&](const Indexed& name) {
      return name.digits == place || (axes.size() == 1 && name.digits == "0" + place);
    };
    const auto found = std::find_if(group.begin(), group.end(), here);
    if (found == group.end()) {
      matrix.fault = fmt::format("the column {}{} is missing", group.front().stem, place);
      continue;
    }
    if (std::count_if(found, group.end(), here) > 1) {
      matrix.fault = fmt::format("the column {}{} appears twice", group.front().stem, place);
    }
    matrix.columns.push_back(found->column);
  }
  return matrix;
}

/// The smallest matrix that has a place for every name of the group.
std::optional<NamedMatrix> arranged(const std::vector<Indexed>& group) {
  const auto distinct = [&](const Indexed& name) {
    return &name == &*std::find_if(group.begin(), group.end(), [&](const Indexed& other) {
      return other.digits == name.digits;
    });
  };
  if (group.size() < 8 || group.size() > 32) {
    return std::nullopt;
  }
  const auto count = static_cast<std::size_t>(std::count_if(group.begin(), group.end(), distinct));
  for (const Shape& axes : {Shape{3, 3}, {9}, {3, 4}, {4, 3}, {12}, {4, 4}, {16}}) {
    for (const unsigned base : {0U, 1U}) {
      NamedMatrix matrix = arranged(group, axes, base);
      // Plain numbering with a gap may count other things, such as an index before the matrix.
      if (matrix.columns.size() == count && (matrix.fault.empty() || axes.size() == 2)) {
        return matrix;
      }
    }
  }
  return std::nullopt;
}

struct AxisName {
  std::string stem;
  /// From 0 for x to 3 for w, and 4 for a number that no quaternion has.
  std::size_t axis = 0;
  bool lettered = true;
};

/// The axis ends the name, but for a unit, or else stands as in "qw_world_body", "pos_x_head" and
/// "Xposition".
std::optional<AxisName> component_in(std::string_view name) {
  name = trimmed(name.substr(0, brackets_at_end(name)));
  name.remove_prefix(std::min(name.find_first_not_of("# "), name.size()));
  if (const std::size_t mark = name.find_last_of(name_marks);
      mark < name.size() && (unit_in(name.substr(mark), Quantity::length) ||
                             unit_in(name.substr(mark), Quantity::angle))) {
    name = name.substr(0, mark);
  }
  const std::string lower = lower_case(name);
  std::size_t axis = 0;
  for (const std::string_view angle : {"roll", "pitch", "yaw"}) {
    if (ends_with(lower, angle)) {
      return AxisName{fmt::format("{} Euler", name.substr(0, name.size() - angle.size())), axis,
                      false};
    }
    ++axis;
  }
  if (matches(lower, "*q?") && is_digit(lower.back()) && words_in(name).back() == "q") {
    axis = static_cast<std::size_t>(lower.back() - '0');
    return AxisName{std::string(name.substr(0, name.size() - 1)), axis < 4 ? (axis + 3) % 4 : 4,
                    false};
  }
  const std::size_t second = lower.find_first_of(name_marks) + 1;
  const bool leads = lower.size() > 4 && is_one_of(lower, "t?_* p?_* q?_*");
  const bool inside = matches(lower.substr(second), "?_*") &&
                      is_one_of(lower.substr(0, second), "pos*_ rot*_ quat*_ scale_");
  // As BVH calls its channels: "Hips_Xposition".
  const std::size_t last = lower.find_last_of(name_marks) + 1;
  const bool is_channel = is_one_of(lower.substr(last), "?position ?rotation ?scale");
  const std::size_t within = is_channel ? last : inside ? second : SIZE_MAX;
  for (const std::size_t at : {leads && !is_channel ? 1 : within, lower.size() - 1, {}}) {
    axis = at < lower.size() ? std::string_view("xyzw").find(lower[at]) : 4;
    if (axis < 4) {
      return AxisName{std::string(name).erase(at, 1), axis};
    }
  }
  return std::nullopt;
}

/// "3" or "2-17", counting from 1.
std::optional<Columns> parse_range(std::string_view option, std::string_view item,
                                   std::size_t count, const ReadOptions& options,
                                   const std::string& file) {
  const std::vector<std::string_view> ends = split(item, '-');
  const auto first = parse_count(ends.front());
  const auto last =
      ends.back().empty() ? std::optional<std::uint64_t>(count) : parse_count(ends.back());
  if (ends.size() > 2 || !first || !last) {
    return std::nullopt;
  }
  if (*first == 0 || *last > count || *first > *last) {
    fail("{}: {} does not fit the table, whose columns count from 1 to {}", file,
         options.spell(option, item), count);
  }
  Columns columns;
  for (std::size_t column = *first; column <= *last; ++column) {
    columns.push_back(column - 1);
  }
  return columns;
}

}  // namespace

std::vector<NamedMatrix> named_matrices(const Names& names, const Columns& among) {
  std::map<std::string, std::vector<Indexed>> groups;
  for (const std::size_t column : among) {
    if (auto name = take_apart(names[column], column)) {
      groups[lower_case(name->stem)].push_back(std::move(*name));
    }
  }
  std::vector<NamedMatrix> result;
  for (const auto& [stem, group] : groups) {
    if (auto matrix = arranged(group)) {
      result.push_back(std::move(*matrix));
    }
  }
  return result;
}

std::vector<NamedVector> named_vectors(const Names& names) {
  constexpr std::size_t absent = SIZE_MAX;
  std::map<std::string, NamedVector> groups;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (const auto part = component_in(names[column])) {
      const NamedVector fresh{part->stem, Columns(5, absent)};
      NamedVector& group = groups.try_emplace(lower_case(part->stem), fresh).first->second;
      // A name that comes twice, as under a header of two rows, starts a vector of its own.
      if (group.columns[part->axis] != absent && part->axis < 4) {
        groups.emplace(fmt::format("\n{}", column), std::exchange(group, fresh));
      }
      group.columns[part->axis] = column;
      group.lettered = group.lettered && part->lettered;
    }
  }
  std::vector<NamedVector> found;
  for (auto& [key, group] : groups) {
    const bool too_long = group.columns[4] != absent;
    group.columns.resize(group.columns[3] == absent ? 3 : 4);
    if (!too_long && std::count(group.columns.begin(), group.columns.end(), absent) == 0) {
      found.push_back(std::move(group));
    }
  }
  std::sort(found.begin(), found.end(),
            [](const NamedVector& a, const NamedVector& b) { return a.columns < b.columns; });
  return found;
}

Columns in_order_of(const RotationFormat& form, Columns xyzw) {
  const std::string axes = form.form == Rotation::euler ? lower_case(name(form.order)) : "";
  if (!axes.empty() && axes.front() != axes.back()) {
    const auto about = [&](char axis) { return xyzw[static_cast<std::size_t>(axis - 'x')]; };
    return {about(axes[0]), about(axes[1]), about(axes[2])};
  }
  if (form.form == Rotation::quaternion_wxyz) {
    std::rotate(xyzw.begin(), xyzw.end() - 1, xyzw.end());
  }
  return xyzw;
}

bool names_parts(const Names& names) {
  const auto has = [&](std::string_view pattern) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& name) { return matches(plain_name(name), pattern); });
  };
  return has("qw") || has("quat*") || has("rot*w") || has("*orientationw") || has("yaw") ||
         has("scalex") || (has("rx") && has("sx")) ||
         (has("q1") && has("q3") && !has("q5") && !has("q11"));
}

bool names_a_transform(const Names& names) {
  const std::vector<NamedVector> vectors = named_vectors(names);
  return !named_matrices(names, run_of(0, names.size())).empty() ||
         std::any_of(vectors.begin(), vectors.end(),
                     [](const NamedVector& each) { return each.columns.size() == 4; });
}

bool is_label_name(const std::string& name) {
  return name.empty() || is_one_of(lower_case(name),
                                   "# id *_id idx *index* *time* *stamp* t *frame frame* *name "
                                   "joint bone step unnamed:* sec*");
}

Columns select_columns(std::string_view option, const std::string& wanted, const Names& names,
                       std::size_t count, const ReadOptions& options, const std::string& file) {
  Columns columns;
  for (const std::string_view item : split(wanted, ',')) {
    std::optional<Columns> found = parse_range(option, trimmed(item), count, options, file);
    if (!found) {
      found.emplace();
      for (std::size_t column = 0; column < names.size(); ++column) {
        if (matches(lower_case(names[column]), lower_case(trimmed(item)))) {
          found->push_back(column);
        }
      }
    }
    if (found->empty() && names.empty()) {
      fail("{}: has no header to find {} in; give {} as numbers, such as 2-17", file, excerpt(item),
           options.spell(option));
    }
    if (found->empty()) {
      fail("{}: no column fits {}; the header has {}", file, excerpt(item), listed_names(names));
    }
    columns.insert(columns.end(), found->begin(), found->end());
  }
  return columns;
}

std::string ranges_text(const Columns& columns) {
  std::string text;
  for (std::size_t i = 0; i < columns.size();) {
    std::size_t end = i + 1;
    while (end < columns.size() && columns[end] == columns[end - 1] + 1) {
      ++end;
    }
    text += fmt::format("{}{}", text.empty() ? "" : ",", columns[i] + 1);
    text += end - i > 1 ? fmt::format("-{}", columns[end - 1] + 1) : "";
    i = end;
  }
  return text;
}

Columns without(Columns all, const Columns& taken) {
  const auto is_taken = [&](std::size_t column) {
    return std::count(taken.begin(), taken.end(), column) > 0;
  };
  all.erase(std::remove_if(all.begin(), all.end(), is_taken), all.end());
  return all;
}

Columns run_of(std::size_t first, std::size_t size) {
  Columns columns(size);
  std::iota(columns.begin(), columns.end(), first);
  return columns;
}

}  // namespace unmatrix::io
