#include "expression/routines.hpp"

#include <memory>
#include <set>

#include "core/structure.hpp"
#include "expression/diagonal.hpp"
#include "expression/guides.hpp"
#include "expression/machine.hpp"

namespace csie::expression {
namespace {

class FunctionRoutine {
 public:
  FunctionRoutine(const Graph& graph, Id root, std::string key)
      : program_(graph, all_variables, {&root, 1}),
        used_(graph[root].variables),
        key_(std::move(key)) {}

  void operator()(const Points& points, std::span<Complex> values) const {
    if (points.size() == 0) return;
    const std::size_t width = std::min(points.size(), block_width(program_));
    BlockMachine machine(program_, width);
    bool finite = true;
    for (std::size_t first = 0; first < points.size(); first += width) {
      const std::size_t count = std::min(width, points.size() - first);
      machine.load(points.part(first, count), used_);
      machine.run(count);
      finite &= interleave(machine.output(0), values.subspan(first, count));
    }
    if (finite) return;
    rescue(program_, key_, values.first(points.size()),
           [&](std::size_t j) { return std::pair(widened(points, j), widened(points, j)); });
  }

  void rounding(const Points& points, std::span<Complex> values) const {
    for (std::size_t j = 0; j < points.size(); ++j) {
      values[j] = measure_rounding(program_, widened(points, j), widened(points, j));
    }
  }

 private:
  Program program_;
  Variables used_;
  std::string key_;
};

/// The largest terms of a kernel that depend on one side alone.
struct Terms {
  Terms(const Graph& graph, Id root) {
    std::set<Id> found{root};
    for (const Id id : needed_nodes(graph, all_variables, {&root, 1})) {
      const Graph::Node& node = graph[id];
      if ((node.variables & of_target) == 0 || (node.variables & of_source) == 0) continue;
      found.insert(node.operands.begin(), node.operands.begin() + arity(node.op));
    }
    for (const Id id : found) {
      const Variables used = graph[id].variables;
      if (used != 0 && (used & of_source) == 0) target.push_back(id);
      if (used != 0 && (used & of_target) == 0) source.push_back(id);
    }
    both = target;
    both.insert(both.end(), source.begin(), source.end());
  }

  std::vector<Id> target;
  std::vector<Id> source;
  std::vector<Id> both;
};

class KernelRoutine {
 public:
  KernelRoutine(const Graph& graph, Id root, const Terms& terms, std::string key, double extent)
      : whole_(graph, all_variables, {&root, 1}),
        of_target_(graph, std::span(all_variables).first(2), terms.target),
        of_source_(graph, std::span(all_variables).last(2), terms.source),
        of_pair_(graph, terms.both, {&root, 1}),
        width_(std::min({block_width(of_target_), block_width(of_source_), block_width(of_pair_)})),
        used_(graph[root].variables),
        cancels_(cancels_on_diagonal(whole_)),
        extent_(extent),
        key_(std::move(key)) {}

  void operator()(const Points& targets, const Points& sources, std::span<Complex> values) const {
    const std::size_t n = sources.size();
    values = values.first(targets.size() * n);
    if (values.empty()) return;
    if (!fill(targets, sources, values)) {
      rescue(whole_, key_, values, [&](std::size_t k) {
        return std::pair(widened(targets, k / n), widened(sources, k % n));
      });
    }
    if (cancels_) mend_diagonal(whole_, extent_, targets, sources, values);
  }

  void rounding(const Points& targets, const Points& sources, std::span<Complex> values) const {
    const std::size_t n = sources.size();
    for (std::size_t k = 0; k < targets.size() * n; ++k) {
      values[k] = measure_rounding(whole_, widened(targets, k / n), widened(sources, k % n));
    }
  }

 private:
  struct Machines {
    BlockMachine target;
    BlockMachine source;
    BlockMachine pair;
  };

  /// Returns whether every value is finite.
  [[nodiscard]] bool fill(const Points& targets, const Points& sources,
                          std::span<Complex> values) const {
    const std::size_t m = targets.size();
    const std::size_t n = sources.size();
    Machines machines{{of_target_, std::min(m, width_)},
                      {of_source_, std::min(n, width_)},
                      {of_pair_, std::min(m * n, width_)}};
    bool finite = true;
    for (std::size_t top = 0; top < m; top += width_) {
      const std::size_t rows = std::min(width_, m - top);
      machines.target.load(targets.part(top, rows), used_ & of_target);
      machines.target.run(rows);
      for (std::size_t left = 0; left < n; left += width_) {
        const std::size_t columns = std::min(width_, n - left);
        machines.source.load(sources.part(left, columns), used_ & of_source);
        machines.source.run(columns);
        finite &= fill_tile(machines, rows, columns, n, values.subspan(top * n + left));
      }
    }
    return finite;
  }

  /// A block is one row of the tile, or several if the rows are short and lie end to end.
  bool fill_tile(Machines& machines, std::size_t rows, std::size_t columns, std::size_t row_stride,
                 std::span<Complex> values) const {
    constexpr std::size_t long_row = 64;  // from here on, a step's overhead is less than a spread
    const std::size_t most_rows =
        columns == row_stride && columns < long_row ? width_ / columns : 1;
    const std::size_t target_terms = of_target_.output_slots.size();
    BlockMachine& pair = machines.pair;
    bool finite = true;
    for (std::size_t top = 0; top < rows; top += most_rows) {
      const std::size_t count = std::min(most_rows, rows - top);
      for (std::size_t k = 0; k < of_pair_.input_count; ++k) {
        const Register room = pair.room_for_input(k);
        pair.input(k) =
            k < target_terms
                ? spread_along_rows(machines.target.output(k).from(top), count, columns, room)
                : spread_down_columns(machines.source.output(k - target_terms), count, columns,
                                      room);
      }
      pair.run(count * columns);
      finite &= interleave(pair.output(0), values.subspan(top * row_stride, count * columns));
    }
    return finite;
  }

  Program whole_;
  Program of_target_;
  Program of_source_;
  Program of_pair_;
  std::size_t width_;
  Variables used_;
  bool cancels_;
  double extent_;
  std::string key_;
};

/// A Function or a Kernel from routine_of(node), which copies of the result share.
template <class Value, class Maker>
Value with_guides(Graph& graph, Id root, const Maker& routine_of) {
  if (const std::optional<Wide> value = graph.value(root)) return Complex(*value);
  const auto running = [](auto call) { return Value(typename Value::Routine(call), Threads::any); };
  const auto values_of = [&](auto routine) {
    return running([routine](const auto&... arguments) { (*routine)(arguments...); });
  };
  const auto routine = routine_of(root);
  StructureOf<Value> known{.rounding = running([routine](const auto&... arguments) {
                             routine->rounding(arguments...);
                           })};
  for (const Id guide : add_guides(graph, root)) {
    known.switches.push_back({Locus::exponent, values_of(routine_of(guide))});
  }
  return with_structure<Value>(values_of(routine), Threads::any, std::move(known));
}

}  // namespace

Function make_function(Graph& graph, Id root, const std::string& key) {
  return with_guides<Function>(
      graph, root, [&](Id id) { return std::make_shared<const FunctionRoutine>(graph, id, key); });
}

Kernel make_kernel(Graph& graph, Id root, const std::string& key, double extent) {
  return with_guides<Kernel>(graph, root, [&](Id id) {
    return std::make_shared<const KernelRoutine>(graph, id, Terms(graph, id), key, extent);
  });
}

}  // namespace csie::expression
