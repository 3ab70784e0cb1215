package org.flexhedra.domain.internal.model.layers;

/**
 * A builder that sums many cars' flexibility into one compact {@link Layers}. It takes single
 * <em>layers</em>, each some kWh in any {@code count} steps of a time window, and adds the kWh of
 * layers with the same window and count. The implementations differ only in speed.
 */
interface LayerSum extends LayerSink {
  /** The fastest implementation for about this many layers, in any order. */
  static LayerSum of(int steps, long layers) {
    return LayerGrid.suits(steps, layers) ? new LayerGrid(steps) : new LayerTable(steps, layers);
  }

  Layers toLayers();

  /** The fastest implementation for at most this many layers, which arrive sorted by first step. */
  static LayerSum ofSorted(int steps, int layers) {
    return LayerRow.suits(steps, layers)
        ? new LayerRow(steps, layers)
        : new LayerTable(steps, layers);
  }
}
