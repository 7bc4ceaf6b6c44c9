// The calls of the C interface, turned into those of C++.
#include <algorithm>
#include <cstring>
#include <tuple>

#include "engine/c/handles.hpp"

namespace unmatrix {
namespace {

template <class Enum>
constexpr bool is(int constant, Enum value) {
  return constant == static_cast<int>(value);
}

static_assert(is(UNMATRIX_COLUMN_3X3, Layout::column_3x3) && is(UNMATRIX_POLAR, Method::polar) &&
              is(UNMATRIX_ROTATION_MATRIX, Rotation::matrix) &&
              is(UNMATRIX_6D_INTERLEAVED, Rotation::six_d_interleaved) &&
              is(UNMATRIX_INVALID, Status::invalid) &&
              is(UNMATRIX_MIRROR_NEAREST, Mirror::nearest) &&
              is(UNMATRIX_BACKEND_PLAIN, Backend::plain) &&
              is(UNMATRIX_ERROR_UNKNOWN_PARENT, Error::unknown_parent));

/// The sizes in the first release. They stay as they are when the structs grow.
constexpr std::size_t least_options = offsetof(unmatrix_options, continuity) + sizeof(void*);
constexpr std::size_t least_parts = offsetof(unmatrix_parts, status) + sizeof(void*);

unmatrix_options default_options() {
  unmatrix_options options{};
  options.size = sizeof(options);
  std::memcpy(options.order, "xyz", sizeof(options.order));
  options.shear_tolerance = Options().shear_tolerance;
  return options;
}

/// Copies a caller's struct over `known`. What an older caller lacks keeps its default, and what a
/// newer one has in addition must be zero.
template <class Struct>
bool take(const Struct* given, std::size_t least, Struct& known) {
  // In bytes. No release will reach it, so a larger size is one that the caller has not set.
  constexpr std::size_t max_size = 4096;
  if (given == nullptr) {
    return true;
  }
  const auto* bytes = reinterpret_cast<const char*>(given);
  const std::size_t size = given->size;
  const std::size_t shared = std::min(size, sizeof(Struct));
  if (size < least || size > max_size ||
      std::any_of(bytes + shared, bytes + size, [](char byte) { return byte != 0; })) {
    return false;
  }
  std::memcpy(&known, bytes, shared);
  return true;
}

template <class T>
T* address(const void* data) {
  return static_cast<T*>(const_cast<void*>(data));
}

template <class Struct>
std::optional<EulerOrder> order_of(const Struct& given) {
  return parse_euler_order({given.order, given.order[3] == 0 ? 3U : 4U});
}

std::optional<RotationFormat> format_of(const unmatrix_rotations& rotations) {
  const auto order = rotations.form == UNMATRIX_EULER ? order_of(rotations) : EulerOrder::xyz;
  if (!order) {
    return std::nullopt;
  }
  return RotationFormat{static_cast<Rotation>(rotations.form), *order, rotations.degrees != 0};
}

std::ptrdiff_t size_of(std::int32_t type) {
  return type == UNMATRIX_F32 ? sizeof(float) : sizeof(double);
}

/// The arguments of one call, as C++ takes them.
template <class T>
struct Call {
  Options options;
  Parts<T> parts;
  Guides<T> guides;

  static Matrices<T> view(const unmatrix_matrices* m) {
    return Matrices<T>::strided(address<T>(m->data), m->count, m->stride, m->row_stride,
                                m->column_stride, static_cast<Layout>(m->layout));
  }

  static Components<T> view(const unmatrix_components& c) {
    return Components<T>::strided(
        address<T>(c.data), c.stride,
        c.component_stride == 0 ? detail::bytes<T>(1) : c.component_stride);
  }

  static Components<T> view(const unmatrix_rotations* r) {
    return view(unmatrix_components{r->data, r->stride, r->component_stride});
  }

  bool set(const unmatrix_options* given) {
    unmatrix_options c = default_options();
    const bool taken = take(given, least_options, c);
    const auto order = order_of(c);
    options.rotation = static_cast<Rotation>(c.rotation);
    options.order = order.value_or(EulerOrder::xyz);
    options.degrees = c.degrees != 0;
    options.method = static_cast<Method>(c.method);
    options.mirror = static_cast<Mirror>(c.mirror);
    options.backend = static_cast<Backend>(c.backend);
    options.threads = c.threads;
    options.reproducible = c.reproducible != 0;
    options.shear_tolerance = c.shear_tolerance;
    options.noise = c.noise;
    options.parallel_for = {c.parallel_for, c.parallel_context};
    guides.sign_hints = view(c.sign_hints);
    guides.hint_count = c.hint_count;
    if (c.continuity != nullptr) {
      auto& own = std::get<std::optional<Continuity<T>>&>(
          std::tie(c.continuity->floats, c.continuity->doubles));
      guides.continuity = own ? &*own : nullptr;
    }
    return taken && order && (c.continuity == nullptr) == (guides.continuity == nullptr);
  }

