package org.flexhedra.service;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.StationStore;

/** Stations in memory. The contracts hold it to what PostgreSQL does. */
final class MemoryStations implements StationStore {
  private final Map<UUID, Station> stations = new HashMap<>();
  private final Map<UUID, Deque<StationMessage>> messages = new HashMap<>();
  private final Map<UUID, Instant> aliveUntil = new HashMap<>();
  private final Function<UUID, Optional<Tenant>> ownerOf;

  /** {@code ownerOf} gives a fleet's tenant, as long as the fleet exists. */
  MemoryStations(Function<UUID, Optional<Tenant>> ownerOf) {
    this.ownerOf = ownerOf;
  }

  private Map<UUID, Station> stations() {
    stations.values().removeIf(station -> ownerOf.apply(station.fleetId()).isEmpty());
    messages.keySet().retainAll(stations.keySet());
    return stations;
  }

  @Override
  public void add(Station station) {
    stations.put(station.key(), station);
  }

  @Override
  public void save(Station station) {
    stations.replace(station.key(), station);
  }

  @Override
  public void remove(UUID key) {
    stations.remove(key);
  }

  @Override
  public Optional<Station> find(UUID fleetId, String id) {
    return of(fleetId).filter(station -> station.id().equals(id)).findFirst();
  }

  private Stream<Station> of(UUID fleetId) {
    return stations().values().stream().filter(station -> station.fleetId().equals(fleetId));
  }

  @Override
  public Optional<Station> get(UUID key) {
    return Optional.ofNullable(stations().get(key));
  }

  @Override
  public Optional<Station> lock(UUID key) {
    return get(key);
  }

  @Override
  public List<Station> list(UUID fleetId, ListPage slice) {
    return slice.of(of(fleetId).sorted(Comparator.comparing(Station::id)));
  }

  @Override
  public long count(UUID tenantId) {
    return stations().values().stream()
        .filter(station -> station.registration().tenantId().equals(tenantId))
        .count();
  }

  @Override
  public void addMessages(Map<UUID, List<StationMessage>> more) {
    more.forEach(
        (key, own) ->
            own.forEach(messages.computeIfAbsent(key, same -> new ArrayDeque<>())::addFirst));
  }

  @Override
  public List<StationMessage> messages(UUID key) {
    return get(key).isEmpty()
        ? List.of()
        : messages.getOrDefault(key, new ArrayDeque<>()).stream().limit(KEPT_MESSAGES).toList();
  }

  @Override
  public void keepAlive(UUID replica, Instant until) {
    aliveUntil.put(replica, until);
  }

  @Override
  public List<Held> heldBy(UUID replica) {
    return held(replica::equals).toList();
  }

  @Override
  public List<Held> abandoned(Instant now, int most) {
    return held(replica -> !aliveUntil.getOrDefault(replica, Instant.MIN).isAfter(now))
        .limit(most)
        .toList();
  }

  private Stream<Held> held(Predicate<UUID> byReplica) {
    return stations().values().stream()
        .filter(station -> station.isConnected() && byReplica.test(station.contact().replica()))
        .map(station -> new Held(station.key(), station.contact().connection(), station.edits()));
  }
}
