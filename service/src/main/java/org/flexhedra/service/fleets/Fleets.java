package org.flexhedra.service.fleets;

import java.io.InputStream;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;

/**
 * Creates, finds and deletes a customer's fleets, and fills them from uploaded files, for the API
 * and the web pages. A fleet is a named set of charging sessions to plan, and may also have a
 * history of past sessions for plans to learn from. A file of sessions is called a log. A bad file
 * changes nothing.
 */
public final class Fleets {
  static final Message NO_CIRCUITS_IN_AN_UPDATE =
      Message.of(
          "The fleet's sessions have circuits, but this file names none. Its cars hang on the"
              + " connection, outside every circuit's limit. Add a circuit column, or name one with"
              + " "
              + Option.COLUMN.setTo("circuit=NAME")
              + ".");

  private final FleetStore store;
  private final SessionFollower live;
  private final MemoryBudget memory;
  private final Clock clock;
  private final KeptLogs logs;
  private final FleetDocuments documents;

  public Fleets(
      FleetStore store,
      SessionFollower live,
      MemoryBudget memory,
      FleetDocuments documents,
      Clock clock) {
    this.documents = documents;
    this.live = live;
    this.store = store;
    this.memory = memory;
    this.clock = clock;
    logs = new KeptLogs(store, clock);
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
      Tenant tenant, String name, Supplier<LogFile> file, OptionValues options) {
    return create(tenant, name, IncomingSessionFile.unnamed(file), options);
  }

