package org.flexhedra.domain.internal.layers;

import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;

/** Adds up layers by window and count, in constant time each. */
public final class LayerTable implements LayerSink {
  private static final int BYTES_PER_SLOT = 40;

  private final int steps;
  // Open addressing. No key is 0, because no count is.
  private long[] keys;
  private double[] kwh;
  private int size;

  public LayerTable(int steps) {
    this.steps = steps;
    this.keys = new long[64];
    this.kwh = new double[64];
  }

  @Override
  public void add(int first, int last, int count, double layerKwh) {
    long key = Layers.key(first, last, count);
    int slot = slotOf(key);
    kwh[slot] += layerKwh;
    if (keys[slot] == 0) {
      keys[slot] = key;
      if (++size > keys.length / 2) {
        grow();
      }
    }
  }

  public void addAll(Layers layers) {
    for (int layer = 0; layer < layers.size(); layer++) {
      add(layers.first(layer), layers.last(layer), layers.count(layer), layers.kwh(layer));
    }
  }

  public Layers toLayers() {
    long[] usedKeys = new long[size];
    double[] usedKwh = new double[size];
    int used = 0;
    for (int slot = 0; slot < keys.length; slot++) {
      if (kwh[slot] > 0) {
        usedKeys[used] = keys[slot];
        usedKwh[used++] = kwh[slot];
      }
    }
    return Layers.of(steps, usedKeys, usedKwh, used);
  }

  private int slotOf(long key) {
    int mask = keys.length - 1;
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (keys[slot] != key && keys[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    double[] oldKwh = kwh;
    Memory.require(
        2L * oldKeys.length * BYTES_PER_SLOT,
        "An aggregate of more than " + Numbers.count(size) + " layers");
    keys = new long[2 * oldKeys.length];
    kwh = new double[2 * oldKeys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldKeys[old] != 0) {
        int slot = slotOf(oldKeys[old]);
        keys[slot] = oldKeys[old];
        kwh[slot] = oldKwh[old];
      }
    }
  }
}
