#include "input/problem_reader.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/options.hpp"
#include "input/section.hpp"
#include "input/values.hpp"
#include "input/vocabulary.hpp"
#include "input/yaml.hpp"

namespace csie::input {
namespace {

using expression::only;
using expression::Op;

constexpr double newest_format = 1;

class ProblemReader {
 public:
  ProblemReader(LoadedProblem& loaded, const std::filesystem::path& folder)
      : loaded_(loaded), problem_(loaded.problem), values_(loaded, folder) {}

  void read(const Entry& document, std::span<const std::string> overrides) {
    if (document.type == Entry::Type::empty) {
      throw loaded_.source.error(nowhere, "", "the file is empty\na problem needs an 'equation'");
    }
    check_format(document);
    const Section top =
        section({document, ""}, {"format", "title", "parameters", "contour", "equation",
                                 "conditions", "exact", "solver", "output"});
    values_.define(top.find("parameters"), overrides);
    with(top, "title",
         [&](const Keyed& v) { loaded_.title = expression::trimmed(values_.text(v)); });
    with(top, "contour", [&](const Keyed& v) { read_contour(v); });
    if (!with(top, "equation", [&](const Keyed& v) { read_equation(v); })) {
      throw loaded_.source.error(nowhere, "",
                                 "'equation' is missing\nadd it, with form, a, b and f beneath it");
    }
    with(top, "conditions", [&](const Keyed& v) { read_conditions(v); });
    with(top, "exact", [&](const Keyed& v) { loaded_.exact = functions(v); });
    with(top, "solver", [&](const Keyed& v) { read_solver(v); });
    with(top, "output", [&](const Keyed& v) { read_output(v); });
  }

 private:
  Section section(const Keyed& map, std::vector<std::string_view> keys) {
    values_.note_place(map);
    return {loaded_.source, map.entry, map.key, std::move(keys)};
  }

  /// Calls use(value) if the section has the key, and returns whether it has.
  template <class Use>
  static bool with(const Section& section, const char* key, const Use& use,
                   const std::string& prefix = "") {
    const Entry* entry = section.find(key);
    if (entry != nullptr) use(Keyed{*entry, prefix + key});
    return entry != nullptr;
  }

  /// Comes first, since a newer format may have keys that are unknown here.
  void check_format(const Entry& document) {
    for (const Entry& item : document.items) {
      if (plain_spelling(item.key) != "format") continue;
      const Keyed format{item, "format"};
      const double number = values_.real(format);
      if (number > newest_format) {
        values_.fail(format,
                     fmt::format("format {} is too new: csie {} reads format {}\nupgrade csie",
                                 number, version(), newest_format));
      }
      if (number != newest_format) values_.fail(format, "the only format is 1");
    }
  }

  void read_contour(const Keyed& contour) {
    if (contour.entry.type == Entry::Type::text) {
      require_map(
          loaded_.source, contour.entry, contour.key,
          "give 'curve', or 'interval' and 'ends'; for the unit circle, leave 'contour' out");
    }
    const Section keys = section(contour, {"curve", "interval", "ends"});
    const bool has_interval = keys.find("interval") != nullptr;
    if ((keys.find("curve") != nullptr) == has_interval) {
      values_.fail(contour,
                   "give either 'curve' or 'interval'\nfor the unit circle, leave 'contour' out");
    }
    with(keys, "curve", [&](const Keyed& v) {
      problem_.contour =
          Curve{values_.function(v, {only(Op::theta), Callable::Argument::parameter})};
    });
    with(keys, "interval", [&](const Keyed& v) { read_interval(v, keys.find("ends")); });
    with(keys, "ends", [&](const Keyed& v) {
      if (!has_interval) values_.fail(v, "a closed curve has no ends");
    });
  }

  void read_interval(const Keyed& interval, const Entry* ends) {
    const auto limits =
        values_.each(interval, most_entries, [&](const Keyed& v) { return values_.real(v); });
    if (limits.size() != 2) values_.fail(interval, "two numbers are expected, as in [-1, 1]");
    if (ends == nullptr) {
      values_.fail(interval,
                   "'ends' is missing\nsay how u behaves at each end, as in "
                   "'ends: [unbounded, bounded]'");
    }
    const Keyed words{*ends, "ends"};
    const auto kinds = values_.each(words, most_entries,
                                    [&](const Keyed& v) { return values_.keyword(v, to_end); });
    if (kinds.size() != 2 && ValueReader::is_list(*ends)) {
      values_.fail(words, "one word for each end is expected, as in [unbounded, bounded]");
    }
    problem_.contour = Interval{limits[0], limits[1], {kinds.front(), kinds.back()}};
    domain_ = {only(Op::t), Callable::Argument::parameter, std::abs(limits[1] - limits[0])};
  }

