package org.flexhedra.domain.internal.scheduling.fuse;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Each car's energy in the steps still to come. What a car lags or leads by in one step is made up
 * in a later one.
 */
final class RemainingStepEnergies {
  private static final double NOISE_KWH = 1e-9;

  private final double tie;

  private final Cars cars;
  private final LayoutGuide guide;
  private final StepEnergies kwh;
  // What a car lags by, and has no later step for.
  private final double[] homelessKwh;

  RemainingStepEnergies(LayoutGuide guide) {
    this.guide = guide;
    cars = guide.energies().cars;
    kwh = new StepEnergies(cars);
    homelessKwh = new double[cars.size];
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

  double homelessKwh(int car) {
    return homelessKwh[car];
  }

  /** A copy of a car's quotas, for {@link #restore}. */
  double[] save(int car) {
    double[] saved = new double[cars.staySteps(car) + 1];
    System.arraycopy(kwh.page(car), kwh.base(car) + cars.first[car], saved, 1, saved.length - 1);
    saved[0] = homelessKwh[car];
    return saved;
  }

  void restore(int car, double[] saved) {
    System.arraycopy(saved, 1, kwh.page(car), kwh.base(car) + cars.first[car], saved.length - 1);
    homelessKwh[car] = saved[0];
  }

  private double worth(int car, int step) {
    return guide.worth()[car][step - cars.first[car]];
  }

  private double spareKwh(int car, int step) {
    return cars.capacityKwh(car, step) - kwh(car, step);
  }

  /**
   * What straying from its quota in a step means for a car.
   *
   * @param lagCost what a kWh costs that it puts off. Of two equal prices, the one with less to
   *     spare is higher
   * @param freeLagKwh how much it may put off to steps that are no dearer
   * @param leadValue what a kWh saves that it takes now and not later
   * @param leadsFreely whether that is at least what the kWh costs now
   * @param stepsToRun how soon it is next to charge
   */
  record Outlook(
      double lagCost, double freeLagKwh, double leadValue, boolean leadsFreely, int stepsToRun) {}

  /**
   * Others may want the same later steps, so a car counts on only a share of its spare time there.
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
        homelessKwh[car] > Shortfall.NOISE_KWH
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

  /** Among equal steps, the first that needs no new start. */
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

  /** Among equal steps, the last. */
  private int dearestAfter(int car, int step) {
    int best = -1;
    for (int later = cars.last[car]; later > step; later--) {
      if (kwh(car, later) > NOISE_KWH && (best < 0 || worth(car, later) > worth(car, best) + tie)) {
        best = later;
      }
    }
    return best;
  }

  /** Notes what a car really took in a step. */
  void settle(int car, int step, double takenKwh) {
    double lagKwh = kwh(car, step) - takenKwh;
    kwh.set(car, step, takenKwh);
    if (lagKwh < 0) {
      double madeUp = Math.min(homelessKwh[car], -lagKwh);
      homelessKwh[car] -= madeUp;
      lagKwh += madeUp;
    }
    for (int later;
        Math.abs(lagKwh) > NOISE_KWH
            && (later = lagKwh > 0 ? cheapestAfter(car, step) : dearestAfter(car, step)) >= 0; ) {
      double moved = Math.max(-kwh(car, later), Math.min(spareKwh(car, later), lagKwh));
      kwh.set(car, later, kwh(car, later) + moved);
      lagKwh -= moved;
    }
    homelessKwh[car] += Math.max(0, lagKwh);
  }
}
