package org.flexhedra.service.fleets;

import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import org.flexhedra.service.Ids;
import org.flexhedra.service.Slice;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;

/** A tenant's fleets, and the files that give them their sessions. A bad file changes nothing. */
public final class Fleets {
  private final FleetStore store;
  private final SessionFollower live;
  private final MemoryBudget memory;
  private final Clock clock;

  public Fleets(FleetStore store, SessionFollower live, MemoryBudget memory, Clock clock) {
    this.live = live;
    this.store = store;
    this.memory = memory;
    this.clock = clock;
  }

  /** Makes a fleet with no sessions. */
  public UUID create(Tenant tenant, String name) {
    StoredFleet fleet =
        new StoredFleet(UUID.randomUUID(), tenant.id(), name, null, null, clock.instant());
    store.add(fleet);
    return fleet.id();
  }

  /** Makes a fleet from a file. */
  public StoredFleet create(
      Tenant tenant, String name, Supplier<Input> file, OptionValues options) {
    String id = create(tenant, name).toString();
    try {
      return replaceSessions(tenant, id, file, options);
    } catch (RuntimeException refused) {
      remove(tenant, id);
      throw refused;
    }
  }

  public StoredFleet find(Tenant tenant, String id) {
    return Ids.find("fleet", id, wanted -> store.get(tenant.id(), wanted));
  }

  /**
   * A fleet whose sessions and history hold all that its events have said. For a large live fleet,
   * that takes a while.
   */
  public StoredFleet current(Tenant tenant, String id) {
    StoredFleet fleet = find(tenant, id);
    if (isCurrent(fleet)) {
      return fleet;
    }
    live.settle(fleet.id());
    return find(tenant, id);
  }

  /** Whether a fleet has no events that its sessions and history lack. */
  public boolean isCurrent(StoredFleet fleet) {
    return !live.isAhead(fleet.id());
  }

  /** What remains of a fleet's sessions now. */
  Remaining remaining(StoredFleet fleet) {
    return live.remaining(fleet.id());
  }

  /** The time that a plan of a fleet covers, unless it is given another. */
  public Interval staysAhead(StoredFleet fleet) {
    return staysOf(fleet, remaining(fleet));
  }

  Interval staysOf(StoredFleet fleet, Remaining remaining) {
    return remaining.isAll() ? fleet.stays() : remaining.staysOf(streamOf(fleet));
  }

  /** Removes one session. A live car does not join the history. */
  public void removeSession(Tenant tenant, String id, String car) {
    StoredFleet fleet = find(tenant, id);
    if (!live.removed(fleet.id(), car)) {
      memory.with(
          MemoryNeeds.ofSessions(current(tenant, id).sessions()),
          () -> store.change(fleet.id(), now -> without(now, car)));
    }
  }

  private FleetStore.Change without(StoredFleet fleet, String car) {
    Upload old =
        Optional.ofNullable(fleet.uploadId())
            .flatMap(store::upload)
            .filter(upload -> upload.fleet().indexOf(car).isPresent())
            .orElseThrow(() -> Ids.notFound("session"));
    return FleetStore.Change.of(
        old,
        StreamSupport.stream(old.fleet().spliterator(), false)
            .filter(session -> !session.id().equals(car))
            .toList(),
        fleet.facts(),
        fleet.zone());
  }

  public List<StoredFleet> list(Tenant tenant, Slice slice) {
    return store.list(tenant.id(), slice);
  }

  /** Deletes a fleet with its plans. */
  public void remove(Tenant tenant, String id) {
    store.remove(find(tenant, id).id());
  }

  /** A fleet's sessions, read anew from the store each time that they are gone through. */
  Iterable<Session> streamOf(StoredFleet fleet) {
    return Optional.ofNullable(fleet.uploadId())
        .map(store::sessions)
        .orElseThrow(StoredFleet::empty);
  }

  Upload sessionsOf(StoredFleet fleet, UnaryOperator<Session> change) {
    return Optional.ofNullable(fleet.uploadId())
        .flatMap(id -> store.upload(id, change))
        .orElseThrow(StoredFleet::empty);
  }

