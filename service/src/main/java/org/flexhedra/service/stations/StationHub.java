package org.flexhedra.service.stations;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.Ids;
import org.flexhedra.service.live.LiveSites;

/**
 * The chargers that are connected to this running instance of the service (replica). It lets them
 * in, has their profiles delivered, and keeps the store's list of connections true, also when
 * another replica has died.
 */
public final class StationHub implements StationGate {
  private static final System.Logger LOG = System.getLogger(StationHub.class.getName());
  // The chargers of a replica that has not been heard of for this long count as offline.
  private static final Duration LEASE = Duration.ofSeconds(10);

  private static final int MOST_ABANDONED_AT_ONCE = 500;
  private static final String NOT_SIGNED_IN =
      "A charger tried to connect with a wrong or missing password or user name. Its user name must"
          + " be the station's id. If the password is lost, renew it.";

  private final UUID replica = UUID.randomUUID();
  private final StationStore store;
  private final StationChanges changes;
  private final LiveSites sites;
  private final StationDocuments documents;
  private final Executor threads;
  private final Clock clock;
  private final StationTraffic traffic = new StationTraffic();
  private final ProfileFeed feed;
  // By the station's key.
  private final Map<UUID, HeldStation> held = new ConcurrentHashMap<>();
  private volatile Instant aliveUntil = Instant.EPOCH;
  private volatile boolean isStopped;

  /** Chargers' answers are stored on {@code threads}, which never wait for a charger. */
  public StationHub(
      StationStore store,
      StationChanges changes,
      LiveSites sites,
      StationDocuments documents,
      Executor threads,
      Clock clock) {
    this.store = store;
    this.changes = changes;
    this.sites = sites;
    this.documents = documents;
    this.threads = threads;
    this.clock = clock;
    feed = new ProfileFeed(sites, this::refresh);
  }

  @Override
  public Admission admit(String fleet, String station, byte[] password) {
    Station found =
        Ids.parse(fleet)
            .filter(id -> Stations.isId(station))
            .flatMap(id -> store.find(id, station))
            .orElse(null);
    if (found == null) {
      return Admission.Refused.UNKNOWN_STATION;
    }
    if (!Passwords.matches(password, found.registration().passwordHash())) {
      // Anybody can try a password, so that is stored seldom, and never over a working charger's
      // own error.
      if (!found.isConnected() && !found.hasJustHad(NOT_SIGNED_IN, clock.millis())) {
        quietly(() -> changes.noteError(found.key(), NOT_SIGNED_IN));
      }
      return Admission.Refused.WRONG_PASSWORD;
    }
    // Only a charger that knows its password is counted, so that nobody else can lock it out.
    if (!traffic.mayConnect(found.key(), clock.millis())) {
      return Admission.Refused.TOO_MANY;
    }
    return (Admission.Admitted) (version, link) -> open(found, version, link);
  }

  private StationConnection open(Station admitted, OcppVersion version, ChargerLink link) {
    keepAlive();
    HeldStation station = new HeldStation(admitted, link, changes, documents, threads, clock);
    StationConnection connection =
        new OpenConnection(station, sites, traffic, clock, () -> closed(station));
    traffic.countOpen(admitted.registration().tenantId(), 1);
    HeldStation older = held.put(admitted.key(), station);
    try {
      station.change(stored -> connected(stored, admitted, version, station.connection));
      station.isStored = true;
    } catch (RuntimeException unstored) {
      connection.closed();
      throw unstored;
    } finally {
      if (older != null) {
        close(older, "The station has connected again.");
      }
    }
    return connection;
  }

