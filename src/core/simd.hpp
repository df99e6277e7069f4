// CSIE_VECTORISED compiles a function for AVX-512, AVX2 and the baseline, and the loader picks one.
// Keep such a function to plain loops that do not throw.
#pragma once

#include <version>  // defines __GLIBC__; the loaders of musl and others cannot pick

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) && \
    __GNUC__ >= 12 && !defined(__SANITIZE_THREAD__)
#define CSIE_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define CSIE_VECTORISED
#endif

namespace csie {

/// Four doubles, or two complex numbers, for loops that the compiler does not vectorise well. Pass
/// them by reference only: by value, their calling convention depends on the instruction set.
using Lanes [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

inline const Lanes& lanes_at(const void* first) { return *static_cast<const Lanes*>(first); }
inline Lanes& lanes_at(void* first) { return *static_cast<Lanes*>(first); }

}  // namespace csie
