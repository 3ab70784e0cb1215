package org.flexhedra.domain.internal.control;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.time.Horizon;

/**
 * Guesses the cars that are still to come, so that a live plan can follow a position and hold
 * reserve with them. One past day's cars would be too rough for that, so it takes the mean of the
 * latest like days. It joins similar cars into a few large stand-ins, so that a plan takes little
 * longer for them.
 *
 * <p>The mean is too much to promise, so only a firm share of it counts toward the reserve. The
 * rest still takes its room under the limits, and its part of the position.
 */
public final class MeanArrivals {
  private static final int MOST_DAYS = 8;
  private static final int LEAST_DAYS_OF_ONE_WEEKDAY = 4;
  private static final int FEWEST_STAND_INS = 12;
  private static final int MOST_STAND_INS = 120;
  // By so many standard deviations, fewer cars may come than are counted on for the reserve.
  private static final double DEVIATIONS = 3;
  private static final long DAY = 86_400;

  private final List<Session> history;
  private final Circuits tree;
  private final Horizon horizon;
  private final ZoneId zone;
  private final long callSeconds;

  /** {@code callSeconds} is how long a call of the reserve may last, or 0 if none is sold. */
  public MeanArrivals(History history, Circuits tree, Horizon horizon, long callSeconds) {
    this.history = history.byArrival();
    this.tree = tree;
    this.horizon = horizon;
    this.callSeconds = callSeconds;
    zone = horizon.zone();
  }

  /**
   * The stand-ins for the cars that come from the horizon's opening up to a time. Their ids are no
   * real session's.
   */
  public List<Session> until(Instant end) {
    ZonedDateTime now = Instant.ofEpochSecond(horizon.openSecondOf(0)).atZone(zone);
    List<StayGroup.Stay> stays = new ArrayList<>();
    double leanKwh = 0;
    for (ZonedDateTime from = now; !history.isEmpty() && from.toInstant().isBefore(end); ) {
      ZonedDateTime midnight = from.toLocalDate().plusDays(1).atStartOfDay(zone);
      ZonedDateTime to = midnight.toInstant().isBefore(end) ? midnight : end.atZone(zone);
      leanKwh += addStays(stays, from, to, likeDays(from.toLocalDate(), now.toLocalDate()));
      from = to;
    }
    double meanKwh = stays.stream().mapToDouble(StayGroup.Stay::kwh).sum();
    double cars = stays.stream().mapToDouble(StayGroup.Stay::weight).sum();
    // Some hours of even the leanest day are leaner still, the more so the fewer the cars are.
    double firmShare =
        callSeconds == 0 || meanKwh == 0
            ? 1
            : Math.min(1, leanKwh / meanKwh) * Math.max(0, 1 - DEVIATIONS / Math.sqrt(cars));
    List<Session> standIns = new ArrayList<>();
    int count = (int) Math.max(FEWEST_STAND_INS, Math.min(MOST_STAND_INS, cars / 4));
    for (StayGroup group : StayGroup.divide(stays, count, callSeconds)) {
      addStandIn(standIns, group, firmShare, group.hours());
      // Spread over its whole stay, the rest has no time for a call, and so does not count.
      addStandIn(standIns, group, 1 - firmShare, Double.POSITIVE_INFINITY);
    }
    return standIns;
  }

  /**
   * The latest known days that are like one: those of its weekday if there are enough, and else the
   * weekdays for a weekday and the weekends for a weekend. A history of less than a week may have
   * only other days, which then serve.
   */
  private List<LocalDate> likeDays(LocalDate day, LocalDate today) {
    List<LocalDate> known = knownDays(today);
    List<LocalDate> same = latest(known, past -> past.getDayOfWeek() == day.getDayOfWeek());
    List<LocalDate> kin = latest(known, past -> isWeekend(past) == isWeekend(day));
    boolean isShort =
        history
            .get(history.size() - 1)
            .arrival()
            .isBefore(history.get(0).arrival().plus(Duration.ofDays(7)));
    return same.size() >= LEAST_DAYS_OF_ONE_WEEKDAY
        ? same
        : isShort && kin.size() < 2 ? known : kin;
  }

