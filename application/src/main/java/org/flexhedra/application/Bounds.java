package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/**
 * The least and the most energy that a fleet can take in a stretch of time, while every car is
 * still served.
 */
public final class Bounds {
  private final Interval time;
  private final double leastKwh;
  private final double mostKwh;

  private Bounds(Aggregate fleet, int from, int to) {
    time = new Interval(fleet.horizon().startOf(from), fleet.horizon().startOf(to));
    leastKwh = fleet.leastKwh(step -> step >= from && step < to);
    mostKwh = fleet.mostKwh(step -> step >= from && step < to);
  }

  /**
   * The bounds between two times, cut to the aggregate's horizon.
   *
   * @throws InvalidInputException if a time falls inside a step, or the two leave nothing of the
   *     horizon
   */
  public static Bounds of(Aggregate fleet, Instant from, Instant to) {
    Horizon horizon = fleet.horizon();
    int first = boundary(horizon, from, Option.FROM);
    int end = boundary(horizon, to, Option.TO);
    if (first >= end) {
      throw new InvalidInputException(
          (Option.FROM
                  + " %s and "
                  + Option.TO
                  + " %s hold no step of the horizon, %s. Give a rising pair of times that meets"
                  + " it.")
              .formatted(
                  Times.format(from, horizon.zone()), Times.format(to, horizon.zone()), horizon));
    }
    return new Bounds(fleet, first, end);
  }

  private static int boundary(Horizon horizon, Instant time, Option option) {
    if (time.isBefore(horizon.start())) {
      return 0;
    }
    int step =
        (int)
            Math.min(
                horizon.steps(),
                Duration.between(horizon.start(), time).toSeconds() / horizon.stepSeconds());
    if (step < horizon.steps() && !horizon.startOf(step).equals(time)) {
      ZoneId zone = horizon.zone();
      throw new InvalidInputException(
          ("%s %s falls inside a step. Give %s or %s, or aggregate with a shorter "
                  + Option.STEP
                  + ".")
              .formatted(
                  option,
                  Times.format(time, zone),
                  Times.format(horizon.startOf(step), zone),
                  Times.format(horizon.startOf(step + 1), zone)));
    }
    return step;
  }

  /** The time that the bounds are for. */
  public Interval time() {
    return time;
  }

  /** The energy that the fleet must take then. */
  public double leastKwh() {
    return leastKwh;
  }

  /** The energy that the fleet can take then. */
  public double mostKwh() {
    return mostKwh;
  }
}
