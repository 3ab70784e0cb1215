package org.flexhedra.domain.time;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * Values by local time of day and day of the week, in the horizon's zone. They follow the wall
 * clock: a repeated hour has its value twice.
 *
 * <p>A band that crosses midnight belongs to the day on which it starts, so Friday's night rate
 * runs into Saturday. If the bands cover the week only when each stays within its own calendar
 * days, they are read that way instead.
 */
public final class TimeOfUseTariff implements Series {
  private static final long DAY = 86_400;
  private static final long WEEK = 7 * DAY;
  // The epoch fell on a Thursday.
  private static final long FIRST_MONDAY = 4 * DAY;

  private final String source;
  private final List<Band> bands;

  private record Band(
      long from,
      long to,
      Set<DayOfWeek> days,
      @Nullable Predicate<LocalDate> dates,
      double value,
      int line) {}

  /** Seconds from Monday's midnight, on the wall clock. */
  private record Stretch(long from, long to, double value, int line) {}

  private TimeOfUseTariff(String source, List<Band> bands) {
    this.source = source;
    this.bands = bands;
  }

  /** Starts an empty tariff. Messages call it {@code sourceName}, which is usually a file's. */
  public static Builder builder(String sourceName) {
    return new Builder(sourceName);
  }

  @Override
  public double[] meanPerStep(Horizon horizon) {
    return dated(horizon).meanPerStep(horizon);
  }

  @Internal
  @Override
  public Optional<Instant> boundaryNear(ZonedDateTime time) {
    return Optional.of(time.toLocalDate().atStartOfDay(time.getZone()).toInstant());
  }

  @Internal
  @Override
  public boolean changesWithinSteps(Horizon horizon) {
    return dated(horizon).changesWithinSteps(horizon);
  }

  @Internal
  @Override
  public Staircase staircase(Horizon horizon) {
    return dated(horizon).staircase(horizon);
  }

  private DatedSeries dated(Horizon horizon) {
    DatedSeries.Builder dated = DatedSeries.builder(source);
    ZoneId zone = horizon.zone();
    Map<List<Band>, List<Stretch>> weeks = new HashMap<>();
    // With a margin, a hole at the horizon's edge is named as the gap that it is.
    LocalDate last = LocalDate.ofInstant(horizon.end(), zone).plusWeeks(2);
    for (LocalDate date = LocalDate.ofInstant(horizon.start(), zone).minusWeeks(2);
        date.isBefore(last);
        date = date.plusDays(1)) {
      Instant from = date.atStartOfDay(zone).toInstant();
      Instant end = date.plusDays(1).atStartOfDay(zone).toInstant();
      List<Band> holding = bandsOn(date);
      if (holding.isEmpty() && from.isBefore(horizon.end()) && end.isAfter(horizon.start())) {
        throw new InvalidInputException(
            ("%s has no value on %s: none of its rows holds on that date. Add rows for it, or plan"
                    + " other days with "
                    + Option.START
                    + " and "
                    + Option.END
                    + ".")
                .formatted(source, date));
      }
      while (from.isBefore(end)) {
        ZoneOffsetTransition change = zone.getRules().nextTransition(from);
        Instant to = change == null || change.getInstant().isAfter(end) ? end : change.getInstant();
        lay(
            dated,
            weeks.computeIfAbsent(holding, TimeOfUseTariff::week),
            from.getEpochSecond(),
            to.getEpochSecond(),
            zone.getRules().getOffset(from).getTotalSeconds());
        from = to;
      }
    }
    return dated.build();
  }

  private List<Band> bandsOn(LocalDate date) {
    return bands.stream().filter(band -> band.dates == null || band.dates.test(date)).toList();
  }

  /** The longest step of at most an hour that has every change on a boundary. */
  @Override
  public Optional<Duration> resolution() {
    long divisor = 3600;
    for (Band band : bands) {
      divisor = Spacing.commonDivisor(Spacing.commonDivisor(divisor, band.from), band.to);
    }
    return Optional.of(Duration.ofSeconds(Spacing.usableStep(divisor)));
  }

