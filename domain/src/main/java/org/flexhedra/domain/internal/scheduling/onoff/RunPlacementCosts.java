package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Scores the times at which the next car could charge, so that {@link LargeFleetOnOff} can pick the
 * best. An hour that is 20 kWh behind its planned total scores better than one that is 5 kWh ahead,
 * and each extra start of the charger counts against a choice.
 *
 * <p>The cost of a <em>run</em>, an unbroken time of charging, is how far the load is already above
 * its target during the run, plus a price for each start that the run adds. One object serves one
 * <em>block</em>, a set of steps that the optimiser settled together. A <em>place</em> is an index
 * into the block's steps, which need not be adjacent in time.
 */
final class RunPlacementCosts {
  // A start costs as much as an excess of this many full steps of the average car. A much higher
  // price saves few starts, and slows the repair.
  private static final double PRICE_OF_A_START = 16;

  private final int[] steps;
  private final double[] targetKwh;
  // By place: the price of starts for a run that begins there, and for any run that covers the
  // place. The second counts the starts at gaps between the block's steps.
  private final double[] openingPrice;
  private final double[] gapPrice;
  private final double startPrice;

  /** {@code isEarly} tells the steps of earlier blocks, in which this block's cars run anyway. */
  RunPlacementCosts(int[] steps, IntPredicate isEarly, double[] loadKwh, double fullKwh) {
    this.steps = steps;
    targetKwh = Vectors.at(loadKwh, steps);
    openingPrice = new double[steps.length];
    gapPrice = new double[steps.length];
    startPrice = PRICE_OF_A_START * fullKwh;
    for (int place = 0; place < steps.length; place++) {
      boolean follows = place > 0 && steps[place - 1] == steps[place] - 1;
      openingPrice[place] = follows ? startPrice : 0;
      gapPrice[place] =
          (follows || isEarly.test(steps[place] - 1) ? 0 : startPrice)
              - (isEarly.test(steps[place] + 1) ? startPrice : 0);
    }
  }

  /** Gives one car after another its cheapest run, in O(stay) each. It is not thread-safe. */
  static final class Placer {
    // A special start: the run is filled backward from the last place.
    private static final int UP_TO_THE_END = Integer.MAX_VALUE;

    private final StepEnergies energies;
    private final Cars cars;
    private final double[] placedKwh;
    // For the current car, by place: the excess load, and the cost of full power in all earlier
    // places.
    private final double[] excessKwh;
    private final double[] priceBefore;
    // The current car's first and last place that is not filled yet.
    private int from;
    private int to;

    /** Every run that is placed is added to {@code placedKwh}. */
    Placer(StepEnergies energies, double[] placedKwh) {
      this.energies = energies;
      this.placedKwh = placedKwh;
      cars = energies.cars;
      excessKwh = new double[placedKwh.length];
      priceBefore = new double[placedKwh.length + 1];
    }

    /**
     * Places a car's kWh between two places, inclusive.
     *
     * @param share the part of the target that the cars so far should have taken
     */
    void place(RunPlacementCosts block, int car, int first, int last, double kwh, double share) {
      if (first == last) {
        fill(block, car, first, first, 1, kwh);
        return;
      }
      price(block, first, last, share);
      from = first;
      to = last;
      int start = cheapestStart(block, car, first, last, kwh);
      double leftKwh = fillLaggingEnds(block, car, start, kwh);
      if (leftKwh < kwh && leftKwh > 0) {
        start = from < to ? cheapestStart(block, car, from, to, leftKwh) : from;
      }
      if (start == UP_TO_THE_END) {
        fill(block, car, to, from, -1, leftKwh);
      } else {
        fill(block, car, start, to, 1, leftKwh);
      }
    }

