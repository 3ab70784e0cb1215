package org.flexhedra.domain.internal.schedule;

import java.util.Arrays;
import org.flexhedra.domain.internal.Mixture;

/**
 * For one window of a block, the weight of the orders in which each step comes after a given set of
 * the window's two edges, and after fewer than j of its inner steps. With whole steps, the
 * differences of these rows are the paper's doubly stochastic matrix. One object serves many
 * windows in turn.
 */
final class WindowWeights {
  private static final int EDGE_SETS = 4;
  private static final int AFTER_FIRST = 1;
  private static final int AFTER_LAST = 2;

  private double[] table = {};
  private int[] inOrder = {};
  private int length;
  private int mostInner;

  /**
   * Tabulates the block's steps {@code from} to {@code to}, inclusive.
   *
   * @param spare the spare's index in the block, or -1
   * @param mostFullSteps the most full steps that any of the window's cars takes
   */
  void tabulate(Mixture block, int spare, int from, int to, int mostFullSteps) {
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
      count(block.orders[index], block.weights[index], spare, from);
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

  private void count(int[] order, double weight, int spare, int from) {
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
   * Adds to {@code profileKwh} what a car takes in each step of the window, over the orders in
   * which that step is on one side of the spare.
   */
  void addProfile(
      double[] profileKwh,
      boolean afterSpare,
      double energyKwh,
      double firstKwh,
      double lastKwh,
      double innerKwh) {
    int last = length - 1;
    for (int edges = 0; edges < EDGE_SETS; edges++) {
      double restKwh =
          energyKwh
              - ((edges & AFTER_FIRST) != 0 ? firstKwh : 0)
              - ((edges & AFTER_LAST) != 0 ? lastKwh : 0);
      if (restKwh <= 0) {
        continue;
      }
      int fullSteps = (int) Math.min(mostInner, restKwh / innerKwh);
      double partKwh = Math.max(0, Math.min(innerKwh, restKwh - fullSteps * innerKwh));
      int full = row(edges | (afterSpare ? EDGE_SETS : 0), fullSteps);
      int upToPart = full + length;
      profileKwh[0] += edgeKwh(firstKwh, partKwh, full);
      if (last > 0) {
        profileKwh[last] += edgeKwh(lastKwh, partKwh, full + last);
      }
      double[] weights = table;
      double abovePartKwh = innerKwh - partKwh;
      for (int step = 1; step < last; step++) {
        profileKwh[step] +=
            abovePartKwh * weights[full + step] + partKwh * weights[upToPart + step];
      }
    }
  }

  private double edgeKwh(double capacityKwh, double partKwh, int cell) {
    return capacityKwh * table[cell]
        + Math.min(capacityKwh, partKwh) * (table[cell + length] - table[cell]);
  }
}
