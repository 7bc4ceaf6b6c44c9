// Python's objects, errors and lock, as C++ uses them. Only the stable ABI of Python 3.9 is used,
// so that one build serves every later Python.
#ifndef UNMATRIX_PYTHON_OBJECT_HPP
#define UNMATRIX_PYTHON_OBJECT_HPP

#include <Python.h>

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unmatrix::python {

/// Thrown once Python's own error has been set.
struct Raised {};

/// `format` is that of PyErr_Format, where %R and %S are the repr and the str of a PyObject*.
template <class... Values>
[[noreturn]] void fail(PyObject* kind, const char* format, Values... values) {
  PyErr_Format(kind, format, values...);
  throw Raised();
}

using Integers = std::vector<std::ptrdiff_t>;
using Names = std::vector<std::string>;

/// One reference. Whatever Python refuses is thrown as Raised.
class Object {
 public:
  Object() = default;
  Object(const Object& other) : pointer_(other.pointer_) { Py_IncRef(pointer_); }
  Object(Object&& other) noexcept : pointer_(other.release()) {}
  Object& operator=(Object other) noexcept {
    std::swap(pointer_, other.pointer_);
    return *this;
  }
  ~Object() { Py_DecRef(pointer_); }

  /// From a function that returns a new reference, or a borrowed one. Null is its failure.
  static Object own(PyObject* pointer);
  static Object share(PyObject* pointer);

  [[nodiscard]] PyObject* get() const { return pointer_; }
  [[nodiscard]] PyObject* release() { return std::exchange(pointer_, nullptr); }

  [[nodiscard]] bool is_none() const { return pointer_ == Py_None; }
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] bool is_text() const { return PyUnicode_Check(pointer_) != 0; }
  [[nodiscard]] bool is_a(const Object& type) const;
  [[nodiscard]] bool equals(const char* ascii) const;

  /// As operator.index, but cut off at the limits of the type.
  [[nodiscard]] std::ptrdiff_t integer() const;
  [[nodiscard]] double real() const;
  /// A str as UTF-8, or a bytes as it is.
  [[nodiscard]] std::string text() const;
  /// Those of a list, a tuple or anything else that can be iterated.
  [[nodiscard]] std::vector<Object> items() const;
  [[nodiscard]] Names texts() const;

  [[nodiscard]] Object attribute(const char* name) const;
  /// Of a dict.
  void set(const std::string& key, const Object& value) const;

  Object operator()(std::initializer_list<Object> arguments) const;

 private:
  PyObject* pointer_ = nullptr;
};

Object none();
Object boolean(bool value);
Object integer(std::ptrdiff_t value);
Object text(std::string_view utf8);
Object tuple(std::initializer_list<Object> items);
Object tuple_of(const Integers& values);
Object tuple_of(const Names& values);
Object imported(const char* module);

/// `work` must touch no Object. What it throws is thrown on once the GIL is back.
void without_gil(const std::function<void()>& work);

/// Lets Ctrl-C take effect.
void check_signals();

}  // namespace unmatrix::python

#endif
