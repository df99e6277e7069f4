#include <cstring>

#include "python/bindings.hpp"

namespace csie::python {
namespace {

/// A message may quote a file's name that is no UTF-8.
void translate_input_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const auto message = py::reinterpret_steal<py::object>(
        PyUnicode_DecodeUTF8(error.what(), std::strlen(error.what()), "backslashreplace"));
    if (message) PyErr_SetObject(PyExc_ValueError, message.ptr());
  }
}

}  // namespace
}  // namespace csie::python

PYBIND11_MODULE(_core, module) {
  module.attr("version") = csie::version();
  py::register_local_exception_translator(csie::python::translate_input_error);
  csie::python::bind_samples(module);
  csie::python::bind_functions(module);
  csie::python::bind_lines(module);
  csie::python::bind_equations(module);
}
