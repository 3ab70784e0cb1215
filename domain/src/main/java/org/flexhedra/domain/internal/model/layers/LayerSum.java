package org.flexhedra.domain.internal.model.layers;

/**
 * A builder of {@link Layers}, the compact description of what all cars together can charge. It
 * takes the pieces of the cars' needs, called <em>layers</em>, one at a time, and merges those that
 * differ only in their kWh. The implementations differ only in speed.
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
