// What the fuzzers share. Any outcome but a result or an InputError is a find.
#pragma once

#include <array>
#include <csie/function.hpp>
#include <cstdint>
#include <cstdlib>

namespace csie::fuzz {

inline void require(bool fact) {
  if (!fact) std::abort();
}

/// Calls read(text), which may refuse its input.
template <class Read>
int attempt(const std::uint8_t* data, std::size_t size, const Read& read) {
  try {
    read(std::string(data, data + size));
  } catch (const InputError& error) {
    require(!std::string_view(error.what()).empty());
  }
  return 0;
}

inline constexpr std::array<double, 3> angles{0, 0.01, -2};
inline const std::array<Complex, 3> places{1, std::polar(1.0, angles[1]),
                                           std::polar(1.0, angles[2])};

inline void evaluate(const Function& f) {
  std::array<Complex, 3> values{};
  f({places, angles}, values);
}

inline void evaluate(const Kernel& k) {
  const Points points{places, angles};
  std::array<Complex, 9> values{};
  k(points, points, values);
  k(points.part(0, 1), points, std::span(values).first(3));
  k(points, points.part(2, 1), std::span(values).first(3));
}

}  // namespace csie::fuzz
