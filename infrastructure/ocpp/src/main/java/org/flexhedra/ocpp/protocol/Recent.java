package org.flexhedra.ocpp.protocol;

import java.util.LinkedHashMap;
import java.util.Map;

/** Maps that forget their oldest entries, so that a charger cannot fill the memory with names. */
final class Recent {
  private static final int MOST_ENTRIES = 128;

  private Recent() {}

  static <K, V> Map<K, V> map() {
    return new LinkedHashMap<>(4, 0.75f, true) {
      @Override
      protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > MOST_ENTRIES;
      }
    };
  }
}
