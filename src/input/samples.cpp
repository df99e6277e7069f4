#include "input/samples.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "expression/wording.hpp"
#include "input/angles.hpp"
#include "input/table.hpp"
#include "input/tabulated.hpp"

namespace csie::input {
namespace {

using expression::lower_case;
using Columns = std::vector<const Column*>;

/// Room for the most samples, each with an angle and two parts. docs/limits.md states it.
constexpr std::size_t sample_file_bytes = std::size_t{6} << 30U;

/// Of the largest value: ends that differ by more than single precision does are worth a word.
constexpr double same_value = 1e-6;

/// The words of a heading in lower case: "Re(u_1)" has re, u and 1.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (const char c : lower_case(name)) {
    if (expression::is_letter(c) || expression::is_digit(c) ||
        static_cast<unsigned char>(c) > 0x7F) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool names_an_angle(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  return !words.empty() && is_among(words[0], {"theta", "θ", "angle", "angles", "winkel", "rad",
                                               "radians", "deg", "degrees"});
}

/// The heading without its word for the real part, or the imaginary; nothing if it has no such
/// word.
std::optional<std::string> stem_of(std::string_view name, bool imaginary) {
  std::string stem;
  bool found = false;
  for (const std::string& word : words_of(name)) {
    if (imaginary ? is_among(word, {"im", "imag", "imaginary"}) : is_among(word, {"re", "real"})) {
      found = true;
    } else {
      stem += (stem.empty() ? "" : "_") + word;
    }
  }
  return found ? std::optional(stem) : std::nullopt;
}

/// One column, or a real and an imaginary one side by side.
struct Series {
  const Column* re = nullptr;
  const Column* im = nullptr;
  std::string name{};
};

std::vector<Series> series_of(const Columns& columns) {
  std::vector<Series> series;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const std::optional<std::string> stem = stem_of(columns[j]->name, false);
    if (stem && j + 1 < columns.size() && stem == stem_of(columns[j + 1]->name, true) &&
        columns[j]->im.empty() && columns[j + 1]->im.empty()) {
      series.push_back({columns[j], columns[j + 1], *stem});
      ++j;
    } else {
      series.push_back({columns[j], nullptr, std::string(columns[j]->name)});
    }
  }
  return series;
}

class SampleReader {
 public:
  SampleReader(const Source& source, std::string_view wanted)
      : source_(source), table_(source), wanted_(expression::trimmed(wanted)) {
    for (const Column& column : table_.columns()) columns_.push_back(&column);
  }

  Samples read() {
    const auto& names = table_.layout().names;
    if (table_.is_one_row() && std::any_of(names.begin(), names.end(), names_an_angle)) {
      throw error_at(source_, table_.layout().data, "one row is too few for a period");
    }
    drop_row_numbers();
    const std::optional<Spacing> spacing = take_angles();
    const Series series = choose();
    Samples samples = collect(series);
    samples.columns = fmt::format("values from column {}", series.re->place + 1);
    if (spacing) {
      arrange(samples, *spacing);
    } else {
      warn_of_guesses(samples);
    }
    if (samples.values.size() > limits::points) throw too_many_samples(source_);
    return samples;
  }

  Tabulated read_tabulated(std::string_view wanted_axis) {
    const auto found = std::find_if(columns_.begin(), columns_.end(), [&](const Column* column) {
      return wanted_axis.empty() || lower_case(column->name) == lower_case(wanted_axis) ||
             std::to_string(column->place + 1) == wanted_axis;
    });
    if (found == columns_.end()) throw source_.error(nowhere, "", "there is no such axis");
    const Column& axis = **found;
    columns_.erase(found);
    table_.check(axis);
    const Series series = choose();
    Samples samples = collect(series);
    Tabulated result{axis.re,      std::move(samples.values),
                     samples.real, axis.re[0] > axis.re.back(),
                     series.name,  std::string(axis.name)};
    for (std::size_t j = 1; j < axis.re.size(); ++j) {
      if (result.descending ? axis.re[j] < axis.re[j - 1] : axis.re[j] > axis.re[j - 1]) continue;
      throw error_at(source_, table_.cell(axis, j), "this abscissa is repeated or out of order");
    }
    if (result.descending) {
      std::reverse(result.abscissae.begin(), result.abscissae.end());
      std::reverse(result.values.begin(), result.values.end());
    }
    result.columns = fmt::format("values from column {}, abscissae from column {}",
                                 series.re->place + 1, axis.place + 1);
    return result;
  }

