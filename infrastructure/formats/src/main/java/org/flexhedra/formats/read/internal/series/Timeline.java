package org.flexhedra.formats.read.internal.series;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Spacing;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows with wall-clock times on the line of instants, reading a repeated hour by its order.
 */
final class Timeline {
  private static final double HOUR_SECONDS = 3600;
  private static final long GRID_SECONDS = 300;
  private static final long DRIFT_SECONDS = 10;

  private final Table table;
  private final boolean endsBorrowDates;
  private final boolean marksEnds;
  private final List<Written> rows = new ArrayList<>();
  private final Set<Long> seenInRepeatedHour = new HashSet<>();
  private @Nullable Moment lastRepeated;
  private boolean inSecondPass;
  private long lastLengthSeconds;

  private record Written(Moment start, @Nullable Moment end, double value, int line) {}

  /**
   * A row on the line of instants. With no end, it holds until the next. A missing value is NaN.
   */
  record Entry(Instant start, @Nullable Instant end, double value, int line) {
    Instant knownEnd() {
      return Objects.requireNonNull(end);
    }

    Entry at(Instant newStart, Instant newEnd) {
      return new Entry(newStart, newEnd, value, line);
    }
  }

  /** With {@code marksEnds}, the one time that each row is added with is its end. */
  Timeline(Table table, boolean endsBorrowDates, boolean marksEnds) {
    this.marksEnds = marksEnds;
    this.table = table;
    this.endsBorrowDates = endsBorrowDates;
  }

  /** Adds a row. A missing value is NaN. */
  void add(Moment start, @Nullable Moment end, double value, int line) {
    if (rows.size() == InputLimits.SERIES_ROWS) {
      throw table.source().refusal("has more than 2,000,000 rows. Keep those that the plan needs.");
    }
    if (!start.isSkipped() || (marksEnds && start.isJump())) {
      rows.add(new Written(start, end, value, line));
    } else if (!Double.isNaN(value)) {
      throw table
          .source()
          .refusal(
              line,
              start.whySkipped()
                  + ". If the file is in another zone, set "
                  + Option.ZONE
                  + ", or add the zone to the column's"
                  + " name, as in \"time (UTC)\".");
    }
  }

  void add(Interval time, double value, int line) {
    add(utc(time.start()), utc(time.end()), value, line);
  }

  /** The rows in the order of the file, or its reverse. With {@code needsEnds}, each has an end. */
  List<Entry> entries(boolean needsEnds) {
    if (isNewestFirst()) {
      Collections.reverse(rows);
    }
    long[] times = new long[rows.size()];
    for (int index = 0; index < times.length; index++) {
      times[index] =
          (marksEnds ? markedEnd(index) : startOf(rows.get(index).start)).getEpochSecond();
    }
    long[] sorted = Arrays.stream(times).sorted().distinct().toArray();
    long[] held = marksEnds && times.length > 0 ? Spacing.heldSeconds(sorted) : new long[0];
    List<Entry> entries = new ArrayList<>(times.length);
    for (int index = 0; index < times.length; index++) {
      Written row = rows.get(index);
      Instant time = Instant.ofEpochSecond(times[index]);
      if (marksEnds) {
        long seconds =
            needsEnds
                ? distanceToNeighbour(sorted, times[index])
                : held[Arrays.binarySearch(sorted, times[index])];
        entries.add(new Entry(time.minusSeconds(seconds), time, row.value, row.line));
      } else {
        Instant end =
            row.end != null
                ? endOf(row, row.end, time, sorted)
                : needsEnds ? time.plusSeconds(distanceToNeighbour(sorted, times[index])) : null;
        entries.add(new Entry(time, end, row.value, row.line));
      }
    }
    return entries;
  }

