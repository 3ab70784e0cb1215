package org.flexhedra.service.live;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.flexhedra.formats.internal.live.Policy;
import org.flexhedra.formats.internal.options.OptionValues;

/** Reads each stored policy once, as its files can be long. */
public final class Policies {
  private static final long LEAST_BYTES = 10_000;

  private final LiveStore store;
  private final Recent<Map.Entry<Long, Policy>> read;

  /** It keeps policies in about this much memory. */
  public Policies(LiveStore store, long mostBytes) {
    this.store = store;
    read = new Recent<>(mostBytes);
  }

  /** A live fleet's policy, or a later one. */
  Policy of(LiveFleet fleet) {
    if (!fleet.isLive()) {
      throw LiveFleet.notLive();
    }
    return read.get(fleet.id())
        .filter(known -> known.getKey() == fleet.policyVersion())
        .map(Map.Entry::getValue)
        .orElseGet(
            () -> {
              LiveStore.StoredPolicy stored =
                  store.policy(fleet.id()).orElseThrow(LiveFleet::notLive);
              Policy policy =
                  new Policy(
                      OptionValues.ofJson(
                          stored.json().getBytes(StandardCharsets.UTF_8), Policy.OPTIONS),
                      stored.setAt());
              read.put(
                  fleet.id(),
                  Map.entry(stored.version(), policy),
                  LEAST_BYTES + 5L * stored.json().length());
              return policy;
            });
  }
}
