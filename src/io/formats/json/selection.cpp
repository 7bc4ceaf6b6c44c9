#include "io/formats/json/selection.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/base/text.hpp"

namespace unmatrix::io {
namespace {

using Array = JsonArrays::Array;
using ByKey = std::map<std::string, Selection>;

bool holds_matrices(const Array& array) {
  return !array.irregular && matrix_shape_of(array.shape, true) != nullptr;
}

/// The one that the others are held to, so that a damaged first one is found like any other.
const Array& model_of(const Selection& arrays) {
  auto model = std::find_if(arrays.begin(), arrays.end(),
                            [](const Array* array) { return holds_matrices(*array); });
  if (model == arrays.end()) {
    model = std::find_if(arrays.begin(), arrays.end(),
                         [](const Array* array) { return !array->irregular; });
  }
  return model == arrays.end() ? *arrays.front() : **model;
}

ByKey arrays_by_key(const JsonArrays& found) {
  ByKey by_key;
  for (const Array& array : found.arrays) {
    by_key[found.paths[array.path].key].push_back(&array);
  }
  return by_key;
}

std::string chosen_key(const JsonArrays& found, const Members& members, const std::string& file,
                       const ReadOptions& options) {
  try {
    return choose_member(members, file, options).name;
  } catch (const NoMatrices&) {
    // It may have been meant to hold the matrices.
    for (const Array& array : found.arrays) {
      if (array.irregular && !array.of_keys) {
        fail("{}: the array {} has rows of different lengths, or something that is no number", file,
             array.path == 0 ? "in it" : found.path_text(array.path, array.indices));
      }
    }
    throw;
  }
}

/// By a key, a path or a pattern.
Selection named_arrays(const JsonArrays& found, const std::string& file,
                       const ReadOptions& options) {
  const std::string& wanted = options.array;
  const auto fits = [&](std::size_t path) {
    std::string text = found.path_text(path);
    const bool whole = text == wanted || matches(found.paths[path].key, wanted);
    text.erase(
        std::remove_if(text.begin(), text.end(), [](char c) { return c == '[' || c == ']'; }),
        text.end());
    return whole || matches(text, wanted);
  };
  const bool is_pattern = wanted.find_first_of("*?") != std::string::npos;
  const auto may_be_meant = [&](const Array& array) {
    if (!is_pattern || !options.columns.empty()) {
      return !array.irregular;
    }
    return wants_poses(options)
               ? !array.irregular && array.shape.back() == component_count(options.from->form)
               : holds_matrices(array);
  };
  // A path counts as a whole, so that one damaged matrix among many is found and not left out.
  std::set<std::size_t> paths;
  std::set<std::string> others;
  for (const Array& array : found.arrays) {
    const std::string& key = found.paths[array.path].key;
    if (paths.count(array.path) == 0 &&
        (key == wanted || (may_be_meant(array) && fits(array.path)))) {
      paths.insert(array.path);
    } else if (holds_matrices(array)) {
      others.insert(key);
    }
  }
  if (paths.empty()) {
    fail("{}: has no matrices under {}; {}", file, excerpt(wanted),
         others.empty() ? "nor anywhere else"
                        : "it has some under " + listed_names({others.begin(), others.end()}));
  }
  Selection arrays;
  for (const Array& array : found.arrays) {
    if (paths.count(array.path) > 0) {
      arrays.push_back(&array);
    }
  }
  return arrays;
}

void check_shapes(const JsonArrays& found, const Selection& arrays, const std::string& file,
                  const Notify& notify) {
  const Array& model = model_of(arrays);
  const auto place = [&](const Array& array) { return found.path_text(array.path, array.indices); };
  std::map<std::size_t, std::size_t> counts;
  for (const Array* each : arrays) {
    const Array& array = *each;
    if (array.irregular) {
      fail("{}: {} has rows of different lengths, or something that is no number", file,
           place(array));
    }
    if (array.shape != model.shape) {
      fail("{}: {} has the shape {}, but {} has {}", file, place(array), to_text(array.shape),
           place(model), to_text(model.shape));
    }
    ++counts[array.path];
  }
  for (const auto& [path, count] : counts) {
    const std::size_t records = path == 0 ? 1 : found.paths[found.paths[path].parent].objects;
    if (records < count) {
      fail("{}: a record has {} twice", file, found.path_text(path));
    }
    if (records > count) {
      notify(fmt::format("{}: {} of {} records have no matrix in {}, and are left out", file,
                         records - count, records, found.path_text(path)));
    }
  }
}

}  // namespace

Shape outer_shape(const Selection& arrays) {
  Shape shape = arrays.back()->indices;
  std::for_each(shape.begin(), shape.end(), [](std::uint64_t& length) { ++length; });
  const auto inside = [&](const Array* array) {
    return array->path == arrays.back()->path &&
           std::equal(array->indices.begin(), array->indices.end(), shape.begin(), std::less<>());
  };
  const bool even =
      checked_size(shape, 1) == arrays.size() && std::all_of(arrays.begin(), arrays.end(), inside);
  return even ? shape : Shape{arrays.size()};
}

Member as_member(const JsonArrays& found, const Selection& arrays) {
  const Array& model = model_of(arrays);
  Member member;
  member.name = found.paths[model.path].key;
  member.shape = joined(outer_shape(arrays), model.shape);
  member.of_keys = model.of_keys;
  member.in_records = std::any_of(arrays.begin(), arrays.end(),
                                  [](const Array* array) { return !array->indices.empty(); });
  member.item_axes = model.shape.size();
  member.open = [&found, &model, arrays](std::size_t /*width*/) -> NumberStream {
    return [&found, &model, arrays, size = item_count(model.shape), next = std::uint64_t{0}](
               std::size_t count, Precision /*f64*/, Numbers& numbers) mutable {
      numbers.resize(Precision::f64, count);
      for (double& number : numbers.as<double>()) {
        const Array& array = *arrays[next / size];
        const bool sound = !array.irregular && (&array == &model || array.shape == model.shape);
        number = sound ? found.numbers[array.offset + next % size] : std::nan("");
        ++next;
      }
    };
  };
  return member;
}

Selection select_arrays(const JsonArrays& found, const std::string& file,
                        const ReadOptions& options) {
  const ByKey by_key = arrays_by_key(found);
  Members members;
  Facts facts;
  for (const auto& [key, arrays] : by_key) {
    if (!model_of(arrays).irregular) {
      members.push_back(as_member(found, arrays));
      facts.emplace_back("array",
                         fmt::format("{} {}", excerpt(key), to_text(members.back().shape)));
    }
  }
  options.survey(facts);
  Selection arrays = options.array.empty() ? by_key.at(chosen_key(found, members, file, options))
                                           : named_arrays(found, file, options);
  check_shapes(found, arrays, file, options.notify);
  return arrays;
}

Selection companions(const JsonArrays& found, const Selection& arrays, const std::string& key,
                     const std::string& file) {
  std::map<std::size_t, const Array*> by_record;
  for (const Array& array : found.arrays) {
    if (found.paths[array.path].key == key) {
      by_record.emplace(array.record, &array);
    }
  }
  Selection result;
  for (const Array* array : arrays) {
    const auto beside = by_record.find(array->record);
    if (beside != by_record.end() && beside->second->irregular) {
      fail("{}: {} has something that is no number, or rows of different lengths", file,
           found.path_text(beside->second->path, beside->second->indices));
    }
    if (beside == by_record.end() ||
        (!result.empty() && beside->second->shape != result.front()->shape)) {
      fail("{}: {} has no {} beside it like that of other records", file,
           found.path_text(array->path, array->indices), excerpt(key));
    }
    result.push_back(beside->second);
  }
  return result;
}

}  // namespace unmatrix::io
