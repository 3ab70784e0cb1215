package org.flexhedra.formats.read.internal.sessions;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.DuplicateIdException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;

/** A log of sessions whose columns are settled, ready to be read once. */
public final class Log {

  private final Table table;
  private final RowReader reader;
  private final List<IdColumn> candidates;
  private final Request request;
  private final LoggedYears years = new LoggedYears();
  private IdColumn ids;
  private List<Problem> skipped = List.of();
  private int rowsRead;
  private double progress;
  private Instant firstArrival = Instant.MAX;
  private Instant lastDeparture = Instant.MIN;

  /** Opens a log and finds its columns. */
  public Log(Source source, Request request) {
    this.request = request;
    table = Tables.openLog(source, request.hints(), List.copyOf(request.choices().values()));
    Picker picker = new Picker(table, request.choices()).without(request.choicesThatMayMiss());
    reader = new RowReader(table, picker, request);
    candidates = IdColumn.candidates(table, picker);
    ids = candidates.get(0);
  }

  /** Reads the sessions into memory. */
  public Fleet toFleet() {
    Fleet fleet =
        withDistinctIds(
            tried -> {
              Fleet.Builder builder = Fleet.builder();
              while (!list(builder::add, 0)) {
                builder = Fleet.builder();
              }
              return builder.build();
            });
    report(1);
    return fleet;
  }

  /** Checks the whole log in one pass, and only then hands on its sessions in another. */
  public void forEach(Function<Interval, Consumer<Session>> sinkForSpan) {
    check();
    list(sinkForSpan.apply(new Interval(firstArrival, lastDeparture)), 0.5);
    report(1);
  }

  /** Refuses the log if reading it would, and keeps no session. */
  public void check() {
    ids = withDistinctIds(this::checked);
  }

  /** The rows that cannot be sessions. */
  public List<Problem> skipped() {
    return skipped;
  }

  /** The number of sessions and skipped rows. */
  public int rowsRead() {
    return rowsRead;
  }

  /** Whether the ids are the log's own, and not its line numbers. */
  public boolean hasIds() {
    return ids.column() != Picker.NONE;
  }

  /** How the log was read, in one line. */
  public String description() {
    return table.description() + "; " + ids.describe(table) + ", " + reader.describe();
  }

  /** What the user should check. */
  public List<String> warnings() {
    return table.warnings();
  }

  private boolean list(Consumer<Session> sink, double progressBefore) {
    Pass pass = new Pass(table, reader, ids, years, InputLimits.SKIPPED_ROWS);
    boolean stands = pass.run(sink, read -> report(progressBefore + (1 - progressBefore) * read));
    skipped = pass.skipped();
    rowsRead = pass.rowsRead();
    return stands;
  }

  private <T> T withDistinctIds(Function<IdColumn, T> read) {
    for (IdColumn candidate : candidates) {
      ids = candidate;
      try {
        return read.apply(candidate);
      } catch (DuplicateIdException e) {
        if (candidate.isCertain()) {
          throw new InvalidInputException(
              "%s: the id %s is used twice, on lines %d and %d. Give each session its own id, or name another column with %s."
                  .formatted(
                      table.source().name(),
                      UserText.quote(e.id()),
                      e.firstLine(),
                      e.secondLine(),
                      Field.ID.flag("NAME")),
              e);
        }
      }
    }
    throw new IllegalStateException("The last candidate is always certain.");
  }

  private IdColumn checked(IdColumn tried) {
    IdHashes hashes = new IdHashes();
    firstArrival = Instant.MAX;
    lastDeparture = Instant.MIN;
    boolean stands =
        new Pass(table, reader, tried, years, 1)
            .run(
                session -> {
                  hashes.add(session.id());
                  firstArrival =
                      session.arrival().isBefore(firstArrival) ? session.arrival() : firstArrival;
                  lastDeparture =
                      session.departure().isAfter(lastDeparture)
                          ? session.departure()
                          : lastDeparture;
                },
                read -> report(read / 2));
    if (!stands) {
      return checked(tried);
    }
    hashes.forEachSuspects(suspects -> refuseRepeats(tried, suspects));
    return tried;
  }

  private void refuseRepeats(IdColumn tried, Set<Long> suspects) {
    Map<String, Integer> lines = new HashMap<>();
    Consumer<Session> check =
        session -> {
          if (suspects.contains(IdHashes.hash(session.id()))) {
            Integer earlier = lines.putIfAbsent(session.id(), session.line());
            if (earlier != null) {
              throw new DuplicateIdException(session.id(), earlier, session.line());
            }
          }
        };
    new Pass(table, reader, tried, years, 1).run(check, Source.UNWATCHED);
  }

  // A pass may be made again, but the bar must not run backwards.
  private void report(double fraction) {
    if (fraction > progress) {
      progress = fraction;
      request.progress().accept(fraction);
    }
  }
}
