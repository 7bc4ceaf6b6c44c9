// From parts, or from two sets of matrices, to matrices.
#include <algorithm>

#include "python/keywords.hpp"
#include "python/module.hpp"
#include "python/runs.hpp"
#include "tools/unsheared.hpp"

namespace unmatrix::python {
namespace {

/// Those of `parts` that are in the dict `given`, in one precision.
std::vector<NamedArray> arrays_of(const Object& given, const std::vector<io::PartSpec>& parts) {
  std::vector<std::pair<const io::PartSpec*, Object>> values;
  bool has_floats = false;
  bool has_doubles = false;
  for (const io::PartSpec& part : parts) {
    PyObject* const found = PyDict_GetItemString(given.get(), part.name.c_str());
    if (found == nullptr) {
      continue;
    }
    Object& value = values.emplace_back(&part, Object::share(found)).second;
    // A plain list beside float32 arrays does not make the result float64.
    if (has_own_type(value)) {
      const Array typed = as_numbers(value, part.name, std::nullopt);
      (typed.precision() == io::Precision::f32 ? has_floats : has_doubles) = true;
      value = typed.object;
    }
  }
  if (values.empty()) {
    fail(PyExc_ValueError, "give at least one of %s",
         "translation, scale, shear, scale_orientation, rotation, perspective, homogeneous");
  }
  const auto precision = has_floats && !has_doubles ? io::Precision::f32 : io::Precision::f64;
  std::vector<NamedArray> arrays;
  arrays.reserve(values.size());
  for (const auto& [part, value] : values) {
    arrays.push_back({part->name, as_part(value, part->name, item_of(*part), precision)});
  }
  return arrays;
}

/// Null where there is none of that name.
const Array* find(const std::vector<NamedArray>& arrays, const std::string& name) {
  const auto found = std::find_if(arrays.begin(), arrays.end(),
                                  [&](const NamedArray& each) { return each.name == name; });
  return found == arrays.end() ? nullptr : &found->array;
}

}  // namespace

Object module::part_arrays(const Object& parts, const Object& options) {
  const Options& chosen = options_in(options);
  std::vector<NamedArray> arrays = arrays_of(parts, parts_for(chosen.rotation, chosen.method));
  const Object found = Object::own(PyDict_New());
  for (const auto& [name, array] : arrays) {
    found.set(name, array.object);
  }
  return tuple({found, tuple_of(broadcast(arrays))});
}

Object module::compose(const Object& parts, const Object& dropped, const Object& vectors,
                       const Object& options) {
  const Options& chosen = options_in(options);
  const std::vector<io::PartSpec>& all = parts_for(chosen.rotation, chosen.method);
  // A part that is dropped still has its say in the shape and the precision.
  std::vector<NamedArray> arrays = arrays_of(parts, all);
  const Integers leading = broadcast(arrays);
  const Array out = empty(leading, {4, 4}, numpy().type(arrays[0].array.precision()));
  const Layout layout = layout_of(out, vectors);
  const Names names = dropped.texts();
  std::vector<const Array*> used;
  bool unshears = false;
  for (const io::PartSpec& part : all) {
    const Array* const array = find(arrays, part.name);
    const bool is_dropped = std::count(names.begin(), names.end(), part.name) > 0;
    const bool is_orientation = part.id == io::Part::scale_orientation;
    unshears = unshears || (is_dropped && is_orientation && array != nullptr);
    used.push_back(is_dropped && !is_orientation ? nullptr : array);
  }
  used.push_back(&out);
  for_each_run({leading, used, Along::longest_axis}, [&](const Runs& run) {
    io::with_type(out.precision(), [&](auto zero) {
      using T = decltype(zero);
      Parts<T> views;
      for (std::size_t place = 0; place < all.size(); ++place) {
        if (used[place] != nullptr) {
          all[place].in(views) = run.components<T>(*used[place]);
        }
      }
      if (unshears) {
        tools::compose_unsheared(views, run.matrices<T>(out, layout), chosen);
      } else {
        check(unmatrix::compose(views, run.matrices<T>(out, layout), chosen));
      }
    });
  });
  return out.object;
}

Object module::interpolate(const Object& start, const Object& end, const Object& at,
                           const Object& vectors, const Object& options) {
  const Options& chosen = options_in(options);
  const io::Precision precision = Array(start).precision() == Array(end).precision()
                                      ? Array(start).precision()
                                      : io::Precision::f64;
  std::vector<NamedArray> arrays{{"start", Array(as_numbers(start, "start", precision).object, 2)},
                                 {"end", Array(as_numbers(end, "end", precision).object, 2)},
                                 {"at", as_numbers(at, "at", precision)}};
  const Integers leading = broadcast(arrays);
  const Array& from = arrays[0].array;
  const Array& to = arrays[1].array;
  const Array& shares = arrays[2].array;
  const Array out = empty(leading, {4, 4}, numpy().type(precision));
  const Layout from_layout = layout_of(from, vectors);
  const Layout to_layout = layout_of(to, vectors);
  const Layout out_layout = layout_of(out, vectors);
  for_each_run({leading, {&from, &to, &shares, &out}, Along::longest_axis}, [&](const Runs& run) {
    io::with_type(precision, [&](auto zero) {
      using T = decltype(zero);
      check(unmatrix::interpolate(run.matrices<T>(from, from_layout),
                                  run.matrices<T>(to, to_layout), run.components<T>(shares),
                                  run.matrices<T>(out, out_layout), nullptr, chosen));
    });
  });
  return out.object;
}

}  // namespace unmatrix::python
