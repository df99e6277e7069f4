// The parts of the extension csie._core, whose calls csie/_core.pyi lists.
#pragma once

#include "python/gil.hpp"

namespace csie::python {

void bind_samples(py::module_& module);
void bind_functions(py::module_& module);
void bind_lines(py::module_& module);
void bind_equations(py::module_& module);

}  // namespace csie::python
