#include "core/array.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace csie {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20U;

}  // namespace

void* allocate_block(std::size_t bytes) {
  // malloc with our own padding is several times faster than aligned_alloc on small blocks.
  const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line;
  auto* raw = static_cast<char*>(std::malloc(bytes + alignment));
  if (raw == nullptr) throw std::bad_alloc();
  char* block = raw + (alignment - reinterpret_cast<std::uintptr_t>(raw) % alignment);
  std::memcpy(block - sizeof raw, &raw, sizeof raw);
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(block, bytes, MADV_HUGEPAGE);
#endif
  return block;
}

void release_block(void* block, std::size_t /*bytes*/) noexcept {
  char* raw = nullptr;
  std::memcpy(&raw, static_cast<char*>(block) - sizeof raw, sizeof raw);
  std::free(raw);
}

}  // namespace csie
