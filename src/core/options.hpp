// What every entry point does with its Options.
#pragma once

#include <csie/types.hpp>

namespace csie {

/// Throws InputError for a tolerance or a number of nodes that is out of range.
void validate(const Options& options);

/// Tells the caller how far the work is, and throws Cancelled if the caller declines to go on.
inline void report(const Options& options, const Progress& progress) {
  if (options.progress && !options.progress(progress)) throw Cancelled();
}

}  // namespace csie
