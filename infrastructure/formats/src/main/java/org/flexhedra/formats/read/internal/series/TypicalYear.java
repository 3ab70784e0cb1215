package org.flexhedra.formats.read.internal.series;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Staircase;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.series.Timeline.Entry;
import org.flexhedra.formats.read.internal.table.Table;

/** Values with dates but no year, which are laid on the years of whatever horizon asks. */
final class TypicalYear implements Series {
  private static final Duration HOUR = Duration.ofHours(1);

  private final String source;
  // As powers or prices, at the wall clock's times in UTC, in a year that stands in.
  private final List<Entry> entries;
  private final ZoneId zone;
  private final boolean followsTheSun;
  private final boolean hasLeapDay;
  private final Optional<Duration> resolution;

  /** With {@code followsTheSun}, the times keep to standard time when the clocks change. */
  TypicalYear(Table table, List<Entry> entries, ZoneId zone, boolean followsTheSun) {
    this.source = table.source().name();
    this.entries = Timeline.closed(entries);
    this.zone = zone;
    this.followsTheSun = followsTheSun;
    hasLeapDay = this.entries.stream().anyMatch(entry -> isFebruary(wall(entry.start()), 29));
    resolution = Timeline.toSeries(source, this.entries).resolution();
    table.warn(
        "has dates with no year. They were laid on the plan's year, in %s%s."
            .formatted(
                TimeColumn.shown(zone),
                followsTheSun && !zone.getRules().isFixedOffset() ? " without summer time" : ""));
  }

  @Override
  public double[] meanPerStep(Horizon horizon) {
    return around(horizon.start(), horizon.end()).meanPerStep(horizon);
  }

  @Override
  public Staircase staircase(Horizon horizon) {
    return around(horizon.start(), horizon.end()).staircase(horizon);
  }

  @Override
  public boolean changesWithinSteps(Horizon horizon) {
    return around(horizon.start(), horizon.end()).changesWithinSteps(horizon);
  }

  @Override
  public Optional<Duration> resolution() {
    return resolution;
  }

  @Override
  public Optional<Instant> boundaryNear(ZonedDateTime time) {
    return around(time.toInstant(), time.toInstant()).boundaryNear(time);
  }

  private DatedSeries around(Instant start, Instant end) {
    List<Entry> laid = new ArrayList<>();
    int lastYear = LocalDate.ofInstant(end, zone).getYear();
    for (int year = LocalDate.ofInstant(start.minus(HOUR), zone).getYear();
        year <= lastYear;
        year++) {
      for (Entry entry : entries) {
        LocalDateTime from = wall(entry.start());
        if (Year.isLeap(year) || !isFebruary(from, 29)) {
          lay(entry, from.withYear(year), laid);
        }
        if (Year.isLeap(year) && !hasLeapDay && isFebruary(from, 28)) {
          lay(entry, from.withYear(year).plusDays(1), laid);
        }
      }
    }
    return Timeline.toSeries(source, laid);
  }

  // An hour that the clocks skip has no offset, and one that they repeat has two.
  private void lay(Entry entry, LocalDateTime from, List<Entry> laid) {
    Duration length = Duration.between(entry.start(), entry.knownEnd());
    List<ZoneOffset> offsets =
        followsTheSun
            ? List.of(zone.getRules().getStandardOffset(from.toInstant(ZoneOffset.UTC)))
            : zone.getRules().getValidOffsets(from);
    if (!followsTheSun && length.compareTo(HOUR) > 0) {
      laid.add(entry.at(from.atZone(zone).toInstant(), from.plus(length).atZone(zone).toInstant()));
      return;
    }
    offsets.forEach(
        offset -> laid.add(entry.at(from.toInstant(offset), from.toInstant(offset).plus(length))));
  }

  private static LocalDateTime wall(Instant time) {
    return LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }

  private static boolean isFebruary(LocalDateTime time, int day) {
    return time.getMonthValue() == 2 && time.getDayOfMonth() == day;
  }
}