 private:
  [[nodiscard]] bool is_wanted(const Column& column, bool exactly = false) const {
    if (wanted_.empty()) return false;
    if (exactly) return column.name == wanted_;
    return lower_case(column.name) == lower_case(wanted_) ||
           std::to_string(column.place + 1) == wanted_;
  }

  /// A first column that counts the rows, as pandas and R write one. 0, 1, ..., 360 are degrees.
  void drop_row_numbers() {
    if (columns_.size() < 2 || names_an_angle(columns_[0]->name)) return;
    const Column& first = *columns_[0];
    const bool counts =
        !first.fault && first.re[0] == std::floor(first.re[0]) &&
        std::adjacent_find(first.re.begin(), first.re.end(),
                           [](double a, double b) { return b != a + 1; }) == first.re.end();
    const bool is_index = !table_.layout().names.empty() &&
                          is_among(lower_case(first.name), {"", "index", "unnamed: 0"});
    const bool angles_follow =
        columns_.size() > 2 && (names_an_angle(columns_[1]->name) || spacing_of(*columns_[1]));
    if ((counts && (is_index || angles_follow || !spacing_of(first))) ||
        (is_index && angles_follow)) {
      columns_.erase(columns_.begin());
      drop_row_numbers();  // a table that pandas has read and written again has two
    }
  }

  static std::optional<Spacing> spacing_of(const Column& column) {
    return column.fault || !column.im.empty() ? std::nullopt : find_spacing(column.re);
  }

  /// Takes the angle column from among the columns, if there is one.
  std::optional<Spacing> take_angles() {
    if (columns_.size() == 1 && (table_.is_one_row() || !names_an_angle(columns_[0]->name))) {
      return std::nullopt;
    }
    auto angles = columns_.begin();
    std::optional<Spacing> spacing = spacing_of(**angles);
    if (columns_.size() == 1 && !spacing) return std::nullopt;  // measured values of an angle
    if (!spacing) {
      const Column& first = **angles;
      angles = std::find_if(columns_.begin(), columns_.end(), [&](const Column* column) {
        return names_an_angle(column->name) && !is_wanted(*column);
      });
      if (angles == columns_.end()) {
        if (is_wanted(first) || stem_of(first.name, false) || !runs_one_way(first.re)) {
          return std::nullopt;
        }
        angles = columns_.begin();
      }
      table_.check(**angles);
      spacing = spacing_of(**angles);
    }
    if (!spacing) {
      const SpacingFault fault = explain_spacing((*angles)->re);
      throw error_at(source_, table_.cell(**angles, fault.row), fault.cause);
    }
    columns_.erase(angles);
    return spacing;
  }

  [[nodiscard]] Series choose() const {
    const std::vector<Series> series = series_of(columns_);
    if (series.empty()) {
      throw error_at(source_, table_.layout().data, "there are angles, but no column of values");
    }
    if (wanted_.empty() && series.size() == 1) return series[0];
    for (const bool exactly : {true, false}) {
      for (const Column* column : columns_) {
        if (is_wanted(*column, exactly)) return {column, nullptr, std::string(column->name)};
      }
    }
    std::vector<std::string> choices;
    for (const Series& one : series) {
      if (!wanted_.empty() && words_of(one.name) == words_of(wanted_) && !one.name.empty()) {
        return one;
      }
      choices.push_back(one.name.empty() ? std::to_string(one.re->place + 1) : one.name);
    }
    if (wanted_.empty()) {
      for (const Column* column : columns_) table_.check(*column);
    }
    const std::vector<std::string_view> names(choices.begin(), choices.end());
    const std::string fault =
        wanted_.empty()
            ? "there are several columns of values"
            : fmt::format("there is no column {} of values{}", expression::in_quotes(wanted_),
                          expression::did_you_mean(wanted_, names));
    throw source_.error(
        nowhere, "",
        fmt::format("{}\nchoose {}, with --column or 'column:'; a number counts all "
                    "the file's columns from 1",
                    fault, expression::listed(names, "or")));
  }