  /**
   * The days before today on which a car came, the latest first. A history that lies wholly ahead
   * serves as it is.
   */
  private List<LocalDate> knownDays(LocalDate today) {
    List<LocalDate> days = new ArrayList<>();
    int last = dayOf(0).isAfter(today) ? history.size() - 1 : lastBefore(today);
    for (; last >= 0 && days.size() < 7 * MOST_DAYS; last = lastBefore(dayOf(last))) {
      days.add(dayOf(last));
    }
    return days;
  }

  private LocalDate dayOf(int session) {
    return LocalDate.ofInstant(history.get(session).arrival(), zone);
  }

  private int lastBefore(LocalDate day) {
    return ExpectedArrivals.firstAfter(history, day.atStartOfDay(zone).toInstant().minusNanos(1))
        - 1;
  }

  private static List<LocalDate> latest(List<LocalDate> days, Predicate<LocalDate> isLike) {
    return days.stream().filter(isLike).limit(MOST_DAYS).toList();
  }

  private static boolean isWeekend(LocalDate day) {
    return day.getDayOfWeek().getValue() >= DayOfWeek.SATURDAY.getValue();
  }

  /**
   * Adds the stays that began at the same time of day on some past days, each with its share of the
   * mean. The history's first and last day count only for the hours that it covers.
   *
   * @return the energy of the day that had the least
   */
  private double addStays(
      List<StayGroup.Stay> stays, ZonedDateTime from, ZonedDateTime to, List<LocalDate> days) {
    long[] shifts =
        days.stream()
            .mapToLong(day -> from.toEpochSecond() - from.with(day).toEpochSecond())
            .toArray();
    long firstKnown = history.get(0).arrival().getEpochSecond();
    long lastKnown = history.get(history.size() - 1).arrival().getEpochSecond();
    double[] dayKwh = new double[shifts.length];
    for (int day = 0; day < shifts.length; day++) {
      int end = ExpectedArrivals.firstAfter(history, to.toInstant().minusSeconds(shifts[day]));
      for (Session past :
          history.subList(
              ExpectedArrivals.firstAfter(history, from.toInstant().minusSeconds(shifts[day])),
              end)) {
        long arrival = past.arrival().getEpochSecond() + shifts[day];
        long staySeconds = Duration.between(past.arrival(), past.departure()).toSeconds();
        double kwh = Math.min(past.minEnergyKwh(), past.maxPowerKw() * staySeconds / 3600);
        if (kwh <= 0) {
          continue;
        }
        int covering = 0;
        for (long shift : shifts) {
          covering += arrival - shift >= firstKnown && arrival - shift <= lastKnown ? 1 : 0;
        }
        double hours = kwh / past.maxPowerKw();
        stays.add(
            new StayGroup.Stay(
                past.circuit().filter(name -> tree.numberOf(name) >= 0).orElse(""),
                arrival,
                // A plan cannot tell very long stays apart.
                arrival + Math.min(staySeconds, 2 * DAY + (long) (3600 * hours)),
                hours,
                kwh / covering,
                1.0 / covering));
        dayKwh[day] += kwh;
        for (int other = 0; other < shifts.length; other++) {
          long then = arrival - shifts[other];
          dayKwh[other] += then < firstKnown || then > lastKnown ? kwh / covering : 0;
        }
      }
    }
    return Arrays.stream(dayKwh).min().orElse(0);
  }

  /**
   * Adds a share of a group as one car that needs some hours at full power. The step under way must
   * not rest on a car that may never come, so no stand-in arrives in it.
   */
  private void addStandIn(List<Session> standIns, StayGroup group, double share, double hours) {
    double kwh = share * group.kwh();
    if (kwh < Schedule.NEAR_KWH) {
      return;
    }
    long arrival = Math.max(group.arrival(), horizon.startSecondOf(1));
    long staySeconds = Math.max(1, group.departure() - group.arrival());
    standIns.add(
        Session.builder("\0expected " + standIns.size())
            .arrival(Instant.ofEpochSecond(arrival))
            .departure(Instant.ofEpochSecond(arrival + staySeconds))
            .energyKwh(kwh)
            .maxPowerKw(kwh / Math.min(hours, staySeconds / 3600.0))
            .detail(Detail.PHASES, Phases.THREE)
            .circuit(group.circuit())
            .build());
  }
}
