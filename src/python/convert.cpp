// From one form of rotation to another.
#include "io/stream/rounding.hpp"
#include "python/keywords.hpp"
#include "python/module.hpp"
#include "python/runs.hpp"

namespace unmatrix::python {
namespace {

Integers shape_of(Rotation form) {
  return form == Rotation::matrix ? Integers{3, 3}
                                  : Integers{static_cast<std::ptrdiff_t>(component_count(form))};
}

double rounding_of(const Array& rotations, const RotationFormat& format) {
  io::RoundingFinder finder;
  for (Runs run(rotations.leading(), {&rotations}, Along::last_axis);
       run.count() > 0 && !finder.done(); run.next()) {
    io::with_type(rotations.precision(), [&](auto zero) {
      finder.add(run.count(), run.components<decltype(zero)>(rotations), format);
    });
  }
  return finder.noise(rotations.precision());
}

}  // namespace

Object module::convert(const Object& values, const Object& source, const Object& target,
                       const Object& continuous, const Object& axis, const Object& precision,
                       const Object& finds_noise, const Object& options) {
  const RotationFormat from = form_of("source", source, none(), none());
  const RotationFormat to = form_of("target", target, none(), none());
  Options chosen = options_in(options);
  const bool follows = continuous.is_true();
  Array in = as_part(values, "values in the form '" + source.text() + "'", shape_of(from.form),
                     precision_of(precision));
  const std::ptrdiff_t time = time_axis(axis, in.leading_axes(), follows);
  if (follows) {
    chosen.noise = finds_noise.is_true() ? rounding_of(in, from) : chosen.noise;
    in = time_first(in, time);
  }
  const Integers leading = in.leading();
  const Array out = empty(leading, shape_of(to.form), numpy().type(in.precision()));
  for_each_run({leading, {&in, &out}, Along::longest_axis}, [&](const Runs& run) {
    io::with_type(in.precision(), [&](auto zero) {
      using T = decltype(zero);
      auto tracks = follows ? std::make_optional<Continuity<T>>(run.tracks()) : std::nullopt;
      check(unmatrix::convert(run.count(), run.components<T>(in), from, run.components<T>(out), to,
                              chosen, tracks ? &*tracks : nullptr));
    });
  });
  return time_back(out, time);
}

}  // namespace unmatrix::python
