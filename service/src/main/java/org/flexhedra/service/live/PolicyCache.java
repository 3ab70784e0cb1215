package org.flexhedra.service.live;

import java.util.Map;
import java.util.UUID;
import org.flexhedra.application.internal.control.Policy;

/**
 * Gives the parsed policy of a live fleet: the standing settings by which the fleet is planned.
 * Nearly every request and plan needs the policy, and the price and load tables in it can be long.
 * So each stored version is parsed once, and kept in memory while there is room.
 */
public final class PolicyCache {
  private static final long LEAST_BYTES = 10_000;
  private static final long BYTES_PER_STATION = 300;

  private final LiveStore store;
  private final LiveDocuments documents;
  private final FleetCache<Map.Entry<Long, PolicyDocument>> read;

  /** It keeps policies in about this much memory. */
  public PolicyCache(LiveStore store, long mostBytes, LiveDocuments documents) {
    this.documents = documents;
    this.store = store;
    read = new FleetCache<>(mostBytes);
  }

  /** A live fleet's policy. It is newer than {@code fleet} if the policy has just been replaced. */
  Policy of(LiveFleet fleet) {
    return documentOf(fleet).policy();
  }

  /** That policy, with the options that it was read from. */
  PolicyDocument documentOf(LiveFleet fleet) {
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
              PolicyDocument policy =
                  withStations(
                      fleet.id(),
                      documents.policy(documents.policyOptions(stored.json()), stored.setAt()));
              read.put(
                  fleet.id(),
                  Map.entry(stored.version(), policy),
                  LEAST_BYTES
                      + 5L * stored.json().length()
                      + BYTES_PER_STATION * policy.policy().chargers.stations().size());
              return policy;
            });
  }

  /** A policy as it holds for a fleet, whose registered chargers are a part of it. */
  PolicyDocument withStations(UUID fleet, PolicyDocument document) {
    return new PolicyDocument(
        document.options(),
        document.question(),
        document.horizon(),
        document.policy().withStations(store.stations(fleet)),
        document.tags());
  }
}
