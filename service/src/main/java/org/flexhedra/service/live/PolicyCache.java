package org.flexhedra.service.live;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.internal.options.JsonTree;

/** Reads each stored policy once, as its files can be long. */
public final class PolicyCache {
  private static final long LEAST_BYTES = 10_000;

  private final LiveStore store;
  private final FleetCache<Map.Entry<Long, PolicyOptions>> read;

  /** It keeps policies in about this much memory. */
  public PolicyCache(LiveStore store, long mostBytes) {
    this.store = store;
    read = new FleetCache<>(mostBytes);
  }

  /** A live fleet's policy, or a later one. */
  Policy of(LiveFleet fleet) {
    return documentOf(fleet).policy;
  }

  /** That policy as it was sent. */
  PolicyOptions documentOf(LiveFleet fleet) {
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
              PolicyOptions policy =
                  new PolicyOptions(
                      JsonTree.options(
                          stored.json().getBytes(StandardCharsets.UTF_8), PolicyOptions.OPTIONS),
                      stored.setAt());
              read.put(
                  fleet.id(),
                  Map.entry(stored.version(), policy),
                  LEAST_BYTES + 5L * stored.json().length());
              return policy;
            });
  }
}
