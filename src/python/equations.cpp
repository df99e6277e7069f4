// The calls that take a problem, as a file or as a dict: solve and spectrum.
#include <csie/solve.hpp>
#include <csie/spectrum.hpp>

#include "input/arguments.hpp"
#include "input/problem_reader.hpp"
#include "python/bindings.hpp"
#include "python/buffer.hpp"
#include "python/entries.hpp"

namespace csie::python {
namespace {

/// `problem` is a file's name, as bytes, or else the document itself.
input::LoadedProblem load(py::handle problem, const py::dict& parameters,
                          const py::dict& keywords) {
  std::vector<std::string> overrides;
  for (const auto& [name, value] : parameters) {
    const std::string key = py::str(name);
    overrides.push_back(key + "=" + text_of(value, key));
  }
  input::LoadedProblem loaded;
  if (PyBytes_Check(problem.ptr())) {
    const auto file = problem.cast<std::string>();
    loaded = without_gil([&] { return input::read_problem_file(file, overrides); });
  } else {
    input::Entry document = entry_of(problem, "problem");
    loaded = without_gil([&] { return input::read_problem(std::move(document), overrides); });
  }
  loaded.options = with_keywords(loaded.options, keywords);
  return loaded;
}

/// Runs the work without the GIL, and gives an InputError its place in the file.
template <class Work>
auto located(const input::LoadedProblem& loaded, const Work& work) {
  try {
    return without_gil(work);
  } catch (const InputError& error) {
    throw loaded.locate(error);
  }
}

/// They may quote a file's name, in any encoding.
py::list remarks(const std::vector<std::string>& warnings) {
  py::list list;
  for (const std::string& warning : warnings) list.append(py::bytes(warning));
  return list;
}

py::tuple solve_problem(py::handle problem, const py::dict& parameters, const py::dict& keywords) {
  const input::LoadedProblem loaded = load(problem, parameters, keywords);
  std::optional<double> true_error;
  Solution u = located(loaded, [&] {
    Solution solution = solve(loaded.problem, loaded.options);
    if (loaded.exact && solution.has_values()) true_error = solution.true_error(*loaded.exact);
    return solution;
  });
  return py::make_tuple(std::move(u), true_error ? py::cast(*true_error) : py::none(),
                        remarks(loaded.warnings));
}

py::dict find_spectrum(py::handle problem, const py::dict& parameters, const py::dict& keywords,
                       py::handle near, py::handle count) {
  const SpectrumQuery query{input::complex_argument("near", text_of(near, "near")),
                            input::count_argument("count", text_of(count, "count"))};
  const input::LoadedProblem loaded = load(problem, parameters, keywords);
  Spectrum found = located(loaded, [&] { return spectrum(loaded.problem, query, loaded.options); });
  found.warnings.insert(found.warnings.begin(), loaded.warnings.begin(), loaded.warnings.end());
  py::dict members;
  members["status"] = to_string(found.status);
  members["message"] = found.message;
  members["nodes"] = found.nodes;
  members["error_estimate"] = found.error_estimate;
  members["eigenvalues"] = bytes_of(found.eigenvalues);
  members["smallest_singular_value"] = found.smallest_singular_value;
  members["remarks"] = remarks(found.warnings);
  return members;
}

/// evaluate(points, component) for one component after another.
template <class Point, class Evaluate>
py::bytearray by_component(const Solution& u, py::handle at, const Evaluate& evaluate) {
  const ArrayView array(at);
  const auto points = array.numbers<const Point>();
  return bytes_of(without_gil([&] {
    std::vector<Complex> values = evaluate(points, 0);
    for (std::size_t component = 1; component < u.components(); ++component) {
      const std::vector<Complex> more = evaluate(points, component);
      values.insert(values.end(), more.begin(), more.end());
    }
    return values;
  }));
}

py::bytearray values_at(const Solution& u, py::handle at) {
  return by_component<double>(u, at, [&](auto points, std::size_t j) { return u(points, j); });
}

py::bytearray free_function_at(const Solution& u, std::size_t which, py::handle at) {
  return by_component<double>(
      u, at, [&](auto points, std::size_t j) { return u.free_function(which, points, j); });
}

py::bytearray field_at(const Solution& u, py::handle at) {
  return by_component<Complex>(u, at, [&](auto z, std::size_t j) { return u.field(z, j); });
}

py::object ends_of(const Solution& u) {
  const std::optional<Ends> ends = u.ends();
  if (!ends) return py::none();
  return py::make_tuple(bytes_of(ends->exponents), bytes_of(ends->coefficients));
}

}  // namespace

void bind_equations(py::module_& module) {
  py::class_<Solution>(module, "Solution", py::module_local())
      .def("status", [](const Solution& u) { return to_string(u.status()); })
      .def("message", [](const Solution& u) { return u.message(); })
      .def("index", [](const Solution& u) { return u.index(); })
      .def("nullity", [](const Solution& u) { return u.nullity(); })
      .def("components", [](const Solution& u) { return u.components(); })
      .def("nodes", [](const Solution& u) { return u.nodes(); })
      .def("error_estimate", [](const Solution& u) { return u.error_estimate(); })
      .def("residual", [](const Solution& u) { return without_gil([&] { return u.residual(); }); })
      .def("values", values_at)
      .def("free_function", free_function_at)
      .def("field", field_at)
      .def("ends", ends_of);
  module.def("solve", solve_problem);
  module.def("spectrum", find_spectrum);
}

}  // namespace csie::python
