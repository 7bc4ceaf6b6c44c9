// The compiled module, unmatrix._library: its table of functions, and what their failures become.
#include "python/module.hpp"

#include <new>
#include <stdexcept>

#include "io/base/failure.hpp"
#include "io/base/text.hpp"
#include "python/keywords.hpp"

namespace unmatrix::python::module {
namespace {

// The checks that the package's Python shares with the calls in C++.

Object choice(const Object& keyword, const Object& value, const Object& choices) {
  const std::size_t place = python::choice(keyword.text(), value, choices.texts());
  return integer(static_cast<std::ptrdiff_t>(place));
}

Object form_of(const Object& keyword, const Object& form, const Object& order,
               const Object& degrees) {
  const RotationFormat format = python::form_of(keyword.text(), form, order, degrees);
  return tuple({text(name(format.form)), text(name(format.order)), boolean(format.degrees)});
}

Object noise_size(const Object& noise) { return Object::own(PyFloat_FromDouble(noise_of(noise))); }

Object numbers(const Object& value, const Object& name, const Object& precision) {
  return as_numbers(value, name.text(), precision_of(precision)).object;
}

Object time_axis(const Object& axis, const Object& leading_axes, const Object& continuous) {
  return integer(python::time_axis(axis, static_cast<std::size_t>(leading_axes.integer()),
                                   continuous.is_true()));
}

template <class... Parameters>
constexpr auto places_of(Object (* /*function*/)(Parameters...)) {
  return std::index_sequence_for<Parameters...>();
}

template <auto function, std::size_t... places>
Object unpacked([[maybe_unused]] PyObject* arguments, std::index_sequence<places...> /*places*/) {
  return function(Object::share(PyTuple_GetItem(arguments, places))...);
}

/// Sets Python's error for the exception that is being handled.
void set_error() {
  try {
    throw;
  } catch (const io::Failure& failure) {
    PyErr_Format(PyExc_ValueError, "%s", io::printable(failure.what()).c_str());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory");
  } catch (const std::length_error&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory");
  } catch (const std::exception& other) {
    PyErr_Format(PyExc_RuntimeError, "%s", other.what());
  }
}

template <auto function>
PyObject* called(PyObject* /*module*/, PyObject* arguments) {
  try {
    return unpacked<function>(arguments, places_of(function)).release();
  } catch (const Raised&) {
    return nullptr;
  } catch (const std::exception&) {
    set_error();
    return nullptr;
  }
}

/// Its arguments are all positional, and none may be left out.
template <auto function>
constexpr PyMethodDef entry(const char* name) {
  return {name, called<function>, METH_VARARGS, nullptr};
}

PyMethodDef functions[] = {
    entry<ask>("ask"),
    entry<backends>("backends"),
    entry<bake_files>("bake_files"),
    entry<page>("page"),
    entry<check_file>("check_file"),
    entry<check_reading>("check_reading"),
    entry<choice>("choice"),
    entry<compose>("compose"),
    entry<convert>("convert"),
    entry<decompose>("decompose"),
    entry<files_in>("files_in"),
    entry<flattened>("flattened"),
    entry<form_of>("form_of"),
    entry<guidance>("guidance"),
    entry<interpolate>("interpolate"),
    entry<noise_size>("noise_size"),
    entry<numbers>("numbers"),
    entry<option_rows>("option_rows"),
    entry<options>("options"),
    entry<part_arrays>("part_arrays"),
    entry<parts_to_leave_out>("parts_to_leave_out"),
    entry<read>("read"),
    entry<rounding>("rounding"),
    entry<time_axis>("time_axis"),
    entry<verdict>("verdict"),
    entry<walk>("walk"),
    entry<world_positions>("world_positions"),
    entry<write>("write"),
    {},
};

PyModuleDef definition{
    PyModuleDef_HEAD_INIT, "unmatrix._library", nullptr, -1, functions, {}, {}, {}, {}};

Object create() {
  numpy();
  return Object::own(PyModule_Create(&definition));
}

}  // namespace
}  // namespace unmatrix::python::module

PyMODINIT_FUNC PyInit__library() {  // NOLINT(bugprone-reserved-identifier): Python sets the name.
  using namespace unmatrix::python::module;
  return called<create>(nullptr, nullptr);
}
