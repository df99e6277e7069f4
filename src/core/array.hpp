// Work arrays: aligned for vector instructions, and left uninitialised unless a value is given.
#pragma once

#include <csie/types.hpp>
#include <vector>

namespace csie {

/// 64-byte aligned. Page faults cost more than an FFT pass, so large blocks ask for huge pages, and
/// up to 96 MB of them are kept for reuse.
void* allocate_block(std::size_t bytes);
void release_block(void* block, std::size_t bytes) noexcept;

template <class T>
struct BlockAllocator {
  using value_type = T;

  BlockAllocator() = default;
  template <class U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { release_block(block, count * sizeof(T)); }
  template <class U>
  void construct(U* /*element*/) noexcept {}
  bool operator==(const BlockAllocator& /*other*/) const = default;
};

/// Buffer<T>(n) is uninitialised; Buffer<T>(n, 0.0) is zero.
template <class T>
using Buffer = std::vector<T, BlockAllocator<T>>;
using Array = Buffer<Complex>;

}  // namespace csie