  /**
   * Moves times onto the grid that they all narrowly miss. Some publishers start a row a second or
   * a minute after the last has ended, and a logger's clock drifts.
   */
  void roundTimes() {
    LongUnaryOperator round = rounding();
    long[] starts = rows.stream().mapToLong(row -> row.start.localSecond()).toArray();
    long[] rounded = Arrays.stream(starts).map(round).toArray();
    if (Arrays.equals(starts, rounded)
        || Arrays.stream(rounded).distinct().count() < Arrays.stream(starts).distinct().count()) {
      return;
    }
    table.assume("with its times rounded to whole intervals");
    UnaryOperator<Moment> move =
        time -> Moment.of(round.applyAsLong(time.localSecond()), 0, time.zone());
    rows.replaceAll(
        row ->
            new Written(
                move.apply(row.start),
                row.end == null ? null : move.apply(row.end),
                row.value,
                row.line));
  }

  private LongUnaryOperator rounding() {
    if (table.publisher().has(Habit.SAMPLES_HOURS)) {
      return second -> second - Math.floorMod(second, 3600);
    }
    LongUnaryOperator nearest =
        second -> Math.floorDiv(second + GRID_SECONDS / 2, GRID_SECONDS) * GRID_SECONDS;
    ToLongFunction<Moment> miss =
        time -> time.localSecond() - nearest.applyAsLong(time.localSecond());
    boolean drifts =
        rows.stream()
            .flatMap(row -> row.end == null ? Stream.of(row.start) : Stream.of(row.start, row.end))
            .allMatch(time -> Math.abs(miss.applyAsLong(time)) <= DRIFT_SECONDS);
    boolean startsAMinuteLate =
        rows.stream()
            .allMatch(
                row ->
                    row.end != null
                        && miss.applyAsLong(row.start) == 60
                        && miss.applyAsLong(row.end) == 0);
    return drifts || startsAMinuteLate ? nearest : LongUnaryOperator.identity();
  }

  /** The entries in the order of time, each with the end that a series would give it. */
  static List<Entry> closed(List<Entry> entries) {
    long[] starts =
        entries.stream()
            .mapToLong(entry -> entry.start.getEpochSecond())
            .sorted()
            .distinct()
            .toArray();
    long[] holds = starts.length == 0 ? starts : Spacing.holdSeconds(starts);
    return entries.stream()
        .map(
            entry ->
                entry.end != null
                    ? entry
                    : entry.at(
                        entry.start,
                        entry.start.plusSeconds(
                            holds[Arrays.binarySearch(starts, entry.start.getEpochSecond())])))
        .sorted(Comparator.comparing(Entry::start))
        .toList();
  }

  /** Divides each energy by the hours up to its end. */
  static List<Entry> asPowers(List<Entry> energies) {
    return energies.stream()
        .map(
            entry ->
                new Entry(
                    entry.start,
                    entry.end,
                    entry.value
                        * (HOUR_SECONDS
                            / Duration.between(entry.start, entry.knownEnd()).toSeconds()),
                    entry.line))
        .toList();
  }

  /** The series of some entries, which messages call {@code sourceName}. */
  static DatedSeries toSeries(String sourceName, List<Entry> entries) {
    DatedSeries.Builder series = DatedSeries.builder(sourceName);
    for (Entry entry : entries) {
      Instant end = entry.end;
      if (end == null) {
        addOpen(series, entry.start, entry);
      } else if (Double.isNaN(entry.value)) {
        series.addMissing(entry.start, end, entry.line);
      } else {
        series.add(entry.start, end, entry.value, entry.line);
      }
    }
    return series.build();
  }

  /**
   * An end is read by the last second before it, so that 02:00 closes the hour that is repeated.
   */
  private Instant markedEnd(int index) {
    Moment end = rows.get(index).start;
    long sinceLast = index == 0 ? 0 : end.localSecond() - rows.get(index - 1).start.localSecond();
    if (end.localSecond() % Stamp.DAY_SECONDS == 0
        && sinceLast <= HOUR_SECONDS - Stamp.DAY_SECONDS
        && sinceLast > -Stamp.DAY_SECONDS) {
      // Some meters write a day's last end as 00:00, under that day's date.
      end = end.plusDays(1);
    }
    // Others write 23:59 or 10:14:59.
    long second = wholeLength(end.localSecond());
    Moment before = Moment.of(second - 1, 0, end.zone());
    ZoneOffsetTransition change = before.change();
    if (change != null && change.isGap()) {
      return change.getInstant();
    }
    change = end.change();
    if (change != null
        && end.isRepeated()
        && !before.isRepeated()
        && !seenInRepeatedHour.add(before.localSecond())) {
      lastRepeated = end;
      inSecondPass = true;
      return change.getInstant();
    }
    return startOf(before).plusSeconds(1);
  }

