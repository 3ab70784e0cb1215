package org.flexhedra.domain.internal.model.cars;

import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;

/**
 * Converts one charging session from clock times to the plan's time steps, in which the optimiser
 * counts. With steps of an hour, a 10 kW car that stays from 18:30 to 21:00 gets three steps, in
 * which it can take at most 5, 10 and 10 kWh.
 *
 * <p>It also finds the least and the most energy that the session takes within the planned time,
 * the <em>horizon</em>. No other class knows these rules. One object is reused for a whole fleet,
 * so its fields describe the session that was placed last.
 */
public final class Placement {
  // 3.3 kW for three hours is a hair under 9.9 kWh in floating point, and must still fit.
  private static final double FIT_TOLERANCE = 1e-9;

  private final long startSecond;
  // Cars may charge between these two times, in seconds from the horizon's start.
  private final long openSeconds;
  private final long closeSeconds;
  private final long stepSeconds;
  private final boolean wholeSteps;

  /** The first and last step that the stay touches. */
  public int first;

  public int last;

  /**
   * The most that the car can take in its first step, in its last step, and in each step between.
   */
  public double firstKwh;

  public double lastKwh;
  public double innerKwh;

  /** The least and the most energy that the car takes within the horizon. */
  public double leastKwh;

  public double mostKwh;

  /** The part of the car's minimum energy that is left for after the horizon. */
  public double deferredKwh;

  /** Whether the car's minimum energy was lowered because it does not fit in the stay. */
  public boolean adjusted;

  public Placement(Horizon horizon, boolean wholeSteps) {
    this.startSecond = horizon.startSecondOf(0);
    this.stepSeconds = horizon.stepSeconds();
    this.openSeconds = horizon.openSecondOf(0) - startSecond;
    this.closeSeconds = horizon.openSecondOf(horizon.steps()) - startSecond;
    this.wholeSteps = wholeSteps;
  }

  /** Places a session, and returns false if it lies wholly outside the horizon. */
  public boolean place(Session session) {
    return place(
        session.arrival().getEpochSecond(),
        session.departure().getEpochSecond(),
        session.minEnergyKwh(),
        session.energyKwh(),
        session.maxPowerKw());
  }

  boolean place(long arrival, long departure, double minKwh, double maxKwh, double powerKw) {
    long from = Math.max(openSeconds, arrival - startSecond);
    long to = Math.min(closeSeconds, departure - startSecond);
    if (to <= from) {
      return false;
    }
    if (wholeSteps) {
      long roundedFrom = from + Math.floorMod(-from, stepSeconds);
      to -= to % stepSeconds;
      if (roundedFrom < to) {
        from = roundedFrom;
      } else {
        to = from;
      }
    }
    first = (int) (from / stepSeconds);
    last = to == from ? first : (int) ((to - 1) / stepSeconds);
    innerKwh = powerKw * stepSeconds / 3600;
    firstKwh = powerKw * (Math.min(to, (first + 1) * stepSeconds) - from) / 3600;
    lastKwh = powerKw * (to - Math.max(from, last * stepSeconds)) / 3600;
    double fitsKwh = powerKw * (to - from) / 3600;
    double laterKwh = powerKw * Math.max(0, departure - startSecond - closeSeconds) / 3600;
    double neededKwh = Math.max(0, minKwh - laterKwh);
    deferredKwh = minKwh - neededKwh;
    adjusted = neededKwh - fitsKwh > FIT_TOLERANCE * minKwh;
    leastKwh = Math.min(neededKwh, fitsKwh);
    mostKwh = Math.min(maxKwh, fitsKwh);
    return true;
  }

  /** Leaves the session that was placed last no choice: it takes this energy as early as it can. */
  void chargeAtOnce(double kwh) {
    double leftKwh = kwh;
    int step = first;
    for (; step < last && leftKwh > capacityKwh(step); step++) {
      leftKwh -= capacityKwh(step);
    }
    leftKwh = Math.min(leftKwh, capacityKwh(step));
    last = step;
    lastKwh = leftKwh;
    firstKwh = first == last ? leftKwh : firstKwh;
    leastKwh = first == last ? leftKwh : firstKwh + (last - first - 1) * innerKwh + lastKwh;
    mostKwh = leastKwh;
  }

  /** The most that the car can take in a step. */
  public double capacityKwh(int step) {
    if (step < first || step > last) {
      return 0;
    }
    return step == first ? firstKwh : step == last ? lastKwh : innerKwh;
  }
}
