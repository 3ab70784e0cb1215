package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

public interface PriceStoreContract extends HasStorage {
  @Test
  default void pricesAreKeptByFeedAndTime() {
    storage().prices().add("a", new TreeMap<>(Map.of(0L, 0.1, 900L, -0.2, 1800L, 0.3)));
    storage().prices().add("a", new TreeMap<>(Map.of(900L, -0.2)));
    storage().prices().add("b", new TreeMap<>(Map.of(900L, 9.0)));
    assertThat(storage().prices().between("a", 0, 1800)).isEqualTo(Map.of(0L, 0.1, 900L, -0.2));
  }
}