  [[nodiscard]] Samples collect(const Series& series) const {
    table_.check(*series.re);
    if (series.im != nullptr) table_.check(*series.im);
    const std::vector<double>& im = series.im != nullptr ? series.im->re : series.re->im;
    Samples samples{.values = {series.re->re.begin(), series.re->re.end()}, .name = series.name};
    for (std::size_t j = 0; j < im.size(); ++j) {
      samples.values[j].imag(im[j]);
      samples.real = samples.real && im[j] == 0;
    }
    return samples;
  }

  static bool ends_agree(const std::vector<Complex>& values, double share) {
    double largest = 0;
    for (const Complex value : values) {
      largest = std::max({largest, std::abs(value.real()), std::abs(value.imag())});
    }
    return std::abs(values.back() - values.front()) <= share * largest;
  }

  void arrange(Samples& samples, const Spacing& spacing) const {
    samples.first_angle = spacing.first_angle;
    samples.repeats_first = spacing.closed;
    samples.descending = spacing.descending;
    if (spacing.closed) {
      if (!ends_agree(samples.values, same_value)) {
        samples.warnings.emplace_back() = source_.name +
                                          ": the last row lies one period after the first, but has "
                                          "another value; the first is used";
      }
      samples.values.pop_back();
    }
    if (spacing.descending) std::reverse(samples.values.begin() + 1, samples.values.end());
  }

  /// Without angles, nothing shows a lost sample, or a last one that closes the period.
  void warn_of_guesses(Samples& samples) const {
    const std::vector<Complex>& values = samples.values;
    const auto warn_at = [&](std::string_view line, std::string_view doubt) {
      samples.warnings.emplace_back() =
          fmt::format("{}:{}: {}, the result is wrong", source_.name,
                      std::count(source_.text.data(), line.data(), '\n') + 1, doubt);
    };
    if (const std::optional<std::string_view> heading = table_.layout().doubtful_heading) {
      warn_at(*heading, "this row is taken as a heading; if it holds the first sample");
    } else if (const std::optional<std::string_view> gap = table_.gap()) {
      warn_at(*gap, "a blank row among the values is skipped; if it is a missing sample");
    } else if (values.size() > 3 && values[0] != values[1] && ends_agree(values, 64 * epsilon)) {
      samples.warnings.emplace_back() =
          source_.name +
          ": the last value equals the first, and is taken as a sample "
          "of its own; if it closes the period, leave it out";
    }
  }

  const Source& source_;
  Table table_;
  std::string_view wanted_;
  Columns columns_;
};

}  // namespace

std::vector<double> Samples::row_angles() const {
  std::vector<double> angles(rows());
  const double turn = descending ? -two_pi : two_pi;
  for (std::size_t j = 0; j < angles.size(); ++j) {
    angles[j] = first_angle + turn * static_cast<double>(j) / static_cast<double>(values.size());
  }
  return angles;
}

std::vector<Complex> Samples::by_row(std::vector<Complex> image) const {
  if (descending) std::reverse(image.begin() + 1, image.end());
  if (repeats_first) image.push_back(image.front());
  return image;
}

Samples parse_samples(const Source& source, const ColumnChoice& choice) {
  return SampleReader(source, choice.column).read();
}

Samples read_samples(const std::filesystem::path& file, const ColumnChoice& choice) {
  return parse_samples(read_source(file, sample_file_bytes), choice);
}

Tabulated parse_tabulated(const Source& source, const ColumnChoice& choice) {
  return SampleReader(source, choice.column).read_tabulated(choice.axis);
}

Tabulated read_tabulated(const std::filesystem::path& file, const ColumnChoice& choice) {
  return parse_tabulated(read_source(file, sample_file_bytes), choice);
}

}  // namespace csie::input
