package org.flexhedra.domain.internal.onoff;

import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * What a run costs in each place of a block: the excess that it meets there, and the starts that it
 * adds or saves.
 */
final class BlockRun {
  // As an excess, in full steps of the average car.
  private static final double PRICE_OF_A_START = 6;

  private final int[] steps;
  private final double[] targetKwh;
  // For a run that begins in a place, and for any that passes it.
  private final double[] openingPrice;
  private final double[] gapPrice;
  private final double startPrice;

  /** {@code isEarly} tells the steps in which this block's cars run anyway. */
  BlockRun(int[] steps, IntPredicate isEarly, double[] loadKwh, double fullKwh) {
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

  /** Gives one car after another its cheapest run. It serves one thread. */
  static final class Placer {
    private final StepEnergies energies;
    private final Cars cars;
    private final double[] placedKwh;
    // For the car in hand, by place: the excess, and the price of full power in all places before.
    private final double[] excessKwh;
    private final double[] priceBefore;

    /** It adds each run to {@code placedKwh}. */
    Placer(StepEnergies energies, double[] placedKwh) {
      this.energies = energies;
      this.placedKwh = placedKwh;
      cars = energies.cars;
      excessKwh = new double[placedKwh.length];
      priceBefore = new double[placedKwh.length + 1];
    }

    /**
     * Places some kWh between two places, inclusive, when this share of the target should have been
     * placed.
     */
    void place(BlockRun block, int car, int first, int last, double kwh, double share) {
      if (first == last) {
        fill(block, car, first, first, 1, kwh);
        return;
      }
      price(block, first, last, share);
      int start = cheapestStart(block, car, first, last, kwh);
      // Where few cars are plugged in, nearly all are needed, even if that takes a second run.
      int length = Math.min(last - first, (int) (kwh / cars.innerKwh[car]));
      int begin = Math.min(start, last - length);
      int end = begin + length;
      int from = first;
      int to = last;
      double leftKwh = kwh;
      while (begin <= end && from < to && leftKwh > 0) {
        boolean takesFirst = from < begin && (to <= end || excessKwh[from] <= excessKwh[to]);
        int edge = takesFirst ? from : to;
        boolean dropsBegin = excessKwh[begin] > excessKwh[end];
        if ((!takesFirst && to <= end)
            || excessKwh[edge] + block.startPrice >= excessKwh[dropsBegin ? begin : end]) {
          break;
        }
        leftKwh = fill(block, car, edge, edge, 1, leftKwh);
        if (takesFirst) {
          from++;
        } else {
          to--;
        }
        if (dropsBegin) {
          begin++;
        } else {
          end--;
        }
      }
      if (leftKwh < kwh && leftKwh > 0) {
        start = from < to ? cheapestStart(block, car, from, to, leftKwh) : from;
      }
      if (start > to) {
        fill(block, car, to, from, -1, leftKwh);
      } else {
        fill(block, car, start, to, 1, leftKwh);
      }
    }

    /** Runs at full power from one place toward another, and returns the kWh that are left. */
    private double fill(BlockRun block, int car, int from, int to, int way, double kwh) {
      double[] page = energies.page(car);
      int base = energies.base(car);
      double leftKwh = kwh;
      for (int place = from; leftKwh > 0 && place != to + way; place += way) {
        int step = block.steps[place];
        double roomKwh = cars.capacityKwh(car, step);
        double taken = leftKwh < roomKwh ? leftKwh : roomKwh;
        page[base + step] = taken;
        placedKwh[step] += taken;
        leftKwh -= taken;
      }
      return leftKwh;
    }

    private void price(BlockRun block, int first, int last, double share) {
      double sum = 0;
      priceBefore[first] = 0;
      for (int place = first; place <= last; place++) {
        double excess = placedKwh[block.steps[place]] - share * block.targetKwh[place];
        excessKwh[place] = excess;
        sum += excess + block.gapPrice[place];
        priceBefore[place + 1] = sum;
      }
    }

    /** A start beyond the last place is the run that ends there. */
    private int cheapestStart(BlockRun block, int car, int first, int last, double kwh) {
      // In full steps.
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
        best = last + 1;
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
