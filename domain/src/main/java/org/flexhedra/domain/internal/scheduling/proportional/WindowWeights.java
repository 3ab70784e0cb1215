package org.flexhedra.domain.internal.scheduling.proportional;

import java.util.Arrays;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * A lookup table that speeds up {@link Proportional}, which divides the fleet's planned load into a
 * charging schedule for each car. Work that is the same for all cars with a choice among the same
 * time steps, their <em>window</em>, is done once here.
 *
 * <p>A car's schedule is a weighted mean over many <em>orders</em>, which are rankings of the
 * steps. The table gives that mean in O(stay), however many orders there are. One object is reused
 * for many windows.
 *
 * <p>What a car takes in a step depends on which steps an order fills earlier: whether the window's
 * first and last step, its <em>edges</em>, are among them, and how many inner steps are. So for
 * each step, set of edges and count j, the table holds the total weight of the orders in which the
 * step comes after just those edges and after fewer than j inner steps. With whole steps, the
 * differences of these rows are the doubly stochastic matrix of the paper that {@link Proportional}
 * cites.
 */
final class WindowWeights {
  private static final int EDGE_SETS = 4;
  private static final int AFTER_FIRST = 1;
  private static final int AFTER_LAST = 2;

  private double[] table = {};
  private int[] inOrder = {};
  private int[] steps = {};
  private int from;
  private int length;
  private int mostInner;

  // For the current car, by set of edges: the table's row for its number of full steps, and the
  // energy left after those steps.
  private final int[] fullRow = new int[EDGE_SETS];
  private final double[] partKwhLeft = new double[EDGE_SETS];

  /**
   * Tabulates the block's steps {@code from} to {@code to}, inclusive.
   *
   * @param spare the spare's index in the block, or -1
   * @param mostFullSteps the most full steps that any of the window's cars takes
   */
  void tabulate(WeightedFillOrders block, int spare, int from, int to, int mostFullSteps) {
    this.steps = block.elements;
    this.from = from;
    length = to - from + 1;
    mostInner = Math.min(mostFullSteps, Math.max(0, length - 2));
    int parts = (spare < 0 ? 1 : 2) * EDGE_SETS;
    int size = row(parts, 0);
    if (table.length < size) {
      table = new double[2 * size];
    }
    if (inOrder.length <= block.elements.length) {
      inOrder = new int[block.elements.length + 1];
    }
    Arrays.fill(table, 0, size, 0);
    for (int index = 0; index < block.orders.length; index++) {
      addOrder(block.orders[index], block.weights[index], spare);
    }
    for (int part = 0; part < parts; part++) {
      for (int cell = row(part, 2), end = row(part + 1, 0); cell < end; cell++) {
        table[cell] += table[cell - length];
      }
    }
  }

  private int row(int part, int inner) {
    return (part * (mostInner + 2) + inner) * length;
  }

  private void addOrder(int[] order, double weight, int spare) {
    // Beyond its two edges, the spare and mostInner + 1 inner steps, no car has energy left.
    int wanted = Math.min(length + (spare < 0 ? 0 : 1), mostInner + 4);
    int found = 0;
    for (int place = 0; found < wanted; place++) {
      int element = order[place];
      int step = element - from;
      inOrder[found] = element == spare ? -1 : step;
      found += (~(step | (length - 1 - step)) >>> 31) | (element == spare ? 1 : 0);
    }
    int part = 0;
    int inner = 0;
    for (int place = 0; place < found && inner <= mostInner; place++) {
      int step = inOrder[place];
      if (step < 0) {
        part |= EDGE_SETS;
        continue;
      }
      table[row(part, inner + 1) + step] += weight;
      if (step == 0) {
        part |= AFTER_FIRST;
      } else if (step == length - 1) {
        part |= AFTER_LAST;
      } else {
        inner++;
      }
    }
  }

  /**
   * Adds a car's weighted energy in each step of the window. Only the orders count in which the
   * step is after the spare, or only those in which it is before, as {@code afterSpare} says.
   */
  void addProfile(StepEnergies energies, int car, boolean afterSpare, double energyKwh) {
    Cars cars = energies.cars;
    double[] page = energies.page(car);
    int base = energies.base(car);
    int last = length - 1;
    double innerKwh = cars.innerKwh[car];
    double firstKwh = cars.capacityKwh(car, steps[from]);
    double lastKwh = cars.capacityKwh(car, steps[from + last]);
    for (int edges = 0; edges < EDGE_SETS; edges++) {
      double restKwh =
          energyKwh
              - ((edges & AFTER_FIRST) != 0 ? firstKwh : 0)
              - ((edges & AFTER_LAST) != 0 ? lastKwh : 0);
      int fullSteps = restKwh > 0 ? (int) Math.min(mostInner, restKwh / innerKwh) : 0;
      double partKwh = Math.max(0, Math.min(innerKwh, restKwh - fullSteps * innerKwh));
      int full = row(edges | (afterSpare ? EDGE_SETS : 0), fullSteps);
      page[base + steps[from]] += edgeKwh(firstKwh, partKwh, full);
      if (last > 0) {
        page[base + steps[from + last]] += edgeKwh(lastKwh, partKwh, full + last);
      }
      fullRow[edges] = full;
      partKwhLeft[edges] = partKwh;
    }
    addInnerSteps(page, base, innerKwh);
  }

  // The four sets of edges share one loop, which is where the scheduler spends its time.
  private void addInnerSteps(double[] page, int base, double innerKwh) {
    int none = fullRow[0];
    int first = fullRow[1];
    int last = fullRow[2];
    int both = fullRow[3];
    double nonePart = partKwhLeft[0];
    double firstPart = partKwhLeft[1];
    double lastPart = partKwhLeft[2];
    double bothPart = partKwhLeft[3];
    for (int step = 1; step < length - 1; step++) {
      page[base + steps[from + step]] +=
          (innerKwh(innerKwh, nonePart, none + step) + innerKwh(innerKwh, firstPart, first + step))
              + (innerKwh(innerKwh, lastPart, last + step)
                  + innerKwh(innerKwh, bothPart, both + step));
    }
  }

  private double innerKwh(double capacityKwh, double partKwh, int cell) {
    return (capacityKwh - partKwh) * table[cell] + partKwh * table[cell + length];
  }

  private double edgeKwh(double capacityKwh, double partKwh, int cell) {
    return capacityKwh * table[cell]
        + Math.min(capacityKwh, partKwh) * (table[cell + length] - table[cell]);
  }
}