  private Station connected(
      Station stored, Station admitted, OcppVersion version, UUID connection) {
    if (!stored.registration().equals(admitted.registration())) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT, "The station has just been given a new password.");
    }
    // The ids of transactions differ between OCPP 1.6 and 2, and no stay outlives that change.
    boolean keepsStays =
        (stored.hardware().version() == OcppVersion.V1_6) == (version == OcppVersion.V1_6);
    return stored
        .with(keepsStays ? stored.stays() : stored.stays().allEnded(clock.millis()))
        .without(NOT_SIGNED_IN)
        .with(stored.hardware().speaking(version))
        .withContact(new Station.Contact(connection, replica, clock.millis()));
  }

  private void close(HeldStation station, String reason) {
    station.outbox.close();
    held.remove(station.registration.key(), station);
    station.link.close(reason);
  }

  /** If the store cannot be told now, {@link #watch} tells it later. */
  private void closed(HeldStation station) {
    held.remove(station.registration.key(), station);
    traffic.countOpen(station.registration.tenantId(), -1);
    if (isStopped) {
      return;
    }
    quietly(
        () -> {
          changes.disconnect(station.registration.key(), station.connection);
          storeMessages(List.of(station));
        });
  }

  /** Reads a station again, and tells its fleet whatever that lacks. */
  private void refresh(HeldStation station) {
    threads.execute(() -> quietly(() -> station.change(same -> same)));
  }

  /** The store may shut down under work that was under way when the replica stopped. */
  private void quietly(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException failure) {
      LOG.log(
          isStopped || failure instanceof InvalidInputException
              ? System.Logger.Level.DEBUG
              : System.Logger.Level.ERROR,
          "A station could not be brought up to date.",
          failure);
    }
  }

  /** The number of chargers that are connected to this replica. */
  public int connections() {
    return held.size();
  }

  /**
   * Sends the profiles that are new or due again. Call it several times a second, from one thread.
   */
  public void deliver() {
    feed.tick(held.values());
  }

  /**
   * Tells the other replicas that this one runs. Call it every second, from a thread that does
   * nothing slow.
   */
  public void keepAlive() {
    Instant now = clock.instant();
    if (!isStopped && aliveUntil.isBefore(now.plus(LEASE).minusSeconds(1))) {
      store.keepAlive(replica, now.plus(LEASE));
      aliveUntil = now.plus(LEASE);
    }
  }

  /**
   * Follows what operators and other replicas have done to this replica's stations, takes the
   * stations of dead replicas for offline, and stores the recent messages. Call it about every
   * second, from one thread.
   */
  public void watch() {
    List<HeldStation> mine = held.values().stream().filter(station -> station.isStored).toList();
    Map<UUID, StationStore.Held> stored =
        store.heldBy(replica).stream()
            .collect(Collectors.toMap(StationStore.Held::key, own -> own));
    for (HeldStation station : mine) {
      StationStore.Held own = stored.get(station.registration.key());
      if (own == null || !own.connection().equals(station.connection)) {
        close(station, "The station was removed, has a new password, or has connected again.");

      } else if (own.edits() > station.station().edits()) {
        refresh(station);
      }
    }
    keepAlive();
    Stream.concat(
            stored.values().stream().filter(own -> !held.containsKey(own.key())),
            store.abandoned(clock.instant(), MOST_ABANDONED_AT_ONCE).stream())
        .takeWhile(own -> !isStopped)
        .forEach(own -> quietly(() -> changes.disconnect(own.key(), own.connection())));
    storeMessages(mine);
    traffic.forgetIdle(clock.millis());
  }

  /**
   * Gives up all of this replica's connections in one step, as it stops. Another replica, or the
   * next start, takes their chargers for offline.
   */
  public void stop() {
    isStopped = true;
    held.values().forEach(station -> station.outbox.close());
    quietly(() -> store.keepAlive(replica, Instant.EPOCH));
  }

  private void storeMessages(List<HeldStation> stations) {
    Map<UUID, List<StationMessage>> messages = new HashMap<>();
    stations.forEach(station -> messages.put(station.registration.key(), station.messages.take()));
    messages.values().removeIf(List::isEmpty);
    if (!messages.isEmpty()) {
      store.addMessages(messages);
    }
  }
}
