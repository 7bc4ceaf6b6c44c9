#include "engine/calls/names.hpp"

#include <unmatrix/unmatrix.hpp>

namespace unmatrix {
namespace {

constexpr std::array backend_names{"auto",   "reference", "sse",  "avx2",
                                   "avx512", "neon",      "wasm", "plain"};
constexpr std::array method_names{"thomas", "polar"};
constexpr std::array mirror_names{"all", "x", "y", "z", "nearest"};
constexpr std::array rotation_names{"quaternion", "euler",           "axis-angle",
                                    "matrix",     "quaternion-wxyz", "6d-columns",
                                    "6d-rows",    "6d-interleaved"};

template <class Enum, class Names>
const char* look_up(const Names& names, Enum value) {
  const auto index = static_cast<std::size_t>(value);
  return index < names.size() ? names[index] : "";
}

template <class Enum, class Names>
std::optional<Enum> parse(const Names& names, std::string_view text) {
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (text == names[index]) {
      return static_cast<Enum>(index);
    }
  }
  return std::nullopt;
}

}  // namespace

const char* name(Backend backend) { return look_up(backend_names, backend); }
const char* name(Method method) { return look_up(method_names, method); }
const char* name(Mirror mirror) { return look_up(mirror_names, mirror); }
const char* name(Rotation form) { return look_up(rotation_names, form); }
const char* name(EulerOrder order) { return look_up(detail::euler_order_names, order); }

std::optional<Backend> parse_backend(std::string_view text) {
  return parse<Backend>(backend_names, text);
}

std::optional<Method> parse_method(std::string_view text) {
  return parse<Method>(method_names, text);
}

std::optional<Mirror> parse_mirror(std::string_view text) {
  return parse<Mirror>(mirror_names, text);
}

std::optional<Rotation> parse_rotation(std::string_view text) {
  return parse<Rotation>(rotation_names, text);
}

std::optional<EulerOrder> parse_euler_order(std::string_view text) {
  return parse<EulerOrder>(detail::euler_order_names, text);
}

std::optional<RotationFormat> parse_rotation_format(std::string_view text) {
  const std::string_view form_name = text.substr(0, text.find(':'));
  const std::optional<Rotation> form = parse_rotation(form_name);
  if (!form) {
    return std::nullopt;
  }
  text.remove_prefix(form_name.size());
  RotationFormat format;
  format.form = *form;
  if (form == Rotation::euler && !text.empty()) {
    if (const std::optional<EulerOrder> order = parse_euler_order(text.substr(1, 3))) {
      format.order = *order;
      text.remove_prefix(4);
    }
  }
  const bool has_unit = form == Rotation::euler || form == Rotation::axis_angle;
  format.degrees = text == ":degrees";
  if (text.empty() || (has_unit && (format.degrees || text == ":radians"))) {
    return format;
  }
  return std::nullopt;
}

const char* name(Status flag) {
  switch (flag) {
    case Status::mirrored: return "mirrored";
    case Status::sheared: return "sheared";
    case Status::perspective: return "perspective";
    case Status::singular: return "singular";
    case Status::gimbal_lock: return "gimbal_lock";
    case Status::invalid: return "invalid";
    default: return "";
  }
}

const char* message(Error error) {
  switch (error) {
    case Error::none: return "no error";
    case Error::null_pointer:
      return "something that the call needs is null, such as the address of its matrices";
    case Error::read_only: return "an output view was made from a pointer to const";
    case Error::overlapping_output:
      return "the strides of an output view put two numbers in one place; a stride is in bytes, "
             "and a pitch is in numbers and at least the count";
    case Error::invalid_option: return "an option or a layout holds a value outside its range";
    case Error::backend_unavailable:
      return "this build or this processor lacks the back end that was asked for";
    case Error::wrong_count: return "the counts of the views differ, or are not whole frames";
    case Error::cycle: return "a joint of the hierarchy is its own ancestor";
    case Error::unknown_parent: return "a joint's parent is beyond the last joint";
  }
  return "unknown error";
}

const char* version() { return UNMATRIX_VERSION; }

}  // namespace unmatrix
