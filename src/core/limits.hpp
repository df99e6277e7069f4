// The limits on input, which docs/limits.md states for users.
#pragma once

#include <cstddef>

namespace csie::limits {

inline constexpr std::size_t problem_file_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t nesting = 200;
inline constexpr std::size_t equations = 64;
/// The unknown constants and lengths of a problem. Each costs a solve or more.
inline constexpr std::size_t unknown_constants = 256;
inline constexpr std::size_t sweep_values = std::size_t{1} << 20U;
inline constexpr std::size_t pieces = 100000;
/// The pieces, cut at their corners and at the breaks of the data.
inline constexpr std::size_t arcs = 200000;
/// Conditions, and a positive index.
inline constexpr std::size_t conditions_per_piece = 256;
/// Nodes, samples and output points.
inline constexpr std::size_t points = std::size_t{1} << 26U;
/// Nodes of the rules for a weight or for moments, which take O(n²) time.
inline constexpr std::size_t measure_nodes = std::size_t{1} << 14U;
/// A transform with a fixed number of nodes samples f afresh for each angle.
inline constexpr std::size_t nodes_times_angles = std::size_t{1} << 30U;

}  // namespace csie::limits
