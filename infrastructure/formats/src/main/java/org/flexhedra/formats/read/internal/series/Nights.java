package org.flexhedra.formats.read.internal.series;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.series.Timeline.Entry;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * An inverter sleeps in the dark, and then reports no value or no row. Such a gap is no sun, where
 * one in daylight is an outage, and stays a gap.
 */
final class Nights {
  private static final long HOUR = 3600;
  private static final long DAY = Stamp.DAY_SECONDS;
  // Distances from noon.
  private static final long MIDDAY = 2 * HOUR;
  private static final long EVENING = 4 * HOUR;
  private static final long TWILIGHT = 5 * HOUR;
  private static final long DARK = 7 * HOUR;
  private static final long SHORTEST_NIGHT = 6 * HOUR;

  private final double peak;
  private final long noon;

  private Nights(Table table, List<Entry> known) {
    peak = known.stream().mapToDouble(Entry::value).max().orElse(0);
    noon = noon(table, known);
  }

  /** The entries of a generation, and one of 0 for each gap in which the inverter slept. */
  static List<Entry> filled(Table table, List<Entry> entries) {
    List<Entry> all = Timeline.closed(entries);
    List<Entry> known = all.stream().filter(entry -> !Double.isNaN(entry.value())).toList();
    if (known.isEmpty()) {
      return entries;
    }
    Nights nights = new Nights(table, known);
    if (known.stream().anyMatch(nights::runsAtMidnight)) {
      return entries;
    }
    List<Entry> asleep = new ArrayList<>();
    Instant covered = all.get(0).start();
    Entry before = null;
    for (Entry entry : known) {
      nights.addIfAsleep(asleep, covered, entry.start(), before, entry);
      covered = covered.isAfter(entry.knownEnd()) ? covered : entry.knownEnd();
      before = entry;
    }
    nights.addIfAsleep(asleep, covered, all.get(all.size() - 1).knownEnd(), before, null);
    if (asleep.isEmpty()) {
      return entries;
    }
    table.warn(
        "has no values at night, first around line %d. They were read as 0, since an inverter sleeps in the dark."
            .formatted(asleep.get(0).line()));
    asleep.addAll(all);
    return asleep;
  }

  private void addIfAsleep(
      List<Entry> asleep,
      Instant start,
      Instant end,
      @Nullable Entry before,
      @Nullable Entry after) {
    long from = sinceNoon(start);
    long to = from + end.getEpochSecond() - start.getEpochSecond();
    if (to > from
        && from >= MIDDAY
        && to <= DAY - MIDDAY
        && isDim(before, from, to)
        && isDim(after, DAY - to, DAY - from)) {
      asleep.add(
          new Entry(
              start, end, 0, before != null ? before.line() : after != null ? after.line() : 0));
    }
  }

  /** Whether the value at a gap's edge fits a dusk. For a dawn, the times run back from noon. */
  private boolean isDim(@Nullable Entry edge, long from, long to) {
    if (edge == null || edge.value() <= 0) {
      return true;
    }
    boolean reachesTheDark = to > DARK && from < DAY - DARK;
    // Before the evening, a cloud and then an outage would look the same as a winter's dusk.
    double dim = from >= EVENING ? peak / 2 : peak / 20;
    return reachesTheDark
        && (edge.value() <= dim || (from >= TWILIGHT && to - from >= SHORTEST_NIGHT));
  }

  // Wind, water and engines do, and their gaps say nothing.
  private boolean runsAtMidnight(Entry entry) {
    return entry.value() > 0
        && entry.value() > peak / 10
        && Math.abs(sinceNoon(entry.start()) - DAY / 2) <= HOUR;
  }

  private long sinceNoon(Instant time) {
    return Math.floorMod(time.getEpochSecond() - noon, DAY);
  }

  /** An instant of noon. A whole day of values shows it, in whatever zone the site is. */
  private static long noon(Table table, List<Entry> known) {
    Instant first = known.get(0).start();
    double sine = 0;
    double cosine = 0;
    double sum = 0;
    for (Entry entry : known) {
      long middle = (entry.start().getEpochSecond() + entry.knownEnd().getEpochSecond()) / 2;
      double angle = 2 * Math.PI * Math.floorMod(middle, DAY) / DAY;
      double weight = Math.max(0, entry.value());
      sine += weight * Math.sin(angle);
      cosine += weight * Math.cos(angle);
      sum += weight;
    }
    boolean showsNoon =
        Math.hypot(sine, cosine) > sum / 2
            && known.get(known.size() - 1).start().isAfter(first.plusSeconds(DAY));
    return showsNoon
        ? Math.round(Math.atan2(sine, cosine) / (2 * Math.PI) * DAY)
        : DAY / 2 - table.hints().zone().getRules().getOffset(first).getTotalSeconds();
  }
}
