package org.flexhedra.domain.internal.scheduling.fuse;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Keeps track of the energy that each car should still take in each coming time step, while a
 * {@link LayoutPass} works out the exact times of charging one step after another.
 *
 * <p>A car's <em>quota</em> is the energy that it should take in a step that the pass has not
 * reached yet. When a car takes too little in a step, the difference goes to its cheapest later
 * steps. When it takes too much, the difference comes off its dearest later steps.
 */
final class RemainingStepEnergies {
  private static final double NOISE_KWH = 1e-9;

  private final double tie;

  private final Cars cars;
  private final LayoutGuide guide;
  private final StepEnergies kwh;
  // The energy that each car lags by and that fits in no later step.
  private final double[] unplacedKwh;

  RemainingStepEnergies(LayoutGuide guide) {
    this.guide = guide;
    cars = guide.energies().cars;
    kwh = new StepEnergies(cars);
    unplacedKwh = new double[cars.size];
    tie = guide.tie();
    for (int car = 0; car < cars.size; car++) {
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        kwh.set(car, step, Math.max(0, guide.energies().kwh(car, step)));
      }
    }
  }

  double kwh(int car, int step) {
    return step > cars.last[car] ? 0 : kwh.kwh(car, step);
  }

  StepEnergies energies() {
    return kwh;
  }

  double unplacedKwh(int car) {
    return unplacedKwh[car];
  }

  /** A copy of a car's quotas, for {@link #restore}. */
  double[] save(int car) {
    double[] saved = new double[cars.staySteps(car) + 1];
    System.arraycopy(kwh.page(car), kwh.base(car) + cars.first[car], saved, 1, saved.length - 1);
    saved[0] = unplacedKwh[car];
    return saved;
  }

  void restore(int car, double[] saved) {
    System.arraycopy(saved, 1, kwh.page(car), kwh.base(car) + cars.first[car], saved.length - 1);
    unplacedKwh[car] = saved[0];
  }

  private double worth(int car, int step) {
    return guide.worth()[car][step - cars.first[car]];
  }

  private double spareKwh(int car, int step) {
    return cars.capacityKwh(car, step) - kwh(car, step);
  }

  /**
   * What it costs a car to stray from its quota in a step.
   *
   * @param lagCost the cost of a kWh that the car puts off. At equal prices, it is higher for the
   *     car with less spare capacity
   * @param freeLagKwh how much the car may put off to steps that are no dearer
   * @param leadValue the cost saved later by a kWh that the car takes now
   * @param leadsFreely whether that saving is at least what the kWh costs now
   * @param stepsToRun the number of steps until the car next charges
   */
  record Outlook(
      double lagCost, double freeLagKwh, double leadValue, boolean leadsFreely, int stepsToRun) {}

  /**
   * A car's outlook in a step. Other cars may want the same later steps, so the car counts on only
   * {@code trustedShare} of its spare capacity there.
   */
  Outlook outlook(int car, int step, double trustedShare) {
    int cheapest = cheapestAfter(car, step);
    int dearest = dearestAfter(car, step);
    double spareKwh = 0;
    int stepsToRun = 0;
    for (int later = cars.last[car]; later > step; later--) {
      spareKwh +=
          cheapest >= 0 && worth(car, later) < worth(car, cheapest) + tie
              ? spareKwh(car, later)
              : 0;
      stepsToRun = kwh(car, later) > NOISE_KWH ? later - step : stepsToRun;
    }
    double leadValue =
        unplacedKwh[car] > Shortfall.NOISE_KWH
            ? Double.POSITIVE_INFINITY
            : dearest < 0 ? Double.NEGATIVE_INFINITY : worth(car, dearest);
    return new Outlook(
        cheapest < 0
            ? Double.POSITIVE_INFINITY
            : tie
                * (Math.rint(worth(car, cheapest) / tie)
                    + 0.5 / (1 + spareKwh / cars.innerKwh[car])),
        cheapest >= 0 && isNoDearer(car, cheapest, step) ? trustedShare * spareKwh : 0,
        leadValue,
        leadValue > worth(car, step) - tie,
        stepsToRun);
  }

  boolean isNoDearer(int car, int later, int step) {
    return later <= cars.last[car] && worth(car, later) < worth(car, step) + tie;
  }

  /**
   * The cheapest later step with spare capacity, or -1. Among equal prices, the first that needs no
   * new start.
   */
  private int cheapestAfter(int car, int step) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int later = step + 1; later <= cars.last[car]; later++) {
      if (spareKwh(car, later) > NOISE_KWH) {
        double price =
            worth(car, later)
                + (kwh(car, later) > NOISE_KWH || spareKwh(car, later - 1) <= NOISE_KWH
                    ? 0
                    : 2 * tie);
        if (price < least - tie) {
          least = price;
          best = later;
        }
      }
    }
    return best;
  }

  /** The dearest later step with a quota, or -1. Among equal prices, the last. */
  private int dearestAfter(int car, int step) {
    int best = -1;
    for (int later = cars.last[car]; later > step; later--) {
      if (kwh(car, later) > NOISE_KWH && (best < 0 || worth(car, later) > worth(car, best) + tie)) {
        best = later;
      }
    }
    return best;
  }

  /** Records what a car really took in a step, and moves the difference to its later steps. */
  void settle(int car, int step, double takenKwh) {
    double lagKwh = kwh(car, step) - takenKwh;
    kwh.set(car, step, takenKwh);
    if (lagKwh < 0) {
      double madeUp = Math.min(unplacedKwh[car], -lagKwh);
      unplacedKwh[car] -= madeUp;
      lagKwh += madeUp;
    }
    for (int later;
        Math.abs(lagKwh) > NOISE_KWH
            && (later = lagKwh > 0 ? cheapestAfter(car, step) : dearestAfter(car, step)) >= 0; ) {
      double moved = Math.max(-kwh(car, later), Math.min(spareKwh(car, later), lagKwh));
      kwh.set(car, later, kwh(car, later) + moved);
      lagKwh -= moved;
    }
    unplacedKwh[car] += Math.max(0, lagKwh);
  }
}
