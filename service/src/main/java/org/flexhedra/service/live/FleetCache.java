package org.flexhedra.service.live;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * An in-memory cache with one value for each fleet, for what is slow to read from the store, such
 * as a fleet's cars or its parsed settings. The caller gives each value's weight, which is its
 * rough size in bytes. When the values weigh too much together, the least recently used are
 * dropped.
 */
final class FleetCache<T> {
  private final long mostWeight;
  private final Map<UUID, Map.Entry<T, Long>> values = new LinkedHashMap<>(16, 0.75f, true);
  private long weight;

  FleetCache(long mostWeight) {
    this.mostWeight = mostWeight;
  }

  synchronized Optional<T> get(UUID id) {
    return Optional.ofNullable(values.get(id)).map(Map.Entry::getKey);
  }

  synchronized Optional<T> take(UUID id) {
    Optional<Map.Entry<T, Long>> found = Optional.ofNullable(values.remove(id));
    weight -= found.map(Map.Entry::getValue).orElse(0L);
    return found.map(Map.Entry::getKey);
  }

  synchronized void put(UUID id, T value, long ownWeight) {
    take(id);
    values.put(id, Map.entry(value, ownWeight));
    weight += ownWeight;
    while (weight > mostWeight) {
      take(values.keySet().iterator().next());
    }
  }
}
