package org.flexhedra.service.fleets;

import java.io.InputStream;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.service.ListPage;
import org.jspecify.annotations.Nullable;

/**
 * Storage for fleets: each fleet's sessions, its history of past sessions, and the original files
 * that they were read from. A fleet is looked up together with its tenant (the customer who owns
 * it), so no tenant can reach another's. The module {@code persistence} implements this interface.
 */
public interface FleetStore {
  /** A fleet's next sessions. There may be none. */
  record Change(Upload upload, UploadFacts facts) {
    /**
     * An upload with other sessions. It keeps how its file was read, or if it had none takes this
     * zone.
     */
    public static Change of(
        Upload old, Collection<Session> sessions, @Nullable UploadFacts facts, ZoneId zone) {
      Fleet fleet = Fleet.of(sessions);
      return new Change(
          new Upload(fleet, old.skipped(), old.readings()),
          (facts == null ? UploadFacts.ofEvents(zone) : facts).holding(fleet));
    }
  }

  /** Stores a fleet that has no sessions yet. */
  void add(StoredFleet fleet);

  Optional<StoredFleet> get(UUID tenantId, UUID id);

  /** The newest first. */
  List<StoredFleet> list(UUID tenantId, ListPage slice);

  /** Deletes a fleet with its plans. */
  void remove(UUID id);

  /**
   * An upload, as long as a fleet or a plan points to it. Each session is changed as it is read.
   */
  Optional<Upload> upload(UUID id, UnaryOperator<Session> change);

  default Optional<Upload> upload(UUID id) {
    return upload(id, session -> session);
  }

  /** An upload's sessions, a few at a time in memory. */
  Iterable<Session> sessions(UUID uploadId);

  /** A fleet, which nobody else can change until the caller's transaction ends. */
  Optional<StoredFleet> lock(UUID id);

  /** Gives a fleet new sessions, while nobody else does. If the change throws, nothing changes. */
  Optional<StoredFleet> change(UUID id, Function<StoredFleet, Change> change);

  /** Replaces a fleet's past sessions. It does nothing if the fleet is gone. */
  void setHistory(UUID id, Change history);

  void removeHistory(UUID id);

  Optional<UploadFacts> historyFacts(UUID id);

  /** A fleet's past sessions. Each is changed as it is read. */
  Optional<Upload> history(UUID id, UnaryOperator<Session> change);

  /** Keeps a log beside a fleet. It does nothing if the fleet is gone. */
  void addLog(UUID fleetId, KeptLog log, byte[] content);

  /** A fleet's kept logs, the oldest first. */
  List<KeptLog> logs(UUID fleetId);

  /** A kept log's content, a part at a time in memory. */
  InputStream openLog(UUID logId);

  void removeLog(UUID logId);
}
