package org.flexhedra.domain.internal.model.runs;

import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.Taper;

/**
 * Turns one car's planned energies into times and powers of charging, for a car that cannot charge
 * below some power. If 0.35 kWh are planned for an hour and the car needs at least 1.4 kW, it
 * charges at 1.4 kW for 15 minutes.
 *
 * <p>Such a time of constant power is a <em>run</em>. A shortened run is put next to a neighbouring
 * run if there is one. Runs last whole seconds, so the power is raised slightly to keep the step's
 * energy.
 */
final class MinPowerRuns {
  private final Cars cars;
  private final int car;
  private final int first;
  private final int sign;
  private final double minKw;
  // By step from the first. A curve lowers it.
  private final double[] maxKw;
  // The run in each step, counted from the step `first`.
  private final long[] seconds;
  private final double[] powerKw;
  private double owedKwSeconds;
  private int lastRounded = -1;

  /**
   * Plans the steps from first to last, which all charge or all discharge. {@code owedKwSeconds} is
   * the energy that earlier stretches left to make up.
   */
  MinPowerRuns(
      StepEnergies energies,
      int car,
      int first,
      int last,
      boolean discharges,
      double owedKwSeconds) {
    this.cars = energies.cars;
    this.car = car;
    this.first = first;
    this.owedKwSeconds = owedKwSeconds;
    sign = discharges ? -1 : 1;
    minKw = discharges ? cars.minDischargeKw(car) : cars.minPowerKw(car);
    maxKw =
        Vectors.filled(
            last + 1 - first, discharges ? cars.maxDischargeKw(car) : cars.maxPowerKw(car));
    Taper taper = discharges ? null : cars.taper(car);
    double heldKwh = taper == null ? 0 : energies.heldKwhBefore(car, first);
    for (int step = first; taper != null && step <= last; step++) {
      double kwh = energies.kwh(car, step);
      // A power that was planned at the curve may pass it by a rounding error.
      maxKw[step - first] =
          Math.max(
              taper.leastKw(heldKwh, heldKwh + kwh), kwh > 0 ? kwh / cars.hoursIn(car, step) : 0);
      heldKwh += kwh;
    }
    seconds = new long[last + 1 - first];
    powerKw = new double[seconds.length];
    for (int place = 0; place < seconds.length; place++) {
      sizeRun(place, Math.max(0, sign * energies.kwh(car, first + place)) * 3600);
    }
    roundUp();
  }

  double owedKwSeconds() {
    return owedKwSeconds;
  }

  /**
   * Delivers the owed energy, with one more second in the last rounded step if higher powers are
   * not enough.
   */
  private void roundUp() {
    spreadOwedEnergy();
    if (owedKwSeconds > 1e-3
        && lastRounded >= 0
        && seconds[lastRounded] < availableSeconds(lastRounded)) {
      seconds[lastRounded]++;
      powerKw[lastRounded] = Math.max(minKw, powerKw[lastRounded]);
      owedKwSeconds -= powerKw[lastRounded];
      spreadOwedEnergy();
    }
  }

  private long availableSeconds(int place) {
    return cars.toSecond(car, first + place) - cars.fromSecond(car, first + place);
  }

  /** Chooses the length and the power of one step's run. */
  private void sizeRun(int place, double kwSeconds) {
    if (kwSeconds < 1e-5) {
      return;
    }
    long whole = Math.min(availableSeconds(place), (long) (kwSeconds / minKw + 1e-7));
    if (whole > 0 && kwSeconds / whole <= maxKw[place] * (1 + 1e-9)) {
      seconds[place] = whole;
      powerKw[place] = Math.max(minKw, kwSeconds / whole);
    } else {
      // No whole number of seconds delivers this energy at an allowed power. The car's other steps
      // make up the difference.
      seconds[place] =
          Math.max(
              0,
              Math.min(availableSeconds(place), Math.round((kwSeconds + owedKwSeconds) / minKw)));
      powerKw[place] = minKw;
      owedKwSeconds += kwSeconds - seconds[place] * minKw;
      lastRounded = place;
    }
  }

  /**
   * Adjusts the runs, the earliest first, until no energy is owed or the bounds on power allow no
   * more.
   */
  private void spreadOwedEnergy() {
    for (int place = 0; place < seconds.length && Math.abs(owedKwSeconds) > 1e-9; place++) {
      double kwSeconds = powerKw[place] * seconds[place];
      if (kwSeconds > 0) {
        double wanted = kwSeconds + owedKwSeconds;
        long length =
            minKw < maxKw[place] && wanted >= minKw
                ? Math.min(seconds[place], (long) (wanted / minKw))
                : seconds[place];
        seconds[place] = wanted / length <= maxKw[place] ? length : seconds[place];
        powerKw[place] = Math.max(minKw, Math.min(maxKw[place], wanted / seconds[place]));
        owedKwSeconds = wanted - powerKw[place] * seconds[place];
      }
    }
  }

  void addTo(RunJoiner joiner) {
    long busyUntil = Long.MIN_VALUE;
    for (int place = 0; place < seconds.length; place++) {
      if (seconds[place] > 0) {
        long from = cars.fromSecond(car, first + place);
        long idle = availableSeconds(place) - seconds[place];
        boolean nextCharges = place + 1 < seconds.length && seconds[place + 1] > 0;
        // A run with no neighbour starts at a point that differs by car, so that such runs do not
        // all pile up at the step's start.
        long start =
            from
                + (busyUntil == from
                    ? 0
                    : nextCharges ? idle : (long) (idle * (car * 0.6180339887 % 1)));
        busyUntil = start + seconds[place];
        joiner.add(start, busyUntil, sign * powerKw[place]);
      }
    }
  }
}
