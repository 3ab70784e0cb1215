package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;

/**
 * Adds up layers by window and count, in constant time each on average. It sorts them in batches,
 * which is faster than hashing once the table outgrows the cache.
 */
public final class LayerTable implements LayerSum {
  private static final int LEAST_BATCH = 1 << 15;
  private static final int MOST_AT_FIRST = 1 << 18;

  private Layers sum;
  private long[] keys;
  private double[] kwh;
  private int waiting;

  public LayerTable(int steps) {
    this(steps, 0);
  }

  /** With room for about this many layers, or for a batch of them. */
  LayerTable(int steps, long layers) {
    keys = new long[(int) Math.max(64, Math.min(MOST_AT_FIRST, layers))];
    kwh = new double[keys.length];
    sum = Layers.of(steps, keys, kwh, 0);
  }

  /** Adds a layer, unless it has no energy. */
  @Override
  public void add(int first, int last, int count, double layerKwh) {
    if (waiting == keys.length) {
      makeRoom();
    }
    keys[waiting] = Layers.key(first, last, count);
    kwh[waiting] = layerKwh;
    waiting += layerKwh > 0 ? 1 : 0;
  }

  @Override
  public Layers toLayers() {
    sum = sum.plus(Layers.of(sum.steps(), keys, kwh, waiting));
    waiting = 0;
    return sum;
  }

  private void makeRoom() {
    if (waiting >= Math.max(LEAST_BATCH, 2L * sum.size())) {
      toLayers();
    } else {
      Layers.requireMemory(2L * waiting);
      keys = Arrays.copyOf(keys, 2 * waiting);
      kwh = Arrays.copyOf(kwh, 2 * waiting);
    }
  }
}
