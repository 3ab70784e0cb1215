package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;

/**
 * Builds {@link Layers}, the compact description of what all cars together can charge, for a plan
 * with any number of time steps.
 *
 * <p>This general {@link LayerSum} takes layers in any order, in amortised constant time. It
 * buffers them and radix-sorts each batch, which is faster than hashing once the table outgrows the
 * cache.
 */
public final class LayerTable implements LayerSum {
  private static final int LEAST_BATCH = 1 << 15;
  private static final int MOST_INITIAL_CAPACITY = 1 << 18;

  private Layers sum;
  private long[] keys;
  private double[] kwh;
  private int buffered;

  public LayerTable(int steps) {
    this(steps, 0);
  }

  /** Starts with a buffer for about this many layers, up to a cap. */
  LayerTable(int steps, long layers) {
    keys = new long[(int) Math.max(64, Math.min(MOST_INITIAL_CAPACITY, layers))];
    kwh = new double[keys.length];
    sum = Layers.of(steps, keys, kwh, 0);
  }

  /** Adds a layer, unless it has no energy. */
  @Override
  public void add(int first, int last, int count, double layerKwh) {
    if (buffered == keys.length) {
      makeRoom();
    }
    keys[buffered] = Layers.key(first, last, count);
    kwh[buffered] = layerKwh;
    buffered += layerKwh > 0 ? 1 : 0;
  }

  @Override
  public Layers toLayers() {
    sum = sum.plus(Layers.of(sum.steps(), keys, kwh, buffered));
    buffered = 0;
    return sum;
  }

  private void makeRoom() {
    if (buffered >= Math.max(LEAST_BATCH, 2L * sum.size())) {
      toLayers();
    } else {
      Layers.requireMemory(2L * buffered);
      keys = Arrays.copyOf(keys, 2 * buffered);
      kwh = Arrays.copyOf(kwh, 2 * buffered);
    }
  }
}