  /// The domain of a kernel or a weight, which has the source's variables too.
  [[nodiscard]] Domain with_source() const {
    Domain domain = domain_;
    domain.variables |= domain.length ? only(Op::s) : expression::of_source;
    return domain;
  }

  void read_equation(const Keyed& equation) {
    const Section keys = section(equation, {"form", "a", "b", "k", "f", "G", "g", "infinity"});
    if (!with(keys, "form", [&](const Keyed& v) { problem_.form = values_.keyword(v, to_form); })) {
      throw loaded_.locate({"equation",
                            "'form' is missing\nbooks differ on the factors, so name one: "
                            "cauchy, hilbert, interval or riemann"});
    }
    check_keys_of_form(keys);
    if (problem_.form == Form::hilbert) domain_.argument = Callable::Argument::parameter;

    const auto function = [&](const Keyed& v) { return values_.function(v, domain_); };
    const auto kernel = [&](const Keyed& v) { return values_.kernel(v, with_source()); };
    with(keys, "a", [&](const Keyed& v) { problem_.a = matrix<Function>(v, function); });
    with(keys, "b", [&](const Keyed& v) { problem_.b = matrix<Function>(v, function); });
    with(keys, "k", [&](const Keyed& v) { problem_.k = matrix<Kernel>(v, kernel); });
    with(keys, "G", [&](const Keyed& v) { problem_.G = matrix<Function>(v, function); });
    with(keys, "f", [&](const Keyed& v) { problem_.f = functions(v); });
    with(keys, "g", [&](const Keyed& v) { problem_.g = functions(v); });
    with(keys, "infinity", [&](const Keyed& v) {
      auto list = values_.each(v, limits::equations,
                               [&](const Keyed& item) { return values_.constant(item); });
      problem_.infinity =
          ValueReader::is_list(v.entry) ? List<Complex>(list) : List<Complex>(list[0]);
    });
  }

  /// The solver cannot tell an entry that is 0 from one that is absent.
  void check_keys_of_form(const Section& keys) const {
    const bool is_riemann = problem_.form == Form::riemann;
    for (const std::string_view key : {"a", "b", "k", "f", "G", "g", "infinity"}) {
      const Entry* entry = keys.find(key);
      if (entry == nullptr || is_riemann == (key == "G" || key == "g" || key == "infinity")) {
        continue;
      }
      throw loaded_.source.error(
          entry->key_offset, std::string(key),
          is_riemann ? "the form riemann has no such entry\nits keys are G, g and infinity"
                     : "this belongs to the form riemann\nthe keys of this form are a, b, k and f");
    }
    if (is_riemann && keys.find("G") == nullptr) {
      throw loaded_.locate({"equation",
                            "'G' is missing\nthe form riemann is Φ⁺ = G Φ⁻ + g, and the "
                            "keys G and g differ"});
    }
  }

  template <class Value, class Read>
  Matrix<Value> matrix(const Keyed& value, const Read& read) {
    if (value.entry.type != Entry::Type::list) return read(value);
    const auto rows = values_.each(value, limits::equations, [&](const Keyed& row) {
      if (!ValueReader::is_list(row.entry)) {
        if (row.entry.type == Entry::Type::text) read(row);  // explains MATLAB's [1 0; 0 1]
        values_.fail(
            row,
            "a row is expected here\nwrite a matrix as a list of rows, as in [[1, 0], [0, 1]]");
      }
      return values_.each(row, limits::equations, read);
    });
    for (std::size_t i = 1; i < rows.size(); ++i) {
      if (rows[i].size() == rows[0].size()) continue;
      values_.fail({value.entry.items[i], value.key},
                   fmt::format("the rows differ in length: row 1 has {} and row {} has {}",
                               rows[0].size(), i + 1, rows[i].size()));
    }
    matrix_rows_ = rows.size();
    return Matrix<Value>(rows);
  }

  /// An array is one function's samples, but beside a matrix it has a number for each row.
  List<Function> functions(const Keyed& value) {
    const auto read = [&](const Keyed& v) { return values_.function(v, domain_); };
    const Entry& entry = value.entry;
    if (entry.type == Entry::Type::array && matrix_rows_ && entry.numbers.size() != matrix_rows_) {
      values_.fail(value, fmt::format("the array has {} numbers, but there are {} equations\nfor "
                                      "samples, give a list of one array for each equation",
                                      entry.numbers.size(), *matrix_rows_));
    }
    if (entry.type == Entry::Type::list || (entry.type == Entry::Type::array && matrix_rows_)) {
      return {values_.each(value, limits::equations, read)};
    }
    return read(value);
  }

