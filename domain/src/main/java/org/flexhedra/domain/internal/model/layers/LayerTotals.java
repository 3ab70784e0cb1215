package org.flexhedra.domain.internal.model.layers;

/** What some layers take in all, and the least and most that they can take in each step. */
final class LayerTotals {
  final double totalKwh;
  final double[] floorKwh;
  final double[] ceilingKwh;

  LayerTotals(Layers layers) {
    Spans fixed = new Spans(layers.steps());
    Spans all = new Spans(layers.steps());
    double total = 0;
    double lost = 0;
    for (int layer = 0; layer < layers.size(); ) {
      int first = layers.first(layer);
      int last = layers.last(layer);
      double windowKwh = 0;
      double term = -lost;
      for (int end = layers.windowEnd(layer); layer < end; layer++) {
        windowKwh += layers.kwh(layer);
        term += layers.kwh(layer) * layers.count(layer);
      }
      all.add(first, last, windowKwh);
      if (layers.isFixed(layer - 1)) {
        fixed.add(first, last, layers.kwh(layer - 1));
      }
      // Compensated, since millions of terms would otherwise cost the last digits of a total.
      double sum = total + term;
      lost = sum - total - term;
      total = sum;
    }
    totalKwh = total;
    floorKwh = fixed.sums();
    ceilingKwh = all.sums();
  }

  /** Adds up runs of steps. A step in none gets exactly 0. */
  private static final class Spans {
    private final double[] change;
    private final int[] opened;

    Spans(int steps) {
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
