#include "io/formats/json/arrays.hpp"

#include <limits>
#include <map>
#include <nlohmann/json.hpp>

#include "io/base/json_text.hpp"
#include "io/base/line_reader.hpp"
#include "io/base/text.hpp"
#include "io/formats/json/key_groups.hpp"

namespace unmatrix::io {
namespace {

/// Takes the parser's events. It builds no tree, so it keeps the order of keys and little else.
class Collector {
 public:
  Collector(JsonArrays& found, std::string file) : found_(found), file_(std::move(file)) {}

  bool null() { return scalar(std::numeric_limits<double>::quiet_NaN(), ""); }
  bool boolean(bool value) { return scalar(std::nullopt, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return integer(value); }
  bool number_unsigned(std::uint64_t value) { return integer(value); }
  bool number_float(double value, const std::string& text) { return scalar(value, text); }
  bool string(std::string& text) {
    double value = 0;
    return scalar(in_list() && parse_number(text, value) ? std::optional(value) : std::nullopt,
                  text);
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool key(std::string& text) {
    key_ = text;
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    open(false);
    ++found_.paths[open_.back().array.path].objects;
    found_.outer_records.push_back(std::exchange(open_.back().array.record, found_.records.size()));
    found_.records.emplace_back();
    return true;
  }

  bool end_object() {
    const JsonArrays::Array object = std::move(open_.back().array);
    open_.pop_back();
    add_keyed_arrays(object);
    if (in_list()) {
      open_.back().holds_objects = true;
      ++open_.back().items;
    }
    return true;
  }

  bool start_array(std::size_t /*size*/) {
    open(true);
    return true;
  }

  bool end_array() {
    Level list = std::move(open_.back());
    open_.pop_back();
    if (in_list()) {
      open_.back().holds_objects = open_.back().holds_objects || list.holds_objects;
    }
    // Deeper lists are no matrices, and their shapes would grow with the square of the depth.
    list.array.irregular = list.array.irregular || list.array.shape.size() == max_axes;
    list.array.shape.insert(list.array.shape.begin(), list.items);
    list.array.shape.resize(list.array.irregular ? 1 : list.array.shape.size());
    if (in_list()) {
      add_item(list.array.shape, list.array.irregular);
    } else if (!list.holds_objects && found_.numbers.size() > list.array.offset) {
      add_array(std::move(list.array));
    }
    return true;
  }

  [[noreturn]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                                const std::exception& error) {
    fail_to_parse(error.what(), file_);
  }

 private:
  struct Level {
    bool is_list = false;
    bool holds_objects = false;
    std::uint64_t items = 0;
    /// While a list is open, the shape is that of its items.
    JsonArrays::Array array;
  };

  [[nodiscard]] bool in_list() const { return !open_.empty() && open_.back().is_list; }

  void open(bool is_list) {
    Level level;
    level.is_list = is_list;
    level.array.offset = found_.numbers.size();
    if (!open_.empty()) {
      const JsonArrays::Array& outer = open_.back().array;
      level.array.path = path_under(outer.path, in_list(), in_list() ? "" : key_);
      level.array.record = outer.record;
    }
    open_.push_back(std::move(level));
  }

  std::size_t path_under(std::size_t parent, bool item, const std::string& key) {
    const auto [entry, is_new] = paths_.try_emplace({parent, item, key}, found_.paths.size());
    if (is_new) {
      found_.paths.push_back({parent, key, item, 0, {}});
    }
    return entry->second;
  }

  void add_array(JsonArrays::Array array) {
    for (const Level& level : open_) {
      if (level.is_list && array.indices.size() < max_axes / 2) {
        array.indices.push_back(level.items);
      }
    }
    found_.arrays.push_back(std::move(array));
  }

  /// An object that is nothing but one such group is itself the array, as "position": {"x": ...}
  /// is. Any other has an array for each group, under a key such as "t_*".
  void add_keyed_arrays(const JsonArrays::Array& object) {
    const JsonArrays::Record& record = found_.records[object.record];
    const std::vector<KeyGroup>& groups = groups_.of(record, object.path);
    for (const KeyGroup& group : groups) {
      const bool whole = groups.size() == 1 && !open_.empty() && !in_list() &&
                         (group.pattern == "*" || group.members.size() == record.size());
      JsonArrays::Array array;
      array.of_keys = true;
      array.shape = group.shape;
      array.offset = found_.numbers.size();
      array.path = whole ? object.path : path_under(object.path, false, group.pattern);
      array.record = whole ? open_.back().array.record : object.record;
      std::vector<std::string>& keys = found_.paths[array.path].keys;
      for (const std::size_t member : group.members) {
        const auto& [key, text] = record[member];
        double number = std::numeric_limits<double>::quiet_NaN();
        array.irregular = array.irregular || (!text.empty() && !parse_number(text, number));
        found_.numbers.push_back(number);
        if (!whole && keys.size() < group.members.size()) {
          keys.push_back(key);
        }
      }
      add_array(std::move(array));
    }
  }

  void add_item(const Shape& shape, bool irregular) {
    Level& list = open_.back();
    if (list.items++ == 0) {
      list.array.shape = shape;
    }
    list.array.irregular = list.array.irregular || irregular || shape != list.array.shape;
  }

  template <class Integer>
  bool integer(Integer value) {
    return scalar(static_cast<double>(value), in_list() ? "" : std::to_string(value));
  }

  bool scalar(std::optional<double> number, std::string_view text) {
    if (in_list()) {
      add_item({}, !number);
      if (number) {
        found_.numbers.push_back(*number);
      }
    } else if (!open_.empty()) {
      found_.records[open_.back().array.record].emplace_back(key_, text);
    }
    return true;
  }

  JsonArrays& found_;
  std::string file_;
  std::vector<Level> open_;
  std::string key_;
  KeyGroups groups_;
  std::map<std::tuple<std::size_t, bool, std::string>, std::size_t> paths_;
};

}  // namespace

std::string JsonArrays::path_text(std::size_t path, Shape indices) const {
  constexpr std::size_t longest = 256;
  std::string text;
  for (; path != 0 && text.size() < longest; path = paths[path].parent) {
    if (!paths[path].item) {
      text.insert(0, (paths[path].parent == 0 ? "" : ".") + cut_to(paths[path].key, longest));
    } else if (indices.empty()) {
      text.insert(0, "[]");
    } else {
      text.insert(0, fmt::format("[{}]", indices.back()));
      indices.pop_back();
    }
  }
  return text;
}

JsonArrays read_json_arrays(const File& file, const Notify& notify) {
  JsonArrays found;
  Collector collector(found, file.name());
  nlohmann::json::sax_parse(strict_json(LineReader(file, notify).rest(), file.name()), &collector);
  return found;
}

}  // namespace unmatrix::io
