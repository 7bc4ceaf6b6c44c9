// The rounding that an array of matrices shows, and its matrices that are flat within it.
#include "io/stream/flatten.hpp"
#include "io/stream/rounding.hpp"
#include "python/keywords.hpp"
#include "python/module.hpp"
#include "python/runs.hpp"

namespace unmatrix::python {
namespace {

/// Whether some matrix is flat within `noise`. With `changes` it becomes singular.
bool flatten(const Array& array, Layout layout, double noise, bool changes) {
  bool found = false;
  for_each_run({array.leading(), {&array}, Along::longest_axis}, [&](const Runs& run) {
    io::with_type(array.precision(), [&](auto zero) {
      using T = decltype(zero);
      const Matrices<T> view = run.matrices<T>(array, layout);
      const auto fixed =
          Matrices<T>::strided(static_cast<const T*>(view.data()), view.count(), view.stride(),
                               view.row_stride(), view.column_stride(), layout);
      found = io::flatten(changes ? view : fixed, noise) || found;
    });
  });
  return found;
}

}  // namespace

Object module::rounding(const Object& matrices, const Object& vectors) {
  const Array array(matrices, 2);
  const Layout layout = layout_of(array, vectors);
  io::RoundingFinder finder;
  for (Runs run(array.leading(), {&array}, Along::last_axis); run.count() > 0 && !finder.done();
       run.next()) {
    io::with_type(array.precision(),
                  [&](auto zero) { finder.add(run.matrices<decltype(zero)>(array, layout)); });
  }
  return Object::own(PyFloat_FromDouble(finder.noise(array.precision())));
}

Object module::flattened(const Object& matrices, const Object& vectors, const Object& noise) {
  const Array array(matrices, 2);
  const Layout layout = layout_of(array, vectors);
  const double size = noise_of(noise);
  if (!flatten(array, layout, size, false)) {
    return none();
  }
  const Array copy(matrices.attribute("copy")({}), 2);
  flatten(copy, layout, size, true);
  return copy.object;
}

}  // namespace unmatrix::python
