// Small tables that depend on a key alone, such as quadrature rules, kept from call to call.
#pragma once

#include <map>
#include <memory>

#include "core/lock.hpp"

namespace csie {

/// Make one with new and never destroy it: another thread may be at work while the process exits.
template <class Key, class Table>
class TableCache {
 public:
  /// When there are more than `capacity` tables, all are dropped. Their users keep them alive.
  explicit TableCache(std::size_t capacity) : capacity_(capacity) {}

  /// The table for the key, from make() if it is not kept.
  template <class Make>
  std::shared_ptr<const Table> get(const Key& key, const Make& make) {
    {
      const auto lock = lock_shared_state();
      if (const auto kept = tables_.find(key); kept != tables_.end()) return kept->second;
    }
    auto table = std::make_shared<const Table>(make());
    std::map<Key, std::shared_ptr<const Table>> dropped;  // destroyed outside the lock
    const auto lock = lock_shared_state();
    if (tables_.size() >= capacity_) dropped.swap(tables_);
    tables_.emplace(key, table);
    return table;
  }

 private:
  std::size_t capacity_;
  std::map<Key, std::shared_ptr<const Table>> tables_;
};

}  // namespace csie