  private static void lay(
      DatedSeries.Builder dated, List<Stretch> week, long from, long to, int offsetSeconds) {
    long firstMonday = from - Math.floorMod(from + offsetSeconds - FIRST_MONDAY, WEEK);
    for (long monday = firstMonday; monday < to; monday += WEEK) {
      for (Stretch stretch : week) {
        long start = Math.max(from, monday + stretch.from);
        long end = Math.min(to, monday + stretch.to);
        if (start < end) {
          dated.add(
              Instant.ofEpochSecond(start),
              Instant.ofEpochSecond(end),
              stretch.value,
              stretch.line);
        }
      }
    }
  }

  /** Collects bands. One whose end is not after its start crosses midnight. */
  public static final class Builder {
    private final String source;
    private final List<Band> bands = new ArrayList<>();

    private Builder(String source) {
      this.source = source;
    }

    /** Adds a band for every day. */
    public Builder add(LocalTime from, LocalTime to, double value) {
      return add(from, to, EnumSet.allOf(DayOfWeek.class), value);
    }

    /** Adds a band for some days. */
    public Builder add(LocalTime from, LocalTime to, Set<DayOfWeek> days, double value) {
      return add(from, to, days, value, 0);
    }

    /** Adds a band for some days, from a file's line. */
    public Builder add(LocalTime from, LocalTime to, Set<DayOfWeek> days, double value, int line) {
      return add(from, to, days, null, value, line);
    }

    /** Adds a band that holds only on some dates of the calendar, or with null on all. */
    @Internal
    public Builder add(
        LocalTime from,
        LocalTime to,
        Set<DayOfWeek> days,
        @Nullable Predicate<LocalDate> dates,
        double value,
        int line) {
      if (!Double.isFinite(value) || days.isEmpty()) {
        throw new InvalidInputException(
            "%s: the band from %s to %s needs a finite value and at least one day."
                .formatted(line > 0 ? source + ", line " + line : source, from, to));
      }
      bands.add(
          new Band(from.toSecondOfDay(), to.toSecondOfDay(), Set.copyOf(days), dates, value, line));
      return this;
    }

    /**
     * The tariff.
     *
     * @throws InvalidInputException if it has no band
     */
    public TimeOfUseTariff build() {
      if (bands.isEmpty()) {
        throw new InvalidInputException(source + " has no values. Add some.");
      }
      return new TimeOfUseTariff(source, List.copyOf(bands));
    }
  }

  private static List<Stretch> week(List<Band> bands) {
    List<Stretch> byStartDay = week(bands, 1);
    List<Stretch> byCalendarDay = week(bands, 0);
    return !isWhole(byStartDay) && isWhole(byCalendarDay) ? byCalendarDay : byStartDay;
  }

  private static List<Stretch> week(List<Band> bands, int daysToMorning) {
    List<Stretch> week = new ArrayList<>();
    for (Band band : bands) {
      for (DayOfWeek day : band.days) {
        long midnight = (day.getValue() - 1) * DAY;
        long to = band.to > band.from ? band.to : DAY;
        week.add(new Stretch(midnight + band.from, midnight + to, band.value, band.line));
        if (band.to <= band.from && band.to > 0) {
          long morning = (midnight + daysToMorning * DAY) % WEEK;
          week.add(new Stretch(morning, morning + band.to, band.value, band.line));
        }
      }
    }
    week.sort(Comparator.comparingLong(Stretch::from));
    return week;
  }

  private static boolean isWhole(List<Stretch> week) {
    long covered = 0;
    double value = 0;
    for (Stretch stretch : week) {
      if (stretch.from > covered || (stretch.from < covered && stretch.value != value)) {
        return false;
      }
      covered = Math.max(covered, stretch.to);
      value = stretch.value;
    }
    return covered == WEEK;
  }
}