  public StoredFleet create(
      Tenant tenant, String name, IncomingSessionFile file, OptionValues options) {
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
  RemainingSessions remaining(StoredFleet fleet) {
    return live.remaining(fleet.id());
  }

  /** A fleet's policy as it was sent, if the fleet is live. */
  public Optional<OptionValues> policyOf(StoredFleet fleet) {
    return live.policy(fleet.id());
  }

  SessionFollower.Outlook outlook(StoredFleet fleet, Horizon horizon) {
    return live.outlook(fleet.id(), horizon);
  }

  /** The time that a plan of a fleet covers, unless it is given another. */
  public Interval staysAhead(StoredFleet fleet) {
    return staysOf(fleet, remaining(fleet));
  }

  /** The same, or nothing for a fleet that has no cars left. */
  public Optional<Interval> anyStaysAhead(StoredFleet fleet) {
    return fleet.sessions() == 0 ? Optional.empty() : remaining(fleet).anyStaysOf(streamOf(fleet));
  }

  Interval staysOf(StoredFleet fleet, RemainingSessions remaining) {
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

  public List<StoredFleet> list(Tenant tenant, ListPage slice) {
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
      Tenant tenant, String id, Supplier<LogFile> file, OptionValues options) {
    return replaceSessions(tenant, id, IncomingSessionFile.unnamed(file), options);
  }

  public StoredFleet replaceSessions(
      Tenant tenant, String id, IncomingSessionFile file, OptionValues options) {
    return upload(tenant, find(tenant, id), file, options, false);
  }

  /**
   * Adds a file's sessions, and updates those with the same ids. The columns that were chosen for
   * the last log stay chosen.
   */
  public StoredFleet updateSessions(
      Tenant tenant, String id, Supplier<LogFile> file, OptionValues options) {
    return updateSessions(tenant, id, IncomingSessionFile.unnamed(file), options);
  }

  /**
   * Adds and updates sessions. A log with a file name came from a form that showed the earlier
   * answers, so those answers are not added again.
   */
  public StoredFleet updateSessions(
      Tenant tenant, String id, IncomingSessionFile file, OptionValues options) {
    return upload(tenant, current(tenant, id), file, options, true);
  }

  private StoredFleet upload(
      Tenant tenant,
      StoredFleet fleet,
      IncomingSessionFile file,
      OptionValues given,
      boolean update) {
    ZoneId zone = given.zone().orElse(fleet.zone());
    try (LogFile input = file.content().get()) {
      long bytes =
          MemoryNeeds.ofUpload(input::open)
              + (update ? MemoryNeeds.ofSessions(fleet.sessions()) : 0);
      return memory.with(
          bytes,
          () -> {
            OptionValues options =
                update && file.fileName().isEmpty()
                    ? fleet.answers().addedTo(given, input, documents)
                    : given;
            Fleet.Builder read = Fleet.builder();
            LogFile.Outcome log = input.readSessions(options, zone, addingTo(read, tenant));
            requireNoneSkippedIfStrict(log, options);
            if (update && !log.hasIds()) {
              throw new InvalidInputException(
                  "The file has no ids, so it cannot update sessions by id. Add an id column, or"
                      + " replace all the sessions.");
            }
            Upload fresh =
                new Upload(read.build(), log.skipped(), List.of(file.named(log.reading())));
            Answers answers = Answers.of(input, options, documents);
            return store
                .change(
                    fleet.id(),
                    now -> {
                      FleetStore.Change next =
                          update && now.uploadId() != null
                              ? updated(now, fresh, log, answers)
                              : new FleetStore.Change(
                                  fresh, UploadFacts.of(fresh.fleet(), log, zone, answers));
                      tenant.requireRoom(next.upload().fleet().size());
                      live.uploaded(fleet.id(), fresh.fleet(), !update);
                      if (!update) {
                        logs.removeAll(fleet.id(), false);
                      }
                      file.fileName()
                          .ifPresent(name -> logs.add(fleet.id(), false, name, input, answers));
                      return next;
                    })
                .orElseThrow(() -> Ids.notFound("fleet"));
          });
    }
  }

  private FleetStore.Change updated(
      StoredFleet fleet, Upload fresh, LogFile.Outcome log, Answers answers) {
    Upload old = sessionsOf(fleet, session -> session);
    Upload all = old.updatedBy(fresh);
    boolean losesCircuits = old.fleet().has(Detail.CIRCUIT) && !fresh.fleet().has(Detail.CIRCUIT);
    // An update's zone applies only to its own file. Changing the fleet's zone would shift its
    // tariffs.
    return new FleetStore.Change(
        all,
        UploadFacts.of(all.fleet(), log, fleet.zone(), answers)
            .with(
                "",
                losesCircuits
                    ? List.of(Spelling.FIELDS.spell(NO_CIRCUITS_IN_AN_UPDATE))
                    : List.of(),
                // A plain file between two exports must not make the fleet forget how to read
                // those.
                answers.equals(Answers.NONE) ? fleet.answers() : answers));
  }

  /** Gives sessions the circuits that a column of their logs has for their ids. */
  StoredFleet place(UUID id, String column, Map<String, String> circuits) {
    String readAs = ", circuit " + UserText.quote(column);
    return store
        .change(
            id,
            now -> {
              Upload placed =
                  sessionsOf(
                      now,
                      session ->
                          Optional.ofNullable(circuits.get(session.id()))
                              .map(circuit -> session.toBuilder().circuit(circuit).build())
                              .orElse(session));
              live.uploaded(id, placed.fleet(), false);
              return new FleetStore.Change(
                  new Upload(
                      placed.fleet(),
                      placed.skipped(),
                      placed.readings().stream()
                          .map(
                              old ->
                                  new ReadingNote(
                                      old.source(), old.description() + readAs, old.warnings()))
                          .toList()),
                  Objects.requireNonNull(now.facts())
                      .with(readAs, List.of(), now.answers().withCircuitsIn(column, documents)));
            })
        .orElseThrow(() -> Ids.notFound("fleet"));
  }

  /** The logs that a fleet's history, or else its sessions, came from, the oldest first. */
  public List<KeptLog> logsOf(StoredFleet fleet, boolean isHistory) {
    return logs.of(fleet.id(), isHistory);
  }

  public KeptLog findLog(Tenant tenant, String id, String logId) {
    List<KeptLog> own = store.logs(find(tenant, id).id());
    return Ids.find(
        "file", logId, wanted -> own.stream().filter(log -> log.id().equals(wanted)).findFirst());
  }

  public InputStream open(KeptLog log) {
    return logs.open(log);
  }

  /** Replaces the past sessions that a fleet's plans can learn from by a file's. */
  public UploadFacts replaceHistory(
      Tenant tenant, String id, Supplier<LogFile> file, OptionValues options) {
    return replaceHistory(tenant, id, IncomingSessionFile.unnamed(file), options);
  }

  public UploadFacts replaceHistory(
      Tenant tenant, String id, IncomingSessionFile file, OptionValues options) {
    StoredFleet fleet = current(tenant, id);
    ZoneId zone = options.zone().orElse(fleet.zone());

    try (LogFile input = file.content().get()) {
      return memory.with(
          MemoryNeeds.ofUpload(input::open),
          () -> {
            Fleet.Builder read = Fleet.builder();
            LogFile.Outcome log = input.readHistory(options, zone, addingTo(read, tenant));
            requireNoneSkippedIfStrict(log, options);
            Upload past = new Upload(read.build(), log.skipped(), List.of(log.reading()));
            UploadFacts facts = UploadFacts.of(past.fleet(), log, zone, Answers.NONE);
            store.setHistory(fleet.id(), new FleetStore.Change(past, facts));
            logs.removeAll(fleet.id(), true);
            file.fileName()
                .ifPresent(name -> logs.add(fleet.id(), true, name, input, Answers.NONE));
            return facts;
          });
    }
  }

  /** How a fleet's history was read, if it has one. */
  public Optional<UploadFacts> historyOf(StoredFleet fleet) {
    return store.historyFacts(fleet.id());
  }

  Upload pastSessionsOf(StoredFleet fleet, UnaryOperator<Session> change) {
    return store.history(fleet.id(), change).orElseThrow(StoredFleet::noHistory);
  }

  /** How a fleet's history was read. */
  public UploadFacts history(Tenant tenant, String id) {
    return historyOf(current(tenant, id)).orElseThrow(() -> Ids.notFound("history"));
  }

  public void removeHistory(Tenant tenant, String id) {
    UUID fleetId = current(tenant, id).id();
    store.removeHistory(fleetId);
    logs.removeAll(fleetId, true);
  }

  /** Refuses a plan that is to learn from a history which its fleet lacks. */
  public void requireHistory(StoredFleet fleet) {
    if (historyOf(fleet).isEmpty()) {
      throw StoredFleet.noHistory();
    }
  }

  /** Collects a log's sessions, and refuses the log as soon as it has more than the tenant may. */
  private static Consumer<Session> addingTo(Fleet.Builder fleet, Tenant tenant) {
    int[] count = {0};
    return session -> {
      tenant.requireRoom(++count[0]);
      fleet.add(session);
    };
  }

  private static void requireNoneSkippedIfStrict(LogFile.Outcome log, OptionValues options) {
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
  }
}
