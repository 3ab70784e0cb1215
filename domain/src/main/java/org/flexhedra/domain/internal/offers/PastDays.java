package org.flexhedra.domain.internal.offers;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a log into days like the one that is offered. It sees only the stays that had ended when the
 * offered day starts, so nothing from that day or later can reach an offer.
 *
 * <p>A day runs between the same times of the wall clock as the offered day, and has the date on
 * which it starts. A stay that reaches beyond a day gives that day a share of its energy, by time.
 * So no kWh counts on two days.
 */
public final class PastDays {
  private static final int DAY_SECONDS = 86_400;
  // From this many days in a row with no arrival, the log has a gap and does not tell of quiet
  // days.
  private static final int SHORTEST_GAP_DAYS = 7;
  // The log's first and last day are left out if they lack more than this share of a day's stays.
  private static final double MOST_LACKING_SHARE = 0.05;

  // A whole day lacks this many of its first cars by chance less than once in a hundred times.
  private static final double FEWEST_LACKING_CARS = 5;

  private final Fleet log;
  private final Horizon offered;
  private final ZoneId zone;
  private final LocalDate offeredDate;
  private final long callSeconds;
  // The log's index of each stay that had ended.
  private final int[] ended;
  private final List<LocalDate> known = new ArrayList<>();
  private final List<LocalDate> inGaps = new ArrayList<>();
  private final @Nullable LocalDate unfinished;
  private final @Nullable LocalDate partlyLogged;

  /**
   * @param callSeconds how long a call of the reserve may last, or 0 if none is offered
   */
  public PastDays(Fleet log, Horizon offered, long callSeconds) {
    this.log = log;
    this.offered = offered;
    this.callSeconds = callSeconds;
    zone = offered.zone();
    offeredDate = LocalDate.ofInstant(offered.start(), zone);
    long start = offered.startSecondOf(0);
    ended =
        IntStream.range(0, log.size())
            .filter(
                stay ->
                    log.departureSecond(stay) <= start
                        && log.detail(stay, Detail.STATIONARY_BATTERY) == null)
            .toArray();

    long first = Arrays.stream(ended).mapToLong(log::arrivalSecond).min().orElse(start);
    int days = (int) ((start - first) / DAY_SECONDS) + 2;
    long[] starts =
        IntStream.rangeClosed(0, days)
            .mapToLong(day -> onDate(offered.start(), offeredDate.minusDays(days - day)))
            .toArray();
    BitSet hasArrivals = new BitSet();
    int firstDay = placeOf(first, starts);
    int outlasting = 0;
    int earlierThanTheFirst = 0;
    for (int stay : ended) {
      int day = placeOf(log.arrivalSecond(stay), starts);
      hasArrivals.set(day);
      outlasting += log.departureSecond(stay) > starts[day + 1] ? 1 : 0;
      earlierThanTheFirst +=
          log.arrivalSecond(stay) - starts[day] < first - starts[firstDay] ? 1 : 0;
    }
    int last = hasArrivals.length() - 1;
    boolean isUnfinished = outlasting > MOST_LACKING_SHARE * ended.length;
    unfinished = isUnfinished ? offeredDate.minusDays(days - last) : null;
    // The first day lacks the cars that were plugged in already, and any that came before the log
    // began.
    boolean isPartlyLogged =
        firstDay < last
            && (isUnfinished
                || earlierThanTheFirst
                    > Math.max(
                        MOST_LACKING_SHARE * ended.length,
                        FEWEST_LACKING_CARS * hasArrivals.cardinality()));
    partlyLogged = isPartlyLogged ? offeredDate.minusDays(days - firstDay) : null;
    for (int day = isUnfinished ? last - 1 : last;
        day >= (isPartlyLogged ? firstDay + 1 : firstDay);
        day--) {
      int emptyDays = hasArrivals.nextSetBit(day) - hasArrivals.previousSetBit(day) - 1;
      (emptyDays < SHORTEST_GAP_DAYS ? known : inGaps).add(offeredDate.minusDays(days - day));
    }
  }

  /** The place of the last of some rising times that is not after a time, or -1. */
  private static int placeOf(long second, long[] rising) {
    int found = Arrays.binarySearch(rising, second);
    return found >= 0 ? found : -found - 2;
  }

  /** A time of the offered day, moved by the wall clock to the day of another date. */
  private long onDate(Instant time, LocalDate date) {
    return time.atZone(zone).minusDays(ChronoUnit.DAYS.between(date, offeredDate)).toEpochSecond();
  }

  public LocalDate offeredDate() {
    return offeredDate;
  }

  /**
   * The dates that the log tells of and that fall on some days of the week, the latest first. A day
   * with no cars is one of them.
   */
  public List<LocalDate> on(Set<DayOfWeek> days) {
    return known.stream().filter(date -> days.contains(date.getDayOfWeek())).toList();
  }

  /** The dates that are left out because no car came for a week or more, the latest first. */
  public List<LocalDate> inGaps() {
    return inGaps;
  }