    /**
     * Fills the ends of a stay where the load lags far behind, and returns the kWh that are left.
     * Where few cars are plugged in, nearly all of them are needed, even at the price of a second
     * run. So an end is filled if its excess plus the price of a start is below the excess at the
     * worse end of the run.
     */
    private double fillLaggingEnds(RunPlacementCosts block, int car, int start, double kwh) {
      int length = Math.min(to - from, (int) (kwh / cars.innerKwh[car]));
      int runFrom = Math.min(start, to - length);
      int runTo = runFrom + length;
      double leftKwh = kwh;
      while (runFrom <= runTo && from < to && leftKwh > 0 && (from < runFrom || to > runTo)) {
        boolean takesFirst = from < runFrom && (to <= runTo || excessKwh[from] <= excessKwh[to]);
        int end = takesFirst ? from : to;
        if (excessKwh[end] + block.startPrice >= Math.max(excessKwh[runFrom], excessKwh[runTo])) {
          break;
        }
        leftKwh = fill(block, car, end, end, 1, leftKwh);
        if (takesFirst) {
          from++;
        } else {
          to--;
        }
        if (excessKwh[runFrom] > excessKwh[runTo]) {
          runFrom++;
        } else {
          runTo--;
        }
      }
      return leftKwh;
    }

    /** Runs at full power from one place toward another, and returns the kWh that are left. */
    private double fill(
        RunPlacementCosts block, int car, int start, int stop, int direction, double kwh) {
      double[] page = energies.page(car);
      int base = energies.base(car);
      double leftKwh = kwh;
      for (int place = start; leftKwh > 0 && place != stop + direction; place += direction) {
        int step = block.steps[place];
        double roomKwh = cars.capacityKwh(car, step);
        double taken = leftKwh < roomKwh ? leftKwh : roomKwh;
        page[base + step] = taken;
        placedKwh[step] += taken;
        leftKwh -= taken;
      }
      return leftKwh;
    }

    private void price(RunPlacementCosts block, int first, int last, double share) {
      double sum = 0;
      priceBefore[first] = 0;
      for (int place = first; place <= last; place++) {
        double excess = placedKwh[block.steps[place]] - share * block.targetKwh[place];
        excessKwh[place] = excess;
        sum += excess + block.gapPrice[place];
        priceBefore[place + 1] = sum;
      }
    }

    private int cheapestStart(RunPlacementCosts block, int car, int first, int last, double kwh) {
      // The energy and the rooms are measured in the car's full steps.
      double energy = kwh / cars.innerKwh[car];
      double firstRoom = cars.capacityKwh(car, block.steps[first]) / cars.innerKwh[car];
      double lastRoom = cars.capacityKwh(car, block.steps[last]) / cars.innerKwh[car];
      int inner = last - first - 1;
      double[] opening = block.openingPrice;
      // A run from either edge fills that edge, some inner places, and a part of one more.
      int end = first + (energy > firstRoom ? Math.min(inner, (int) (energy - firstRoom)) + 1 : 0);
      double least =
          opening[first]
              + priceBefore[end + 1]
              - priceBefore[first]
              - (end == first
                  ? (1 - energy) * excessKwh[first]
                  : (1 - firstRoom) * excessKwh[first]
                      + (end - first - (energy - firstRoom)) * excessKwh[end]);
      int best = first;
      int begin = last - (energy > lastRoom ? Math.min(inner, (int) (energy - lastRoom)) + 1 : 0);
      double backward =
          opening[begin]
              + priceBefore[last + 1]
              - priceBefore[begin]
              - (begin == last
                  ? (1 - energy) * excessKwh[last]
                  : (1 - lastRoom) * excessKwh[last]
                      + (last - begin - (energy - lastRoom)) * excessKwh[begin]);
      if (backward < least) {
        least = backward;
        best = UP_TO_THE_END;
      }
      int full = (int) Math.ceil(energy) - 1;
      double unused = full + 1 - energy;
      for (int start = first + 1; start + full < last; start++) {
        double price =
            opening[start]
                + priceBefore[start + full + 1]
                - priceBefore[start]
                - unused * excessKwh[start + full];
        if (price < least) {
          least = price;
          best = start;
        }
      }
      return best;
    }
  }
}
