package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;

/**
 * Adds up charging needs that differ only in their kWh, so that the optimiser has a shorter list to
 * work on: "2 kWh in each of any 3 steps from 18:00 to 22:00" and the same with 5 kWh become one
 * need with 7 kWh. It is the fast way to do so when the needs arrive sorted by their first time
 * step.
 *
 * <p>Such a need is a <em>layer</em> of {@link Layers}, and layers arrive sorted when the optimiser
 * narrows its search to some of the steps. This {@link LayerSum} keeps cells for only one first
 * step at a time, a <em>row</em>, so that the cells stay in the processor's cache.
 */
final class LayerRow implements LayerSum {
  private static final int MOST_WORDS_PER_LAYER = 4;

  private final int steps;
  // The current row: its windows from the shortest up, each with a cell for every count. A bit in
  // `filled` marks each cell that is in use.
  private final double[] cells;
  private final long[] filled;
  private int rowFirst;
  private final long[] keys;
  private final double[] kwh;
  private int size;

  /** Makes room for at most this many layers. */
  LayerRow(int steps, int layers) {
    this.steps = steps;
    cells = new double[cellsUpTo(steps)];
    filled = new long[(cells.length + 63) >> 6];
    keys = new long[layers];
    kwh = new double[layers];
  }

  /** Whether there are enough layers to pay for looking through every row. */
  static boolean suits(int steps, int layers) {
    return Math.pow(steps, 3) / 6 / Long.SIZE <= (double) MOST_WORDS_PER_LAYER * layers;
  }

  /** The number of cells that a row needs for its windows of up to {@code length} steps. */
  static int cellsUpTo(int length) {
    return length * (length + 1) / 2;
  }

  @Override
  public void add(int first, int last, int count, double layerKwh) {
    if (first != rowFirst) {
      finishRow();
      rowFirst = first;
    }
    int cell = cellsUpTo(last - first) + count - 1;
    cells[cell] += layerKwh;
    filled[cell >> 6] |= 1L << cell;
  }

  @Override
  public Layers toLayers() {
    finishRow();
    return new Layers(steps, Arrays.copyOf(keys, size), Arrays.copyOf(kwh, size));
  }

  /** Appends the current row's layers to the result, and clears the cells. */
  private void finishRow() {
    int length = 1;
    for (int word = 0, words = (cellsUpTo(steps - rowFirst) + 63) >> 6; word < words; word++) {
      for (long left = filled[word]; left != 0; left &= left - 1) {
        int cell = word << 6 | Long.numberOfTrailingZeros(left);
        while (cell >= cellsUpTo(length)) {
          length++;
        }
        keys[size] = Layers.key(rowFirst, rowFirst + length - 1, cell - cellsUpTo(length - 1) + 1);
        kwh[size++] = cells[cell];
        cells[cell] = 0;
      }
      filled[word] = 0;
    }
  }
}