  /**
   * The log's last day, if that is left out because many of its cars would still be plugged in when
   * the log ends.
   */
  public Optional<LocalDate> unfinished() {
    return Optional.ofNullable(unfinished);
  }

  /**
   * The log's first day, if that is left out because many of its cars came before the log began.
   */
  public Optional<LocalDate> partlyLogged() {
    return Optional.ofNullable(partlyLogged);
  }

  /** The whole steps of a past day, of which there are more or fewer if its clocks change. */
  public Horizon horizonOf(LocalDate date) {
    long start = onDate(offered.start(), date);
    long steps = Math.max(1, (onDate(offered.end(), date) - start) / offered.stepSeconds());
    return Horizon.builder()
        .start(Instant.ofEpochSecond(start))
        .end(Instant.ofEpochSecond(start + steps * offered.stepSeconds()))
        .step(offered.step())
        .zone(zone)
        .build();
  }

  /**
   * For each of some dates, which are the latest first, the log's index of the stays that reach
   * into its day.
   */
  public List<int[]> staysOn(List<LocalDate> dates) {
    long[] starts =
        dates.stream().mapToLong(date -> onDate(offered.start(), date)).sorted().toArray();
    long[] ends = dates.stream().mapToLong(date -> onDate(offered.end(), date)).sorted().toArray();
    List<IntStream.Builder> stays = dates.stream().map(date -> IntStream.builder()).toList();
    for (int stay : ended) {
      for (int day = placeOf(log.departureSecond(stay) - 1, starts);
          day >= 0 && log.arrivalSecond(stay) < ends[day];
          day--) {
        stays.get(dates.size() - 1 - day).add(stay);
      }
    }
    return stays.stream().map(own -> own.build().toArray()).toList();
  }

  /** The whole stays that ended in some time before a day starts. */
  public Fleet endedBefore(Horizon day, Duration time) {
    long start = day.startSecondOf(0);
    return Fleet.of(
        Arrays.stream(ended)
            .filter(
                stay ->
                    log.departureSecond(stay) <= start
                        && log.departureSecond(stay) > start - time.toSeconds())
            .mapToObj(log::session)
            .toList());
  }

  /** A day's part of its stays, at their own times. */
  public Fleet cutOut(LocalDate date, int[] stays) {
    return cut(date, stays, second -> second);
  }

  /** A day's part of its stays, moved to the same times of the wall clock on the offered day. */
  public LikeDay moved(LocalDate date, int[] stays) {
    long start = onDate(offered.start(), date);
    long end = onDate(offered.end(), date);
    long offeredEnd = offered.end().getEpochSecond();
    long days = ChronoUnit.DAYS.between(date, offeredDate);
    boolean keepsLength = end - start == offeredEnd - offered.startSecondOf(0);
    return LikeDay.of(
        date,
        cut(
            date,
            stays,
            second ->
                keepsLength || second >= end
                    ? second - end + offeredEnd
                    : Instant.ofEpochSecond(second).atZone(zone).plusDays(days).toEpochSecond()),
        offered,
        callSeconds);
  }

  private Fleet cut(LocalDate date, int[] stays, LongUnaryOperator move) {
    long start = onDate(offered.start(), date);
    long end = onDate(offered.end(), date);
    Fleet.Builder day = Fleet.builder();
    for (int stay : stays) {
      long arrival = log.arrivalSecond(stay);
      long departure = log.departureSecond(stay);
      double powerKw = log.maxPowerKw(stay);
      double fitsKwh = powerKw * (departure - arrival) / 3600;
      double leastKwh = Math.min(fitsKwh, log.minEnergyKwh(stay));
      // The energy is shared out over the time in which the car may charge under the margin rule.
      double neededSeconds = leastKwh > 0 ? 3600 * leastKwh / powerKw : 1;
      boolean hasTimeForACall = arrival + neededSeconds <= departure - callSeconds;
      double ready = hasTimeForACall ? departure - callSeconds : arrival + neededSeconds;
      long from = Math.max(arrival, start);
      double share = (Math.min(ready, (double) end) - from) / (ready - arrival);
      if (share > 0 && fitsKwh > 0) {
        long to = hasTimeForACall ? departure : Math.min(departure, end);
        long movedFrom = move.applyAsLong(from);
        long movedTo = move.applyAsLong(to);
        day.add(
            Session.builder(log.id(stay))
                .arrival(Instant.ofEpochSecond(movedFrom))
                // A short stay in the hour that a clock change skips keeps its length.
                .departure(
                    Instant.ofEpochSecond(movedTo > movedFrom ? movedTo : movedFrom + to - from))
                .energyKwh(share * Math.min(fitsKwh, log.energyKwh(stay)))
                .minEnergyKwh(share * leastKwh)
                .maxPowerKw(powerKw)
                .minPowerKw(log.minPowerKw(stay))
                .build());
      }
    }
    return day.build();
  }
}
