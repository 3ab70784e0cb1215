package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;

/**
 * Adds up layers that come in the order of their first steps. It has cells for only one first step
 * at a time, so they stay in the processor's cache.
 */
final class LayerRow implements LayerSum {
  private static final int MOST_WORDS_PER_LAYER = 4;

  private final int steps;
  // The windows of the first step in hand, from the shortest up, each with a cell for every count.
  private final double[] cells;
  private final long[] filled;
  private int rowFirst;
  private final long[] keys;
  private final double[] kwh;
  private int size;

  /** For at most this many layers. */
  LayerRow(int steps, int layers) {
    this.steps = steps;
    cells = new double[cellsBelow(steps)];
    filled = new long[(cells.length + 63) >> 6];
    keys = new long[layers];
    kwh = new double[layers];
  }

  /** Whether there are enough layers to pay for looking through every row. */
  static boolean suits(int steps, int layers) {
    return Math.pow(steps, 3) / 6 / Long.SIZE <= (double) MOST_WORDS_PER_LAYER * layers;
  }

  /** The cells of the windows of up to so many steps. */
  private static int cellsBelow(int length) {
    return length * (length + 1) / 2;
  }

  @Override
  public void add(int first, int last, int count, double layerKwh) {
    if (first != rowFirst) {
      finishRow();
      rowFirst = first;
    }
    int cell = cellsBelow(last - first) + count - 1;
    cells[cell] += layerKwh;
    filled[cell >> 6] |= 1L << cell;
  }

  @Override
  public Layers toLayers() {
    finishRow();
    return new Layers(steps, Arrays.copyOf(keys, size), Arrays.copyOf(kwh, size));
  }

  private void finishRow() {
    int length = 1;
    for (int word = 0, words = (cellsBelow(steps - rowFirst) + 63) >> 6; word < words; word++) {
      for (long left = filled[word]; left != 0; left &= left - 1) {
        int cell = word << 6 | Long.numberOfTrailingZeros(left);
        while (cell >= cellsBelow(length)) {
          length++;
        }
        keys[size] = Layers.key(rowFirst, rowFirst + length - 1, cell - cellsBelow(length - 1) + 1);
        kwh[size++] = cells[cell];
        cells[cell] = 0;
      }
      filled[word] = 0;
    }
  }
}
