#include "output/axis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/numbers.hpp"

namespace csie::output {
namespace {

/// 1, 2 or 5 times a power of ten, whichever is nearest.
double round_step(double step) {
  const double decade = std::pow(10.0, std::floor(std::log10(step)));
  const double leading = step / decade;
  if (leading < 1.5) return decade;
  if (leading < 3.2) return 2 * decade;
  return (leading < 7.1 ? 5 : 10) * decade;
}

std::string with_minus_sign(std::string number) {
  return number.starts_with('-') ? number.replace(0, 1, "−") : number;
}

std::string power_of_ten(int exponent) {
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (exponent == 0 || exponent == 1) return exponent == 0 ? "1" : "10";
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) text += raised.at(digit - '0');
  return text;
}

std::string quarter_turns(int count) {
  if (count == 0) return "0";
  const bool whole = count % 2 == 0;
  const int factor = std::abs(whole ? count / 2 : count);
  return fmt::format("{}{}π{}", count < 0 ? "−" : "", factor == 1 ? "" : std::to_string(factor),
                     whole ? "" : "/2");
}

}  // namespace

Ruler::Ruler(Axis::Scale scale, Range range, double ticks)
    : scale_(scale), range_(range), tick_count_(ticks) {
  if (scale == Axis::Scale::logarithmic) range_ = {std::log10(range.lo), std::log10(range.hi)};
}

double Ruler::position(double value) const {
  if (scale_ == Axis::Scale::logarithmic) value = std::log10(value);
  return (value - range_.lo) / (range_.hi - range_.lo);
}

std::vector<Tick> Ruler::ticks() const {
  const double width = range_.hi - range_.lo;
  const bool in_turns =
      scale_ == Axis::Scale::angle && width > pi && width < 3 * pi && std::abs(range_.lo) < 4 * pi;
  double step = in_turns ? pi / 2 : round_step(width / tick_count_);
  if (scale_ == Axis::Scale::logarithmic) step = std::max(step, 1.0);

  std::vector<Tick> ticks;
  constexpr double slack = 1e-9;  // keeps a tick that rounding puts just past an end
  const double first = std::ceil(range_.lo / step - slack);
  const double last = std::floor(range_.hi / step + slack);
  for (int j = 0; j <= last - first && j < 4 * tick_count_; ++j) {
    const double value = (first + j) * step;
    Tick& tick = ticks.emplace_back(Tick{.position = (value - range_.lo) / width});
    if (in_turns) {
      tick.label = quarter_turns(static_cast<int>(first) + j);
    } else if (scale_ == Axis::Scale::logarithmic) {
      tick.label = power_of_ten(static_cast<int>(std::lround(value)));
    } else {
      const int digits = std::abs(value) < 1e5 * step ? 6 : 12;
      tick.label = with_minus_sign(fmt::format("{:.{}g}", value, digits));
    }
  }
  return ticks;
}

Range with_margin(Range range, Axis::Scale scale) {
  if (scale == Axis::Scale::logarithmic) {
    constexpr double room = 1.2;
    return {std::pow(10.0, std::floor(std::log10(range.lo / room))),
            std::pow(10.0, std::ceil(std::log10(range.hi * room)))};
  }
  constexpr double flat = 1e-9;  // a relative variation below this is drawn as a constant
  const double size = std::max(std::abs(range.lo), std::abs(range.hi));
  double margin = 0.06 * (range.hi - range.lo);
  if (range.hi - range.lo <= flat * size) margin = size > 0 ? size / 2 : 1;
  return {range.lo - margin, range.hi + margin};
}

}  // namespace csie::output
