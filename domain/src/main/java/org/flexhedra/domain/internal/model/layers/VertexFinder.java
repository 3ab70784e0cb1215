package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;

/**
 * Computes the fleet's total energy in each time step if every car charges by the same ranking of
 * the steps: with "third hour, then first, then second", a 10 kW car that needs 15 kWh adds 5, 0
 * and 10 kWh. The optimiser tries many rankings, and builds its plan as a weighted average of their
 * results.
 *
 * <p>Such a load is a <em>vertex</em> of the set of possible loads. The finder works on the fleet's
 * {@link Layers} and not on single cars, takes O(layers + steps²), and is not thread-safe.
 *
 * <p>A layer fills the steps of its window whose rank is at most a threshold: the count-th least
 * rank in the window. So the finder sweeps through time, keeps the kWh of the open layers by
 * threshold, and gives each step the sum over the thresholds from its own rank up.
 */
final class VertexFinder {
  // Above this many steps, a single vertex is cheaper by halving the order than by a quadratic
  // sweep.
  private static final int MOST_STEPS_FOR_ONE_USE = 300;

  // Sweeping fewer layers than this takes less time than handing them to another thread.
  private static final int LEAST_LAYERS_PER_SWEEP = 15_000;

  private final int steps;
  private final int firstStep;
  private final int[] windowsBefore;
  private final int[] windowLast;
  private final int[] windowFrom;
  private final int[] windowEnd;
  private final Layers layers;
  private final int[] greatestCount;

  // By threshold: the kWh of the open layers, and of the layers that close in each step.
  private final double[] openKwh;
  private final double[][] closingKwh;
  // For each later step, how many steps from the sweep's position up to that step have a lower
  // rank.
  private final int[] lowerRanksBefore;
  private final int[] sortedRanks;

  /**
   * A finder for the layers from {@code from} up to {@code to}. It skips the layers that must use
   * their whole window, as no order changes them.
   */
  private VertexFinder(Layers layers, int from, int to) {
    this.layers = layers;
    steps = layers.steps();
    firstStep = from < to ? layers.first(from) : steps;
    windowsBefore = new int[steps + 1];
    greatestCount = new int[steps];
    int mostWindows = (int) Math.min(to - from, steps * (steps + 1L) / 2);
    windowLast = new int[mostWindows];
    windowFrom = new int[mostWindows];
    windowEnd = new int[mostWindows];
    index(from, to);
    openKwh = new double[steps];
    closingKwh = new double[steps][steps];
    lowerRanksBefore = new int[steps];
    sortedRanks = new int[steps + 1];
  }

  private void index(int from, int to) {
    int windows = 0;
    for (int layer = from, next; layer < to; layer = next) {
      next = Math.min(to, layers.windowEnd(layer));
      // Counts rise within a window, so only its last layer can be fixed.
      int end = layers.isFixed(next - 1) ? next - 1 : next;
      if (end > layer) {
        int first = layers.first(layer);
        windowsBefore[first + 1]++;
        greatestCount[first] = Math.max(greatestCount[first], layers.count(end - 1));
        windowLast[windows] = layers.last(layer);
        windowFrom[windows] = layer;
        windowEnd[windows++] = end;
      }
    }
    for (int step = 0; step < steps; step++) {
      windowsBefore[step + 1] += windowsBefore[step];
    }
  }

  /**
   * A function from the steps' ranks to the vertex, for repeated calls by one thread. Many layers
   * are swept as two halves in parallel.
   */
  static Function<int[], double[]> repeated(Layers layers) {
    int share = Math.max(LEAST_LAYERS_PER_SWEEP, (layers.size() + 1) / 2);
    List<VertexFinder> sweeps =
        Parallel.map(layers.size(), share, (from, to) -> new VertexFinder(layers, from, to));
    return rank -> {
      double[] vertex = layers.floorKwh();
      Parallel.map(sweeps.size(), 1, (from, to) -> sweeps.get(from).vertex(rank))
          .forEach(part -> Vectors.addScaled(vertex, 1, part));
      return vertex;
    };
  }

  /** A single vertex, without the quadratic scratch space that a long horizon would need. */
  static double[] once(Layers layers, int[] rank) {
    int steps = layers.steps();
    if (steps <= MOST_STEPS_FOR_ONE_USE) {
      return repeated(layers).apply(rank);
    }
    int half = steps / 2;
    boolean[] early = new boolean[steps];
    for (int step = 0; step < steps; step++) {
      early[step] = rank[step] < half;
    }
    int[] lateRank = Orders.select(rank, early, false);
    Arrays.setAll(lateRank, step -> lateRank[step] - half);
    double[] earlyKwh = once(layers.part(early, true), Orders.select(rank, early, true));
    double[] lateKwh = once(layers.part(early, false), lateRank);
    double[] vertex = new double[steps];
    for (int step = 0, earlySeen = 0; step < steps; step++) {
      vertex[step] = early[step] ? earlyKwh[earlySeen++] : lateKwh[step - earlySeen];
    }
    return vertex;
  }

  /** The kWh in each step, where {@code rank} gives each step's place in the order. */
  private double[] vertex(int[] rank) {
    double[] vertex = new double[steps];
    Arrays.fill(openKwh, 0);
    Arrays.fill(lowerRanksBefore, 0);
    for (int step = firstStep; step < steps; step++) {
      countInLaterSteps(rank, step, 1);
    }
    for (int step = firstStep; step < steps; step++) {
      openLayers(rank, step);
      vertex[step] = Math.max(0, Vectors.sum(openKwh, rank[step], steps));
      Vectors.addScaled(openKwh, -1, closingKwh[step]);
      Arrays.fill(closingKwh[step], 0);
      countInLaterSteps(rank, step, -1);
    }
    return vertex;
  }

  /**
   * Adds {@code change} to {@code lowerRanksBefore} of every later step with a higher rank than
   * this step.
   */
  private void countInLaterSteps(int[] rank, int step, int change) {
    int ownRank = rank[step];
    int[] lower = lowerRanksBefore;
    for (int later = step + 1; later < steps; later++) {
      lower[later] += ((ownRank - rank[later]) >> 31) & change;
    }
  }

  /**
   * Opens the layers that start in a step. An insertion sort of the least ranks gives their
   * thresholds.
   */
  private void openLayers(int[] rank, int first) {
    int needed = greatestCount[first];
    int[] sorted = sortedRanks;
    double[] open = openKwh;
    int next = first;
    for (int window = windowsBefore[first]; window < windowsBefore[first + 1]; window++) {
      int last = windowLast[window];
      for (; next <= last; next++) {
        int place = lowerRanksBefore[next];
        if (place < needed) {
          System.arraycopy(
              sorted, place, sorted, place + 1, Math.min(needed, next - first) - place);
          sorted[place] = rank[next];
        }
      }
      double[] closing = closingKwh[last];
      for (int layer = windowFrom[window], end = windowEnd[window]; layer < end; layer++) {
        int threshold = sorted[layers.count(layer) - 1];
        double kwh = layers.kwh(layer);
        open[threshold] += kwh;
        closing[threshold] += kwh;
      }
    }
  }
}
