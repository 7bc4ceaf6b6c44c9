// The names and the rules that the Python package shares with the program, so that it repeats none.
#include <nlohmann/json.hpp>

#include "io/base/text.hpp"
#include "io/stream/matrix_shape.hpp"
#include "io/stream/rounding.hpp"
#include "io/stream/sides.hpp"
#include "io/stream/stored_options.hpp"
#include "python/keywords.hpp"
#include "python/module.hpp"
#include "tools/bake/bake.hpp"
#include "tools/pipeline.hpp"

namespace {

using namespace unmatrix;
using OrderedJson = nlohmann::ordered_json;

template <class Values>
OrderedJson names_of(const Values& values) {
  OrderedJson names = OrderedJson::array();
  for (const auto value : values) {
    names.push_back(name(value));
  }
  return names;
}

/// For each shape that a matrix may have, and each convention that fits it: its rows and its
/// columns.
OrderedJson matrix_layouts() {
  OrderedJson list = OrderedJson::array();
  for (const io::MatrixShape& shape : io::matrix_shapes()) {
    OrderedJson sides = OrderedJson::object();
    for (const std::optional<Layout> layout : {shape.row, shape.column}) {
      if (layout && io::matrix_shape_of(shape.axes) == &shape) {
        sides[name(io::vectors_of(*layout))] = {row_count(*layout), column_count(*layout)};
      }
    }
    list.push_back(OrderedJson::array({shape.axes, sides}));
  }
  return list;
}

/// By form, method and part.
OrderedJson part_shapes() {
  OrderedJson shapes;
  for (const std::string& form : python::names_of<Rotation>()) {
    for (const std::string& method : python::names_of<Method>()) {
      for (const io::PartSpec& part :
           python::parts_for(*parse_rotation(form), *parse_method(method))) {
        shapes[form][method][part.name] = part.shape;
      }
    }
  }
  return shapes;
}

OrderedJson tables() {
  return {{"version", version()},
          {"order", python::names_of<EulerOrder>()},
          {"mirror", python::names_of<Mirror>()},
          {"vectors", names_of(io::all_vectors)},
          {"rounding_items", io::RoundingFinder::most_items},
          {"default_vectors", name(io::default_vectors)},
          {"space", names_of(io::all_spaces)},
          {"default_fps", tools::default_fps},
          {"layouts", matrix_layouts()},
          {"parts", part_shapes()},
          {"format_version", io::format_version}};
}

/// Those of `names` in the order of the parts.
python::Names in_order(const io::PartNames& names, const Options& options) {
  python::Names found;
  for (const io::PartSpec& part : python::parts_for(options.rotation, options.method)) {
    if (names.count(part.name) > 0) {
      found.push_back(part.name);
    }
  }
  return found;
}

/// By the names of the fields of the package's Parts.
OrderedJson stored_options(const std::string& text) {
  const io::StoredOptions stored = io::parse_options_text(text, "parts");
  OrderedJson known{{"degrees", stored.degrees.value_or(false)}, {"continuous", stored.continuous}};
  const auto add = [&](const char* key, const auto& value) {
    if (value) {
      known[key] = name(*value);
    }
  };
  add("vectors", stored.vectors);
  add("form", stored.rotation);
  add("order", stored.order);
  if (stored.noise > 0) {
    known["noise"] = stored.noise;
  }
  if (stored.kept) {
    Options options;
    options.method = stored.method.value_or(options.method);
    known["left_out"] = in_order(io::parts_besides(*stored.kept, options), options);
  }
  // No reader needs these, but they are to be saved again.
  for (const std::string_view word : io::split(text, ' ')) {
    const std::string_view key = word.substr(0, word.find('='));
    const std::string_view value = word.substr(std::min(key.size() + 1, word.size()));
    if (key == "space" || key == "mirror") {
      known[std::string(key)] = value;
    } else if (double number = 0; key == "tolerance" && io::parse_number(value, number)) {
      known["tolerance"] = number;
    }
  }
  return known;
}

/// "bvh", "gltf" for either kind of it, or null for a path that names no clip.
OrderedJson clip_format(const std::string& path) {
  const std::optional<tools::BakeFormat> format = tools::bake_format_of(path);
  return format ? OrderedJson(format == tools::BakeFormat::bvh ? "bvh" : "gltf") : OrderedJson();
}

OrderedJson answer(std::string_view question, const std::string& subject) {
  if (question == "tables") {
    return tables();
  }
  if (question == "clip_format") {
    return clip_format(subject);
  }
  return question == "stored_options" ? stored_options(subject)
                                      : OrderedJson(io::fits_neither_side(subject, {}));
}

}  // namespace

python::Object python::module::ask(const Object& question, const Object& subject) {
  return text(answer(question.text(), subject.text()).dump());
}

python::Object python::module::parts_to_leave_out(const Object& keep, const Object& options) {
  const Options& chosen = options_in(options);
  return tuple_of(in_order(tools::parts_to_leave_out(keep.texts(), chosen, "keep"), chosen));
}

python::Object python::module::guidance(const Object& is_animation, const Object& mirror_given,
                                        const Object& continuous) {
  tools::Policy policy;
  policy.mirror_given = mirror_given.is_true();
  policy.continuous = continuous.is_none() ? std::nullopt : std::optional(continuous.is_true());
  const tools::Guidance found = tools::guidance_for(policy, is_animation.is_true());
  return tuple({boolean(found.hints), boolean(found.continuous)});
}
