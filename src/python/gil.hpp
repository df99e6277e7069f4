// The interpreter's lock. The library runs without it, and takes it for callables and for Ctrl-C.
#pragma once

#include <pybind11/pybind11.h>

#include <csie/types.hpp>

namespace py = pybind11;

namespace csie::python {

// As the interpreter exits, it ends a daemon thread that asks for the lock by unwinding its stack.
// With pybind11's own guards that aborts the process. These let the thread sleep instead.

class ReleasedGil {
 public:
  ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil();

 private:
  PyThreadState* thread_;
};

class HeldGil {
 public:
  HeldGil();
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;
  ~HeldGil();

 private:
  PyGILState_STATE state_;
};

/// callable(*arguments), which may give the lock away and ask for it again.
py::object call(py::handle callable, const py::tuple& arguments);

template <class Work>
auto without_gil(const Work& work) {
  const ReleasedGil released;
  return work();
}

/// For Options::progress. It runs Python's signal handlers, and throws what they raise.
std::function<bool(const Progress&)> signal_watch();

}  // namespace csie::python
