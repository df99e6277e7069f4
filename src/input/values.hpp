// The entries of a document as numbers, keywords and functions. A fault is a SourceError at its
// place.
#pragma once

#include "expression/compiler.hpp"
#include "expression/wording.hpp"
#include "input/document.hpp"
#include "input/problem_reader.hpp"

namespace csie::input {

/// An entry, with the key by which messages know it.
struct Keyed {
  const Entry& entry;
  std::string key;
  /// Whether it is the only item of a list.
  bool is_alone = false;
};

/// What a function is a function of.
struct Domain {
  expression::Variables variables = expression::of_target;
  Callable::Argument argument = Callable::Argument::point;
  /// Set on an interval.
  std::optional<double> length{};
};

class ValueReader {
 public:
  /// Notes places, formulas and files in `loaded`. Sample files are looked for in `folder`.
  ValueReader(LoadedProblem& loaded, std::filesystem::path folder)
      : loaded_(loaded), folder_(std::move(folder)) {}

  /// `parameters` may be null. Each override is "NAME=VALUE".
  void define(const Entry* parameters, std::span<const std::string> overrides);

  [[noreturn]] void fail(const Keyed& value, std::string_view cause) const;
  void note_place(const Keyed& value);

  const std::string& text(const Keyed& value, std::string_view expected = "text");
  Complex constant(const Keyed& value);
  double real(const Keyed& value);
  std::size_t count(const Keyed& value, std::size_t most);
  Function function(const Keyed& value, const Domain& domain);
  Kernel kernel(const Keyed& value, const Domain& domain);

  /// convert(key, word) is one of vocabulary.hpp's.
  template <class Convert>
  auto keyword(const Keyed& value, const Convert& convert) {
    const std::string& word = text(value, "a word");
    return located(value, [&] { return convert(value.key, word); });
  }

  /// Calls read(item) on each item of a list or an array, whose keys are "key[1]" and so on, and
  /// returns the results. Any other entry is a list of one.
  template <class Read>
  auto each(const Keyed& list, std::size_t most, const Read& read) {
    std::vector<decltype(read(list))> results;
    if (!is_list(list.entry)) {
      results.push_back(read(list));
      return results;
    }
    const std::size_t size = checked_size(list, most);
    for (std::size_t j = 0; j < size; ++j) {
      Entry number{Entry::Type::text};
      if (list.entry.items.empty()) number.text = number_text(list.entry.numbers[j]);
      results.push_back(read({list.entry.items.empty() ? number : list.entry.items[j],
                              list.key + "[" + std::to_string(j + 1) + "]", size == 1}));
    }
    return results;
  }

  static bool is_list(const Entry& entry) {
    return entry.type == Entry::Type::list || entry.type == Entry::Type::array;
  }

 private:
  /// Calls read(), and gives an InputError of its the entry's place.
  template <class Read>
  auto located(const Keyed& value, const Read& read) const {
    try {
      return read();
    } catch (const expression::TextError& error) {
      throw inside(value.entry, error);
    } catch (const InputError& error) {
      fail(value, expression::cause_of(error));
    }
  }

  [[nodiscard]] SourceError inside(const Entry& formula, const expression::TextError& error) const;
  std::size_t checked_size(const Keyed& list, std::size_t most);
  Function sampled(const Keyed& value);
  Function from_file(const Keyed& value, const Entry& file, const Entry* column);
  void note_formula(const Keyed& value, std::string text);

  LoadedProblem& loaded_;
  std::filesystem::path folder_;
  expression::Compiler compiler_;
  /// By file and column, with its description: many entries may name the same samples.
  std::map<std::pair<std::string, std::string>, std::pair<Function, std::string>> sample_files_;
};

}  // namespace csie::input
