package org.flexhedra.formats.read.internal.series;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.source.Limits;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows with wall-clock times on the line of instants, reading a repeated hour by its order.
 */
final class Timeline {
  private static final double HOUR_SECONDS = 3600;

  private final Table table;
  private final boolean endsBorrowDates;
  private final List<Entry> entries = new ArrayList<>();
  private final Set<Long> seenInRepeatedHour = new HashSet<>();
  private @Nullable Moment lastRepeated;
  private boolean inSecondPass;
  private long lastLengthSeconds;

  private record Entry(Moment start, @Nullable Moment end, double value, int line) {}

  Timeline(Table table, boolean endsBorrowDates) {
    this.table = table;
    this.endsBorrowDates = endsBorrowDates;
  }

  /** Adds a row. A missing value is NaN. */
  void add(Moment start, @Nullable Moment end, double value, int line) {
    if (entries.size() == Limits.SERIES_ROWS) {
      throw table.source().refusal("has more than 2,000,000 rows. Keep those that the plan needs.");
    }
    if (!start.isSkipped()) {
      entries.add(new Entry(start, end, value, line));
    } else if (!Double.isNaN(value)) {
      throw table
          .source()
          .refusal(
              line,
              start.whySkipped()
                  + ". If the file is in another zone, set --zone, or add the zone to the column's"
                  + " name, as in \"time (UTC)\".");
    }
  }

  void add(Interval time, double value, int line) {
    add(utc(time.start()), utc(time.end()), value, line);
  }

  /** The series. With {@code isEnergy}, each value is divided by its row's hours. */
  DatedSeries toSeries(boolean isEnergy) {
    if (isNewestFirst()) {
      Collections.reverse(entries);
    }
    long[] starts =
        entries.stream().mapToLong(entry -> startOf(entry.start).getEpochSecond()).toArray();
    long[] sorted = isEnergy ? Arrays.stream(starts).sorted().distinct().toArray() : starts;
    DatedSeries.Builder series = DatedSeries.builder(table.source().name());
    for (int index = 0; index < starts.length; index++) {
      Entry entry = entries.get(index);
      Instant start = Instant.ofEpochSecond(starts[index]);
      Instant end = entry.end == null ? null : endOf(entry, entry.end, start);
      if (end == null && isEnergy) {
        end = start.plusSeconds(distanceToNeighbour(sorted, starts[index]));
      }
      if (end == null) {
        addOpen(series, start, entry);
      } else if (Double.isNaN(entry.value)) {
        series.addMissing(start, end, entry.line);
      } else {
        double perHour = isEnergy ? HOUR_SECONDS / Duration.between(start, end).toSeconds() : 1;
        series.add(start, end, entry.value * perHour, entry.line);
      }
    }
    return series.build();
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
    for (int index = 1; index < entries.size(); index++) {
      balance +=
          Long.compare(
              entries.get(index).start.localSecond(), entries.get(index - 1).start.localSecond());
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

  private Instant endOf(Entry entry, Moment written, Instant start) {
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
    lastLengthSeconds = wholeLength(end.getEpochSecond() - start.getEpochSecond());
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