  /** Replaces the sessions by a file's. */
  public StoredFleet replaceSessions(
      Tenant tenant, String id, Supplier<Input> file, OptionValues options) {
    return upload(tenant, find(tenant, id), file, options, false);
  }

  /** Adds a file's sessions, and updates those with the same ids. */
  public StoredFleet updateSessions(
      Tenant tenant, String id, Supplier<Input> file, OptionValues options) {
    return upload(tenant, current(tenant, id), file, options, true);
  }

  private StoredFleet upload(
      Tenant tenant,
      StoredFleet fleet,
      Supplier<Input> file,
      OptionValues options,
      boolean update) {
    ZoneId zone = options.zone().orElse(fleet.zone());
    SessionOptions reading =
        ReadingOptions.ofLog(options, RunInputs.ofRequest(zone)).keepingBatteries().build();

    try (Input input = file.get()) {
      long bytes =
          MemoryNeeds.ofUpload(input) + (update ? MemoryNeeds.ofSessions(fleet.sessions()) : 0);
      return memory.with(
          bytes,
          () -> {
            Fleet.Builder read = Fleet.builder();
            StreamedLog log = read(tenant, input, reading, options, read);
            if (update && !log.hasIds()) {
              throw new InvalidInputException(
                  "The file has no ids, so it cannot update sessions by id. Add an id column, or"
                      + " replace all the sessions.");
            }
            Upload fresh = new Upload(read.build(), log.skipped(), List.of(log.reading()));
            return store
                .change(
                    fleet.id(),
                    now -> {
                      boolean keeps = update && now.uploadId() != null;
                      Upload all =
                          keeps ? sessionsOf(now, session -> session).updatedBy(fresh) : fresh;
                      tenant.requireRoom(all.fleet().size());
                      live.uploaded(fleet.id(), fresh.fleet(), !update);
                      // An update's zone reads its own file, and must not move the fleet's tariffs.
                      return new FleetStore.Change(
                          all, UploadFacts.of(all.fleet(), log, keeps ? now.zone() : zone));
                    })
                .orElseThrow(() -> Ids.notFound("fleet"));
          });
    }
  }

  /** Replaces the past sessions that a fleet's plans can learn from by a file's. */
  public UploadFacts replaceHistory(
      Tenant tenant, String id, Supplier<Input> file, OptionValues options) {
    StoredFleet fleet = current(tenant, id);
    ZoneId zone = options.zone().orElse(fleet.zone());
    SessionOptions reading = ReadingOptions.ofLog(options, RunInputs.ofRequest(zone)).build();
    try (Input input = file.get()) {
      return memory.with(
          MemoryNeeds.ofUpload(input),
          () -> {
            Fleet.Builder read = Fleet.builder();
            StreamedLog log = read(tenant, input, reading, options, read);
            Upload past = new Upload(read.build(), log.skipped(), List.of(log.reading()));
            UploadFacts facts = UploadFacts.of(past.fleet(), log, zone);
            store.setHistory(fleet.id(), new FleetStore.Change(past, facts));
            return facts;
          });
    }
  }

  /** How a fleet's history was read. */
  public UploadFacts history(Tenant tenant, String id) {
    return store.historyFacts(current(tenant, id).id()).orElseThrow(() -> Ids.notFound("history"));
  }

  public void removeHistory(Tenant tenant, String id) {
    store.removeHistory(current(tenant, id).id());
  }

  /** Refuses a plan that is to learn from a history which its fleet lacks. */
  public void requireHistory(StoredFleet fleet) {
    if (store.historyFacts(fleet.id()).isEmpty()) {
      throw StoredFleet.noHistory();
    }
  }

  private static StreamedLog read(
      Tenant tenant,
      Input input,
      SessionOptions reading,
      OptionValues options,
      Fleet.Builder into) {
    int[] count = {0};
    StreamedLog log =
        SessionReader.stream(
            input,
            reading,
            session -> {
              tenant.requireRoom(++count[0]);
              into.add(session);
            });
    if (options.flag(Option.STRICT) && !log.skipped().isEmpty()) {
      Problem first = log.skipped().get(0);
      throw new InvalidInputException(
          "Line "
              + first.line()
              + " would be skipped: "
              + first.reason()
              + ". Correct it, or leave out "
              + Option.STRICT
              + ".");
    }
    return log;
  }
}
