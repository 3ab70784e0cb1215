package org.flexhedra.service.stations;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.ListPage;

/**
 * Storage for the chargers that are registered in fleets, their recent messages, and which running
 * instance of the service (replica) holds each connection. All of it is deleted with the fleet. The
 * module {@code persistence} implements this interface.
 */
public interface StationStore {
  /** This many of a station's messages are kept. */
  int KEPT_MESSAGES = 100;

  /** A station's open connection, with the count of its {@link Station#edits}. */
  record Held(UUID key, UUID connection, long edits) {}

  /** Stores a new station, whose id its fleet does not have yet. */
  void add(Station station);

  /** Replaces a station that is {@linkplain #lock locked}. */
  void save(Station station);

  void remove(UUID key);

  Optional<Station> find(UUID fleetId, String id);

  Optional<Station> get(UUID key);

  /** A station, which nobody else can change until the caller's transaction ends. */
  Optional<Station> lock(UUID key);

  /** A fleet's stations, in the order of their ids' characters. */
  List<Station> list(UUID fleetId, ListPage slice);

  /** The number of stations in all of a tenant's fleets. */
  long count(UUID tenantId);

  /**
   * Adds messages by their stations' keys, each list with the oldest first, and drops those that
   * are no longer kept. A station that is gone is passed over.
   */
  void addMessages(Map<UUID, List<StationMessage>> messages);

  /** A station's kept messages, the newest first. */
  List<StationMessage> messages(UUID key);

  /** Notes that a replica counts as running until a time. */
  void keepAlive(UUID replica, Instant until);

  /** The connections that are stored as a replica's. */
  List<Held> heldBy(UUID replica);

  /** Some connections whose replicas no longer count as running. */
  List<Held> abandoned(Instant now, int most);
}
