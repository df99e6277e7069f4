// What keeps the error of a solve from falling, in words.
#pragma once

#include "nystrom/periodic/attempt.hpp"

namespace csie::nystrom::periodic {

/// How far refinement got.
struct Effort {
  const Stages& stages;
  const Stage& stage;
  const Task& task;
  View u;
};

/// Empty for plain rounding. Throws InputError if f turns out to have a pole on the contour.
std::string obstacle(const Attempt& best, const Effort& effort);

/// Why the kernel is known no better, for a u of this shape.
std::string kernel_complaint(const SampledKernel& kernel, View u, bool on_interval = false);

}  // namespace csie::nystrom::periodic
