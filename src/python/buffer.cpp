#include "python/buffer.hpp"

namespace csie::python {

ArrayView::ArrayView(py::handle array, int flags) {
  if (PyObject_GetBuffer(array.ptr(), &view_, flags) != 0) throw py::error_already_set();
  if (view_.ndim == 0 || (view_.itemsize != sizeof(double) && !is_complex())) {
    PyBuffer_Release(&view_);
    throw py::type_error("an array of float64 or complex128 is expected");
  }
}

std::size_t ArrayView::rows() const {
  std::size_t count = 1;
  for (int axis = 0; axis + 1 < view_.ndim; ++axis) count *= view_.shape[axis];
  return count;
}

const std::byte* ArrayView::row(std::size_t number) const {
  const auto* start = static_cast<const std::byte*>(view_.buf);
  auto rest = static_cast<std::ptrdiff_t>(number);
  for (int axis = view_.ndim - 2; axis >= 0; --axis) {
    start += rest % view_.shape[axis] * view_.strides[axis];
    rest /= view_.shape[axis];
  }
  return start;
}

}  // namespace csie::python
