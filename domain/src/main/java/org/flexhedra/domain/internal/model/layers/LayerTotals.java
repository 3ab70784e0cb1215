package org.flexhedra.domain.internal.model.layers;

/**
 * Simple bounds on a fleet's charging: its total energy, and the least and the most energy that it
 * can take in each single time step. The optimiser asks for them often, so they are computed once
 * and cached by {@link Layers}, the description of what all cars together can charge.
 */
final class LayerTotals {
  final double totalKwh;
  final double[] floorKwh;
  final double[] ceilingKwh;

  LayerTotals(Layers layers) {
    RangeSums fixed = new RangeSums(layers.steps());
    RangeSums all = new RangeSums(layers.steps());
    double total = 0;
    double roundingError = 0;
    for (int layer = 0; layer < layers.size(); ) {
      int first = layers.first(layer);
      int last = layers.last(layer);
      double windowKwh = 0;
      double term = -roundingError;
      for (int end = layers.windowEnd(layer); layer < end; layer++) {
        windowKwh += layers.kwh(layer);
        term += layers.kwh(layer) * layers.count(layer);
      }
      all.add(first, last, windowKwh);
      if (layers.isFixed(layer - 1)) {
        fixed.add(first, last, layers.kwh(layer - 1));
      }
      // Kahan summation, since millions of terms would otherwise cost the last digits of the total.
      double sum = total + term;
      roundingError = sum - total - term;
      total = sum;
    }
    totalKwh = total;
    floorKwh = fixed.sums();
    ceilingKwh = all.sums();
  }

  /**
   * Sums constants over ranges of steps, by a difference array. A step in no range gets exactly 0.
   */
  private static final class RangeSums {
    private final double[] change;
    private final int[] opened;

    RangeSums(int steps) {
      change = new double[steps + 1];
      opened = new int[steps + 1];
    }

    void add(int first, int last, double kwh) {
      change[first] += kwh;
      change[last + 1] -= kwh;
      opened[first]++;
      opened[last + 1]--;
    }

    double[] sums() {
      double[] sums = new double[change.length - 1];
      double running = 0;
      int open = 0;
      for (int step = 0; step < sums.length; step++) {
        open += opened[step];
        running = open == 0 ? 0 : Math.max(0, running + change[step]);
        sums[step] = running;
      }
      return sums;
    }
  }
}
