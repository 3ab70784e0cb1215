package org.flexhedra.domain.internal.model.layers;

/**
 * Builds {@link Layers}, the compact description of what all cars together can charge, for a plan
 * with few time steps.
 *
 * <p>This {@link LayerSum} adds each layer's kWh to a dense array with a cell for every possible
 * layer, about steps³ / 6 in all. With few steps, that is faster than sorting the layers.
 */
final class LayerGrid implements LayerSum {
  private static final int MOST_CELLS_PER_LAYER = 2;

  private final int steps;
  // Where the cells of each first step begin. They hold its windows from the shortest up, each with
  // a cell for every count.
  private final int[] cellsBefore;
  private final double[] kwh;

  LayerGrid(int steps) {
    this.steps = steps;
    cellsBefore = new int[steps + 1];
    for (int first = 0; first < steps; first++) {
      cellsBefore[first + 1] = cellsBefore[first] + LayerRow.cellsUpTo(steps - first);
    }
    kwh = new double[cellsBefore[steps]];
  }

  /** Whether the dense array is small enough to pay for about this many layers. */
  static boolean suits(int steps, long layers) {
    return steps * (steps + 1L) * (steps + 2) / 6
        <= Math.min(MOST_CELLS_PER_LAYER * layers, 1 << 23);
  }

  @Override
  public void add(int first, int last, int count, double layerKwh) {
    kwh[cellsBefore[first] + LayerRow.cellsUpTo(last - first) + count - 1] += layerKwh;
  }

  @Override
  public Layers toLayers() {
    int size = 0;
    for (double cell : kwh) {
      size += cell > 0 ? 1 : 0;
    }
    long[] keys = new long[size];
    double[] filled = new double[size];
    for (int first = 0, cell = 0, layer = 0; first < steps; first++) {
      for (int last = first; last < steps; last++) {
        for (int count = 1; count <= last - first + 1; count++, cell++) {
          if (kwh[cell] > 0) {
            keys[layer] = Layers.key(first, last, count);
            filled[layer++] = kwh[cell];
          }
        }
      }
    }
    return new Layers(steps, keys, filled);
  }
}