  bool set(const unmatrix_parts* given) {
    unmatrix_parts c{};
    const bool taken = take(given, least_parts, c);
    parts.translation = view(c.translation);
    parts.scale = view(c.scale);
    parts.shear = view(c.shear);
    parts.scale_orientation = view(c.scale_orientation);
    parts.rotation = view(c.rotation);
    parts.perspective = view(c.perspective);
    parts.homogeneous = view(c.homogeneous);
    parts.status = reinterpret_cast<Status*>(c.status);
    return taken;
  }
};

/// Checks what all calls share, and gives `work` a Call of the number type of the `arrays`.
template <class Array, class Work>
unmatrix_error call(std::initializer_list<const Array*> arrays, bool rest_is_there,
                    const unmatrix_parts* parts, const unmatrix_options* options,
                    const Work& work) {
  if (!rest_is_there || std::find(arrays.begin(), arrays.end(), nullptr) != arrays.end()) {
    return UNMATRIX_ERROR_NULL_POINTER;
  }
  const auto all_are = [&](std::int32_t type) {
    return std::all_of(arrays.begin(), arrays.end(),
                       [type](const Array* array) { return array->type == type; });
  };
  const auto run = [&](auto arguments) {
    return static_cast<unmatrix_error>(
        arguments.set(options) && arguments.set(parts) ? work(arguments) : Error::invalid_option);
  };
  if (all_are(UNMATRIX_F32)) {
    return run(Call<float>());
  }
  return all_are(UNMATRIX_F64) ? run(Call<double>()) : UNMATRIX_ERROR_INVALID_OPTION;
}

}  // namespace
}  // namespace unmatrix

using namespace unmatrix;

void unmatrix_options_init(unmatrix_options* options, size_t size) {
  unmatrix_options defaults = default_options();
  defaults.size = size;
  if (options != nullptr) {
    std::memset(options, 0, size);
    std::memcpy(options, &defaults, std::min(size, sizeof(defaults)));
  }
}

unmatrix_matrices unmatrix_packed(const void* data, size_t count, int32_t type, int32_t layout) {
  const std::ptrdiff_t number = size_of(type);
  const auto row = number * static_cast<std::ptrdiff_t>(column_count(static_cast<Layout>(layout)));
  const auto rows = static_cast<std::ptrdiff_t>(row_count(static_cast<Layout>(layout)));
  return {data, count, rows * row, row, number, type, layout};
}

unmatrix_error unmatrix_decompose(const unmatrix_matrices* matrices, const unmatrix_parts* parts,
                                  const unmatrix_options* options) {
  return call({matrices}, parts != nullptr, parts, options, [&](const auto& c) {
    return decompose(c.view(matrices), c.parts, c.options, c.guides);
  });
}

unmatrix_error unmatrix_compose(const unmatrix_parts* parts, const unmatrix_matrices* matrices,
                                const unmatrix_options* options) {
  return call({matrices}, parts != nullptr, parts, options,
              [&](const auto& c) { return compose(c.parts, c.view(matrices), c.options); });
}

unmatrix_error unmatrix_interpolate(const unmatrix_matrices* from, const unmatrix_matrices* to,
                                    const unmatrix_components* at, const unmatrix_matrices* out,
                                    uint8_t* status, const unmatrix_options* options) {
  return call({from, to, out}, at != nullptr, nullptr, options, [&](const auto& c) {
    return interpolate(c.view(from), c.view(to), c.view(*at), c.view(out),
                       reinterpret_cast<Status*>(status), c.options);
  });
}

unmatrix_rotations unmatrix_packed_rotations(const void* data, size_t count, int32_t type,
                                             const char* format) {
  unmatrix_rotations rotations{data, count, 0, size_of(type), type, -1, {}, 0};
  if (const auto parsed = parse_rotation_format(format == nullptr ? "" : format)) {
    rotations.stride = size_of(type) * static_cast<std::ptrdiff_t>(component_count(parsed->form));
    rotations.form = static_cast<int32_t>(parsed->form);
    std::memcpy(rotations.order, name(parsed->order), sizeof(rotations.order));
    rotations.degrees = static_cast<int32_t>(parsed->degrees);
  }
  return rotations;
}

unmatrix_error unmatrix_convert(const unmatrix_rotations* source, const unmatrix_rotations* target,
                                uint8_t* status, const unmatrix_options* options) {
  return call({source, target}, true, nullptr, options, [&](const auto& c) {
    const std::optional<RotationFormat> from = format_of(*source);
    const std::optional<RotationFormat> to = format_of(*target);
    if (!from || !to) {
      return Error::invalid_option;
    }
    if (source->count != target->count) {
      return Error::wrong_count;
    }
    return convert(source->count, c.view(source), *from, c.view(target), *to, c.options,
                   c.guides.continuity, reinterpret_cast<Status*>(status));
  });
}

unmatrix_error unmatrix_look_ahead(const unmatrix_matrices* matrices,
                                   const unmatrix_options* options) {
  return call({matrices}, true, nullptr, options,
              [&](const auto& c) { return look_ahead(c.view(matrices), c.options, c.guides); });
}

unmatrix_error unmatrix_local_to_world(const unmatrix_hierarchy* hierarchy,
                                       const unmatrix_matrices* local,
                                       const unmatrix_matrices* world,
                                       const unmatrix_options* options) {
  return call({local, world}, hierarchy != nullptr, nullptr, options, [&](const auto& c) {
    return local_to_world(hierarchy->joints, c.view(local), c.view(world), c.options);
  });
}

unmatrix_error unmatrix_world_to_local(const unmatrix_hierarchy* hierarchy,
                                       const unmatrix_matrices* world,
                                       const unmatrix_matrices* local, uint8_t* status,
                                       const unmatrix_options* options) {
  return call({world, local}, hierarchy != nullptr, nullptr, options, [&](const auto& c) {
    return world_to_local(hierarchy->joints, c.view(world), c.view(local),
                          reinterpret_cast<Status*>(status), c.options);
  });
}

int32_t unmatrix_backend_available(int32_t backend) {
  return static_cast<int32_t>(is_available(static_cast<Backend>(backend)));
}

int32_t unmatrix_best_backend() { return static_cast<int32_t>(best_backend()); }

int32_t unmatrix_default_threads() { return default_threads(); }

const char* unmatrix_error_message(unmatrix_error error) {
  return message(static_cast<Error>(error));
}

const char* unmatrix_version() { return version(); }
