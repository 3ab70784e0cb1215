package org.flexhedra.service.stations;

import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Keeps one charger, or one tenant's chargers, from taking all of a replica's time. Each replica
 * counts by itself. The allowances at once are for a charger that sends its queue, and for all of a
 * tenant's chargers connecting after a restart.
 */
final class StationTraffic {
  private static final double CONNECTIONS_A_SECOND = 0.5;
  private static final double CONNECTIONS_AT_ONCE = 20;
  private static final double FRAMES_A_SECOND = 20;
  private static final double FRAMES_AT_ONCE = 500;
  private static final double TENANT_FRAMES_A_SECOND = 100;
  private static final double TENANT_FRAMES_AT_ONCE = 2000;
  private static final double MORE_A_SECOND_FOR_A_CONNECTION = 0.25;
  private static final double MORE_AT_ONCE_FOR_A_CONNECTION = 40;
  // Every allowance is whole again after this long.
  private static final long FORGOTTEN_AFTER = Duration.ofMinutes(5).toMillis();

  private final Map<UUID, Allowance> connecting = new ConcurrentHashMap<>();
  // By the key of a station, and by the id of a tenant.
  private final Map<UUID, Allowance> frames = new ConcurrentHashMap<>();
  private final Map<UUID, Integer> openByTenant = new ConcurrentHashMap<>();

  boolean mayConnect(UUID station, long now) {
    return allowance(connecting, station).take(now, CONNECTIONS_A_SECOND, CONNECTIONS_AT_ONCE);
  }

  boolean mayReceive(Station.Registration station, long now) {
    int open = openByTenant.getOrDefault(station.tenantId(), 0);
    return allowance(frames, station.key()).take(now, FRAMES_A_SECOND, FRAMES_AT_ONCE)
        && allowance(frames, station.tenantId())
            .take(
                now,
                TENANT_FRAMES_A_SECOND + MORE_A_SECOND_FOR_A_CONNECTION * open,
                TENANT_FRAMES_AT_ONCE + MORE_AT_ONCE_FOR_A_CONNECTION * open);
  }

  private static Allowance allowance(Map<UUID, Allowance> all, UUID id) {
    return all.computeIfAbsent(id, same -> new Allowance());
  }

  /** Counts a tenant's connections up or down. */
  void countOpen(UUID tenantId, int more) {
    openByTenant.merge(tenantId, more, (open, same) -> open + more == 0 ? null : open + more);
  }

  void forgetIdle(long now) {
    Stream.of(connecting, frames)
        .forEach(
            all ->
                all.values().removeIf(allowance -> allowance.isIdleSince(now - FORGOTTEN_AFTER)));
  }
}
