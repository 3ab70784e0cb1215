package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.List;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * One car's charging within one stretch of time of a {@link QueuePass}: the energy that it is to
 * take there, and its present run. Energies are in kW seconds, and times in seconds since the
 * epoch.
 */
final class QueuedCar {
  private static final double NOISE = 1e-5;
  private static final int SHORTEST = Layout.SHORTEST_SECONDS;

  final int car;

  /** Where not all fits, the car with the lowest claim goes short. */
  final double claim;

  final double minKw;
  final double maxKw;

  /** The time in which the car may charge here. */
  final long from;

  final long until;

  /** The energy that is left to take, as of {@link #since}. */
  double energy;

  /**
   * Whether the car charges on straight after {@link #until}, so that ending sooner would cost a
   * start.
   */
  boolean goesOn;

  /** The power of the present run or 0, when that run or pause began, and when the run will end. */
  double kw;

  long since = Long.MIN_VALUE / 2;
  long endsAt;

  /** Counts the changes of power, so that a queue can tell when an entry is out of date. */
  int changes;

  QueuedCar(Cars cars, int car, long from, long until, double energy, double claim) {
    this.car = car;
    this.from = from;
    this.until = until;
    this.energy = energy;
    this.claim = claim;
    minKw = cars.minPowerKw(car);
    maxKw = cars.maxPowerKw(car);
  }

  double energyAt(long now) {
    return kw > 0 ? energy - kw * (now - since) : energy;
  }

  /** The least energy of a run that is not brief. */
  double shortestRun() {
    return minKw * SHORTEST;
  }

  /** How much more energy would fit in the car's time. */
  double spareEnergy() {
    return maxKw * (double) (until - from) - energy;
  }

  /** Whether this and another period of the same car meet, and both are filled at full power. */
  boolean formsOneRunWith(QueuedCar other) {
    return (until == other.from || from == other.until)
        && spareEnergy() < NOISE
        && other.spareEnergy() < NOISE;
  }

  /** A car with a single power can only come within half a second of its energy. */
  boolean isDone(long now) {
    return now >= until || energyAt(now) <= (minKw == maxKw ? minKw / 2 : NOISE);
  }

  /** The last second at which the resting car can start and still finish. */
  long latestStart() {
    return until
        - Math.max(
            secondsAt(energy, maxKw),
            Math.min(SHORTEST, secondsAt(energy, Math.max(NOISE, minKw))));
  }

  /** The first second at which the resting car can start and run until its time ends. */
  long earliestStartToLast() {
    return minKw == maxKw
        ? latestStart()
        : until - (long) Math.min((double) (until - from), energy / minKw);
  }

  /** The seconds for which the car could rest. */
  double slack(long now) {
    return (double) (until - now) - energyAt(now) / maxKw;
  }

  /** The least power at which the car still finishes, and on a whole second, or else its most. */
  double neededKw(long now) {
    double left = energyAt(now);
    return Math.min(
        maxKw,
        Math.max(
            minKw,
            left / Math.max(1, Math.min((double) (until - now), Math.floor(left / minKw + 1e-7)))));
  }

  private long secondsAt(double amount, double atKw) {
    return Math.max(
        1, minKw == maxKw ? Math.round(amount / atKw) : (int) Math.ceil((amount - NOISE) / atKw));
  }

  /**
   * Ends the present run or pause, and starts a run at up to some power, or a pause for 0. The
   * power is lowered so that the run is not brief, and ends on a whole second.
   *
   * @param runs the car's runs so far
   */
  void change(long now, double mostKw, List<PowerSpan> runs) {
    if (kw > 0 && now > since) {
      PowerSpan.append(runs, new PowerSpan(since, now, kw));
    }
    energy = energyAt(now);
    since = now;
    changes++;
    kw = mostKw;
    if (kw > 0) {
      long longest =
          minKw == maxKw
              ? secondsAt(energy, kw)
              : (long) Math.min((double) (until - now), energy / minKw + 1e-7);
      long seconds =
          Math.min(
              until - now,
              Math.max(1, Math.min(longest, Math.max(SHORTEST, secondsAt(energy, kw)))));
      // A pause before the car goes on must not be brief either, so the car runs through it.
      if (goesOn && until - now - seconds < SHORTEST) {
        seconds = until - now;
      }
      kw = Math.max(minKw, Math.min(kw, energy / seconds));
      endsAt = now + seconds;
    }
  }
}