  void read_conditions(const Keyed& list) {
    if (list.entry.type == Entry::Type::list && list.entry.items.empty()) return;
    problem_.conditions = values_.each(list, most_entries, [&](const Keyed& item) {
      const Section keys = section(item, {"at", "integral", "value", "component"});
      if ((keys.find("at") == nullptr) == (keys.find("integral") == nullptr) ||
          keys.find("value") == nullptr) {
        values_.fail(item,
                     "a condition has a 'value', and either 'at' or 'integral'\nwrite "
                     "{at: POINT, value: V} or {integral: WEIGHT, value: V}");
      }
      Condition condition;
      const std::string prefix = item.key + ".";
      with(
          keys, "at", [&](const Keyed& v) { condition.at = values_.real(v); }, prefix);
      with(
          keys, "integral",
          [&](const Keyed& v) { condition.integral = values_.function(v, with_source()); }, prefix);
      with(
          keys, "value", [&](const Keyed& v) { condition.value = values_.constant(v); }, prefix);
      with(
          keys, "component",
          [&](const Keyed& v) { condition.component = values_.count(v, limits::equations) - 1; },
          prefix);
      return condition;
    });
  }

  void read_solver(const Keyed& solver) {
    const Section keys = section(solver, {"tolerance", "nodes", "max_nodes", "rule"});
    Options& options = loaded_.options;
    with(keys, "tolerance", [&](const Keyed& v) { options.tolerance = values_.real(v); });
    with(keys, "nodes", [&](const Keyed& v) { options.nodes = values_.count(v, limits::points); });
    with(keys, "max_nodes",
         [&](const Keyed& v) { options.max_nodes = values_.count(v, limits::points); });
    with(keys, "rule", [&](const Keyed& v) { options.rule = values_.keyword(v, to_rule); });
    try {
      validate(options);
    } catch (const InputError& error) {
      throw loaded_.locate(error);
    }
  }

  void read_output(const Keyed& output) {
    const Section keys = section(output, {"at", "points", "field"});
    OutputRequest& request = loaded_.output;
    with(keys, "at", [&](const Keyed& list) {
      request.at =
          values_.each(list, most_entries, [&](const Keyed& v) { return values_.real(v); });
    });
    with(keys, "points", [&](const Keyed& v) {
      if (!request.at.empty()) values_.fail(v, "give either 'at' or 'points', not both");
      if (ValueReader::is_list(v.entry)) {
        values_.fail(v, "this is how many points\nlist them under 'at'");
      }
      request.points = values_.count(v, limits::points);
    });
    with(keys, "field", [&](const Keyed& list) {
      request.field =
          values_.each(list, most_entries, [&](const Keyed& v) { return values_.constant(v); });
    });
  }

  LoadedProblem& loaded_;
  Problem& problem_;
  ValueReader values_;
  Domain domain_;
  std::optional<std::size_t> matrix_rows_;
};

}  // namespace

SourceError LoadedProblem::locate(const InputError& error) const {
  if (const auto* located = dynamic_cast<const SourceError*>(&error)) return *located;
  std::string_view key = error.key();
  while (!places.contains(key) && key.find_last_of("[.") != std::string_view::npos) {
    key = key.substr(0, key.find_last_of("[."));
  }
  auto place = places.find(key);
  if (place == places.end() && key.size() == 1) place = places.find("equation");
  return source.error(place == places.end() ? nowhere : place->second, error.key(),
                      expression::cause_of(error));
}

LoadedProblem parse_problem(Source source, const std::filesystem::path& folder,
                            std::span<const std::string> overrides) {
  LoadedProblem loaded;
  loaded.source = std::move(source);
  ProblemReader(loaded, folder).read(parse_yaml(loaded.source), overrides);
  return loaded;
}

LoadedProblem read_problem_file(const std::filesystem::path& file,
                                std::span<const std::string> overrides) {
  LoadedProblem loaded =
      parse_problem(read_source(file, limits::problem_file_bytes), file.parent_path(), overrides);
  if (file != "-") loaded.files.insert(loaded.files.begin(), file);
  return loaded;
}

LoadedProblem read_problem(const Entry& document, std::span<const std::string> overrides) {
  LoadedProblem loaded;
  ProblemReader(loaded, {}).read(document, overrides);
  return loaded;
}

}  // namespace csie::input

csie::ProblemFile csie::load_problem(const std::filesystem::path& file) {
  input::LoadedProblem loaded = input::read_problem_file(file);
  return std::move(static_cast<ProblemFile&>(loaded));
}
