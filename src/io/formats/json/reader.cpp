// Matrices or poses from JSON: one nested array, or an array under the same key in each of many
// records.
#include <algorithm>
#include <set>

#include "io/base/text.hpp"
#include "io/formats/json/selection.hpp"

namespace unmatrix::io {
namespace {

using Array = JsonArrays::Array;

/// What the sources of one file share.
struct Choice {
  JsonArrays found;
  Selection arrays;
  /// The keys that the labels come from, in order.
  Names keys;
  /// The arrays stand under different keys, so a label says where each is.
  bool path_label = false;
  /// Those keys come again in each item of a list, so a label before that one has them as joints.
  bool joint_label = false;

  /// The value under `key` in a record, or else in the nearest one around it that has one.
  [[nodiscard]] const std::string* value(std::size_t record, const std::string& key) const {
    for (; record != 0; record = found.outer_records[record]) {
      for (const auto& [name, text] : found.records[record]) {
        if (name == key) {
          return &text;
        }
      }
    }
    return nullptr;
  }
};

/// The other arrays of any record, as if every record had them, so that one which lacks its
/// position is found out even if it is the first.
Members members_beside(const JsonArrays& found, const Selection& arrays, const std::string& file) {
  if (arrays.size() > 1 && arrays[0]->record == arrays[1]->record) {
    return {};
  }
  std::set<std::size_t> records;
  for (const Array* array : arrays) {
    records.insert(array->record);
  }
  records.erase(0);
  const Shape outer = outer_shape(arrays);
  std::set<std::string_view> seen;
  Members beside;
  for (const Array& array : found.arrays) {
    const std::string& key = found.paths[array.path].key;
    if (records.count(array.record) > 0 &&
        (!array.irregular || (!array.of_keys && meaning_of(key) == Meaning::position)) &&
        seen.insert(key).second) {
      beside.push_back(as_member(found, {&array}));
      beside.back().shape = joined(outer, array.irregular ? Shape{3} : array.shape);
      // Only one that is used must be in every record.
      beside.back().open = [&found, &arrays, key, file](std::size_t width) {
        return as_member(found, companions(found, arrays, key, file)).open(width);
      };
    }
  }
  return beside;
}

/// One number under "scale" is no array, but if every pose has its own, it is taken as one.
void add_even_scale(const Choice& choice, Members& beside) {
  const auto scales = std::make_shared<std::vector<double>>();
  for (const Array* array : choice.arrays) {
    const auto& record = choice.found.records[array->record];
    const auto own = std::find_if(record.begin(), record.end(), [](const auto& entry) {
      return lower_case(entry.first) == "scale";
    });
    if (own == record.end() || !parse_number(own->second, scales->emplace_back())) {
      return;
    }
  }
  const auto open = [scales](std::size_t /*width*/) -> NumberStream {
    return [scales, next = scales->begin()](std::size_t count, Precision precision,
                                            Numbers& out) mutable {
      out.resize(Precision::f64, std::min(count, static_cast<std::size_t>(scales->end() - next)));
      std::generate(out.as<double>().begin(), out.as<double>().end(), [&] { return *next++; });
      out.convert(precision);
    };
  };
  beside.push_back({"scale", outer_shape(choice.arrays), Precision::f64, open});
}

/// A frame may have its time, and a joint its name, around the record of the pose.
std::set<std::string> keys_around(const Choice& choice) {
  const JsonArrays& found = choice.found;
  std::set<std::string> keys;
  for (std::size_t record = found.outer_records[choice.arrays.front()->record]; record != 0;
       record = found.outer_records[record]) {
    for (const auto& [key, value] : found.records[record]) {
      if (shapes_clip(key) && choice.value(choice.arrays.back()->record, key) != &value) {
        keys.insert(key);
      }
    }
  }
  return keys;
}

/// Chooses the keys, and returns the names of all labels.
Names find_labels(Choice& choice, const MemberPlan& plan, bool carried) {
  constexpr std::size_t most_labels = 256;
  const JsonArrays& found = choice.found;
  const Array& first = *choice.arrays.front();
  std::set<std::string> used;
  for (const JsonArrays::Path& path : found.paths) {
    if (std::any_of(plan.shares.begin(), plan.shares.end(),
                    [&](const auto& share) { return share.first.name == path.key; })) {
      used.insert(path.key);
      used.insert(path.keys.begin(), path.keys.end());
    }
  }
  std::set<std::string> seen = keys_around(choice);
  std::size_t last_record = 0;
  bool elsewhere = false;
  for (const Array* array : choice.arrays) {
    elsewhere = elsewhere || array->path != first.path;
    // What stands beside the one array of a file describes the file, not a matrix.
    if (std::exchange(last_record, array->record) == array->record ||
        (choice.arrays.size() == 1 && first.indices.empty())) {
      continue;
    }
    for (const auto& [key, value] : found.records[array->record]) {
      if (seen.size() < most_labels && used.count(key) == 0) {
        seen.insert(key);
      }
    }
  }
  choice.path_label = elsewhere && carried;
  choice.joint_label =
      elsewhere && !first.indices.empty() && !found.paths[found.paths[first.path].parent].item;
  std::copy_if(seen.begin(), seen.end(), std::back_inserter(choice.keys),
               [&](const std::string& key) { return carried || shapes_clip(key); });
  Names labels = choice.keys;
  labels.resize(labels.size() + (choice.joint_label ? 1 : 0), "joint");
  labels.resize(labels.size() + (choice.path_label ? 1 : 0), "path");
  return labels;
}

void add_labels(const Choice& choice, const Array& array, Names& labels) {
  const Names& keys = choice.keys;
  const std::size_t first = labels.size();
  labels.resize(first + keys.size());
  std::vector<bool> given(keys.size());
  for (std::size_t record = keys.empty() ? 0 : array.record; record != 0;
       record = choice.found.outer_records[record]) {
    for (const auto& [key, value] : choice.found.records[record]) {
      const auto place =
          static_cast<std::size_t>(std::lower_bound(keys.begin(), keys.end(), key) - keys.begin());
      if (place < keys.size() && keys[place] == key && !given[place] &&
          (record == array.record || shapes_clip(key))) {
        labels[first + place] = value.substr(0, max_name_bytes + 1);
        given[place] = true;
      }
    }
  }
  if (choice.joint_label) {
    const std::vector<JsonArrays::Path>& paths = choice.found.paths;
    labels.push_back(paths[paths[array.path].parent].key);
  }
  if (choice.path_label) {
    labels.push_back(choice.found.path_text(array.path, array.indices));
  }
}

/// Under a key such as "fps" that all arrays have in common.
std::optional<double> rate_in(const Choice& choice) {
  for (std::size_t record = choice.arrays.front()->record; record != 0;
       record = choice.found.outer_records[record]) {
    for (const auto& [key, value] : choice.found.records[record]) {
      const std::string* last =
          is_rate_name(key) ? choice.value(choice.arrays.back()->record, key) : nullptr;
      if (double rate = 0; last != nullptr && *last == value && parse_number(value, rate)) {
        return rate;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::unique_ptr<MatrixSource> open_json(const File& file, const ReadOptions& options) {
  const auto choice = std::make_shared<Choice>();
  const JsonArrays& found = choice->found = read_json_arrays(file, options.notify);
  const Selection& arrays = choice->arrays = select_arrays(found, file.name(), options);
  const Member member = as_member(found, arrays);
  if (member.shape.size() > max_axes) {
    fail("{}: the arrays have more than the limit of {} axes", file.name(), max_axes);
  }
  Members beside = members_beside(found, arrays, file.name());
  add_even_scale(*choice, beside);
  MemberPlan plan = plan_member(member, beside, file.name(), options);
  plan.arrangement.clip.rate = rate_in(*choice);
  Contents contents;
  contents.labels = find_labels(*choice, plan, options.labels);
  if (plan.arrangement.form && !plan.arrangement.has_scale &&
      std::count(choice->keys.begin(), choice->keys.end(), "scale") > 0) {
    options.notify(file.name() +
                   ": \"scale\" is not applied, since not every pose has a number for it");
  }
  const Array& first = *arrays.front();
  const std::string path = first.path == 0 ? "the whole file" : found.path_text(first.path);
  contents.facts = {
      {"array", fmt::format("{}{}, of shape {}", path, choice->path_label ? " and others" : "",
                            to_text(first.shape))}};
  // It also keeps the numbers alive, to which the members only refer.
  const auto labels = [choice](std::uint64_t row, std::uint64_t rows, Names& out) {
    add_labels(*choice, *choice->arrays[row * choice->arrays.size() / rows], out);
  };
  return open_members(plan, contents, labels, file.name(), options);
}

}  // namespace unmatrix::io
