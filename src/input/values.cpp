#include "input/values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/samples.hpp"
#include "input/section.hpp"
#include "input/vocabulary.hpp"

namespace csie::input {
namespace {

using expression::in_quotes;
using expression::trimmed;

/// Where byte `offset` of an entry's text lies in the source, which may have quotes, escapes and
/// line breaks that the text lacks.
std::size_t source_offset(std::string_view source, const Entry& entry, std::size_t offset) {
  std::size_t place = entry.offset;
  const char first = place < source.size() ? source[place] : '\0';
  if (first == '&' || first == '!') place = source.find_first_of(" \n", place);
  if (first == '|' || first == '>') place = source.find('\n', place);
  const std::string_view text = entry.text;
  for (std::size_t j = 0; j <= offset && j < text.size() && place != nowhere; ++j) {
    if (text[j] == ' ' || text[j] == '\n') continue;
    place = source.find(text[j], place);
    if (j < offset && place != nowhere) ++place;
  }
  return place == nowhere ? entry.offset : place;
}

void apply_override(const Source& source, std::string_view assignment, std::vector<Entry>& items) {
  const std::size_t mark = assignment.find('=');
  if (mark == std::string_view::npos) {
    throw InputError("--set",
                     fmt::format("{} is not of the form NAME=VALUE", in_quotes(assignment)));
  }
  const std::string_view name = trimmed(assignment.substr(0, mark));
  std::vector<std::string_view> names;
  for (Entry& item : items) {
    if (item.key == name) {
      item = {Entry::Type::text, nowhere, item.key, item.key_offset,
              std::string(assignment.substr(mark + 1))};
      return;
    }
    names.emplace_back(item.key);
  }
  throw source.error(
      nowhere, "",
      fmt::format("there is no parameter {} to set{}\n{}", in_quotes(name),
                  expression::did_you_mean(name, names),
                  names.empty() ? "define it under 'parameters'"
                                : "the parameters are " + expression::listed(names)));
}

}  // namespace

void ValueReader::define(const Entry* parameters, std::span<const std::string> overrides) {
  std::vector<Entry> items;
  if (parameters != nullptr) {
    require_map(loaded_.source, *parameters, "parameters", "write 'name: value' on each line");
    items = parameters->items;
  }
  for (const std::string& assignment : overrides) apply_override(loaded_.source, assignment, items);

  std::map<std::string_view, const Entry*> by_name;
  std::vector<expression::Parameter> definitions;
  for (const Entry& item : items) {
    const auto [first, is_new] = by_name.emplace(item.key, &item);
    if (!is_new) throw repeated_key(loaded_.source, item, *first->second);
    if (item.type != Entry::Type::text) text({item, item.key}, "a formula");
    definitions.push_back({item.key, item.text});
    loaded_.parameters.push_back({item.key, std::string(trimmed(item.text))});
  }
  try {
    compiler_ = expression::Compiler(definitions);
  } catch (const expression::TextError& error) {
    const Entry& item = *by_name.at(error.key());
    if (error.offset() != expression::in_name) throw inside(item, error);
    throw loaded_.source.error(item.key_offset, "parameters", expression::cause_of(error));
  }
}

void ValueReader::fail(const Keyed& value, std::string_view cause) const {
  throw loaded_.source.error(value.entry.offset, value.key, cause);
}

SourceError ValueReader::inside(const Entry& formula, const expression::TextError& error) const {
  const Source& source = loaded_.source;
  const std::string_view cause = expression::cause_of(error);
  if (formula.offset == nowhere) {
    return source.error(nowhere, error.key(),
                        expression::with_caret(cause, formula.text, error.offset()));
  }
  return source.error(source_offset(source.text, formula, error.offset()), error.key(), cause);
}

void ValueReader::note_place(const Keyed& value) {
  const Entry& entry = value.entry;
  // The value of a key may start on a later line, with an item that is not at fault.
  const bool by_key = entry.type != Entry::Type::text && entry.key_offset != nowhere;
  if (entry.offset != nowhere) loaded_.places[value.key] = by_key ? entry.key_offset : entry.offset;
}

void ValueReader::note_formula(const Keyed& value, std::string text) {
  note_place(value);
  loaded_.formulas.push_back({value.key, std::move(text)});
}

const std::string& ValueReader::text(const Keyed& value, std::string_view expected) {
  if (value.entry.type == Entry::Type::empty) {
    throw empty_value(loaded_.source, value.entry, value.key);
  }
  if (value.entry.type != Entry::Type::text) {
    fail(value, fmt::format("{} is expected here, not {}{}", expected, describe(value.entry),
                            expected == "text" ? "\nput it in quotes" : ""));
  }
  note_place(value);
  return value.entry.text;
}

Complex ValueReader::constant(const Keyed& value) {
  const std::string& formula = text(value, "a number");
  return located(value, [&] {
    return compiler_.constant(formula, {value.key, 0, value.is_alone});
  });
}

double ValueReader::real(const Keyed& value) {
  const Complex number = constant(value);
  return located(value, [&] { return to_real(value.key, number); });
}

std::size_t ValueReader::count(const Keyed& value, std::size_t most) {
  const Complex number = constant(value);
  return located(value, [&] { return to_count(value.key, number, most); });
}

std::size_t ValueReader::checked_size(const Keyed& list, std::size_t most) {
  note_place(list);
  const std::size_t size = list.entry.items.size() + list.entry.numbers.size();
  if (size == 0) fail(list, "the list is empty\ngive its items, or leave the entry out");
  if (size > most) {
    fail(list, fmt::format("the list has {} items, and the limit is {}", size, most));
  }
  return size;
}

Function ValueReader::function(const Keyed& value, const Domain& domain) {
  const Entry& entry = value.entry;
  if (entry.type == Entry::Type::callable) {
    note_formula(value, "a callable");
    return entry.callable->function(value.key, domain.argument);
  }
  if (entry.type == Entry::Type::map || entry.type == Entry::Type::array) {
    if (domain.length) fail(value, "samples serve only on a closed contour\ngive a formula in t");
    return sampled(value);
  }
  note_formula(value, std::string(trimmed(text(value, "a formula"))));
  return located(value, [&] {
    return compiler_.function(entry.text, {value.key, domain.variables, value.is_alone});
  });
}

Kernel ValueReader::kernel(const Keyed& value, const Domain& domain) {
  const Entry& entry = value.entry;
  if (entry.type == Entry::Type::callable) {
    note_formula(value, "a callable");
    return entry.callable->kernel(value.key, domain.argument);
  }
  note_formula(value, std::string(trimmed(text(value, "a formula in t and s"))));
  return located(value, [&] {
    return compiler_.kernel(entry.text, {value.key, domain.variables, value.is_alone},
                            domain.length.value_or(two_pi));
  });
}

Function ValueReader::sampled(const Keyed& value) {
  const Entry* samples = &value.entry;
  if (value.entry.type == Entry::Type::map) {
    const Section section(loaded_.source, value.entry, value.key, {"samples", "column"});
    samples = section.find("samples");
    if (samples == nullptr) fail(value, "'samples' is missing\nwrite {samples: FILE}");
    if (samples->type != Entry::Type::array) {
      return from_file(value, *samples, section.find("column"));
    }
    if (section.find("column") != nullptr) fail(value, "an array of samples has no columns");
  }
  note_formula(value, fmt::format("{} samples", samples->numbers.size()));
  return located(value, [&] { return Function::from_samples(samples->numbers); });
}

Function ValueReader::from_file(const Keyed& value, const Entry& file, const Entry* column) {
  const std::string& name = text({file, value.key}, "a file's name");
  const std::string which = column == nullptr ? "" : text({*column, value.key}, "a name or number");
  auto& [function, description] = sample_files_[{name, which}];
  if (description.empty()) {
    const std::filesystem::path path = folder_ / (name == "-" ? "./-" : name);
    if (std::error_code fault; !std::filesystem::is_regular_file(path, fault)) {
      fail({file, value.key},
           fmt::format("there is no sample file '{}'{}", path.string(),
                       folder_.empty() ? "" : "\nits name is relative to the problem file"));
    }
    const Samples samples = read_samples(path, {which});
    loaded_.files.push_back(path);
    for (const std::string& warning : samples.warnings) loaded_.warnings.push_back(warning);
    function = Function::from_samples(samples.values, samples.first_angle);
    description = fmt::format("{} samples from {}{}", samples.values.size(), name,
                              which.empty() ? "" : ", column " + which);
  }
  note_formula(value, description);
  return function;
}

}  // namespace csie::input
