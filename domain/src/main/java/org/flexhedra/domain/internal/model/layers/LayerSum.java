package org.flexhedra.domain.internal.model.layers;

/** Adds up layers by window and count. */
interface LayerSum extends LayerSink {
  /** The faster way for about this many layers. */
  static LayerSum of(int steps, long layers) {
    return LayerGrid.suits(steps, layers) ? new LayerGrid(steps) : new LayerTable(steps, layers);
  }

  Layers toLayers();

  /** The same for at most so many, whose first steps never fall. */
  static LayerSum ofSorted(int steps, int layers) {
    return LayerRow.suits(steps, layers)
        ? new LayerRow(steps, layers)
        : new LayerTable(steps, layers);
  }
}
