#include "python/gil.hpp"

#include <chrono>
#include <thread>

namespace csie::python {
namespace {

/// A busy Python thread keeps the lock for 5 ms, so that asking this often costs a tenth at most.
constexpr std::chrono::milliseconds time_between_looks{50};

/// `step` calls Python's C interface, which throws nothing but the end of the thread.
template <class Step>
auto sleeping_if_ended(const Step& step) noexcept {
  try {
    return step();
  } catch (...) {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

}  // namespace

ReleasedGil::ReleasedGil() : thread_(PyEval_SaveThread()) {}

ReleasedGil::~ReleasedGil() {
  sleeping_if_ended([this] { PyEval_RestoreThread(thread_); });
}

HeldGil::HeldGil() : state_(sleeping_if_ended([] { return PyGILState_Ensure(); })) {}

HeldGil::~HeldGil() { PyGILState_Release(state_); }

py::object call(py::handle callable, const py::tuple& arguments) {
  PyObject* result =
      sleeping_if_ended([&] { return PyObject_CallObject(callable.ptr(), arguments.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

std::function<bool(const Progress&)> signal_watch() {
  using Clock = std::chrono::steady_clock;
  return [last_look = Clock::now()](const Progress& /*progress*/) mutable {
    if (Clock::now() - last_look < time_between_looks) return true;
    const HeldGil held;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    last_look = Clock::now();
    return true;
  };
}

}  // namespace csie::python
