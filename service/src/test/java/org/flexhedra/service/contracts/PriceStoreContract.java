package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.service.prices.PriceStore;
import org.junit.jupiter.api.Test;

public interface PriceStoreContract extends HasStorage {
  @Test
  default void pricesAreKeptByFeedAndTimeUntilCorrected() {
    Instant first = Storage.nextTime();
    Instant later = Storage.nextTime();
    storage().prices().put("a", new TreeMap<>(Map.of(0L, 0.1, 900L, 0.5, 1800L, 0.3)), first);
    storage().prices().put("a", new TreeMap<>(Map.of(900L, -0.2)), later);
    storage().prices().put("a", new TreeMap<>(), later);
    storage().prices().put("b", new TreeMap<>(Map.of(900L, 9.0)), later);
    assertThat(storage().prices().between("a", 0, 1800))
        .isEqualTo(
            Map.of(0L, new PriceStore.Known(0.1, first), 900L, new PriceStore.Known(-0.2, later)));
  }
}