  private static void addOpen(DatedSeries.Builder series, Instant start, Entry entry) {
    if (Double.isNaN(entry.value)) {
      series.addMissing(start, entry.line);
    } else {
      series.add(start, entry.value, entry.line);
    }
  }

  private boolean isNewestFirst() {
    int balance = 0;
    for (int index = 1; index < rows.size(); index++) {
      balance +=
          Long.compare(
              rows.get(index).start.localSecond(), rows.get(index - 1).start.localSecond());
    }
    return balance < 0;
  }

  private Instant startOf(Moment start) {
    if (!start.isRepeated()) {
      return start.first();
    }
    inSecondPass =
        lastRepeated != null
            && Objects.equals(lastRepeated.change(), start.change())
            && (inSecondPass || start.localSecond() < lastRepeated.localSecond());
    lastRepeated = start;
    boolean isNew = seenInRepeatedHour.add(start.localSecond());
    return isNew && !inSecondPass ? start.first() : start.second();
  }

  private Instant endOf(Written entry, Moment written, Instant start, long[] starts) {
    Instant end = after(entry.start, start, written);
    if (!end.isAfter(start) && endsBorrowDates) {
      end = after(entry.start, start, written.plusDays(1));
    }
    if (end.getEpochSecond() <= start.getEpochSecond()) {
      // SMARD dates the end of the last interval before summer time a day early.
      long days =
          Math.floorDiv(entry.start.localSecond() - written.localSecond(), Stamp.DAY_SECONDS) + 1;
      Instant mended = after(entry.start, start, written.plusDays(days));
      if (lastLengthSeconds == 0 || !mended.equals(start.plusSeconds(lastLengthSeconds))) {
        throw table
            .source()
            .refusal(
                entry.line,
                "the end %s is not after the start %s. Mend or remove the row."
                    .formatted(
                        Times.format(end, written.zone()),
                        Times.format(start, entry.start.zone())));
      }
      end = mended;
    }
    long seconds = end.getEpochSecond() - start.getEpochSecond();
    // An end at which another row starts is exact.
    boolean isExact = Arrays.binarySearch(starts, end.getEpochSecond()) >= 0;
    lastLengthSeconds = isExact ? seconds : wholeLength(seconds);
    return start.plusSeconds(lastLengthSeconds);
  }

  /** The first instant after the start that the end's wall-clock time can mean. */
  private static Instant after(Moment from, Instant start, Moment end) {
    ZoneOffsetTransition change = from.change();
    // The first "02:00 - 03:00" of the night ends as the clocks are put back.
    if (change != null
        && start.isBefore(change.getInstant())
        && end.localSecond() == change.getDateTimeBefore().toEpochSecond(ZoneOffset.UTC)) {
      return change.getInstant();
    }
    return end.after(start);
  }

  /** Some files end a row on its last second or minute: 00:14:59, or 00:59. */
  private static long wholeLength(long seconds) {
    if ((seconds + 1) % 60 == 0) {
      return seconds + 1;
    }
    return (seconds + 60) % 900 == 0 ? seconds + 60 : seconds;
  }

  private long distanceToNeighbour(long[] sorted, long start) {
    if (sorted.length == 1) {
      throw table
          .source()
          .refusal(
              "has one energy, and no end for it. Add a column of ends, or give a power in kW.");
    }
    int index = Arrays.binarySearch(sorted, start);
    long before = index == 0 ? Long.MAX_VALUE : start - sorted[index - 1];
    return index == sorted.length - 1 ? before : Math.min(before, sorted[index + 1] - start);
  }

  private static Moment utc(Instant time) {
    return Moment.of(time.getEpochSecond(), 0, ZoneOffset.UTC);
  }
}
