package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A compact description of when a fleet can charge, and how much, from which the optimiser plans
 * without looking at single cars. It is a list of simple charging needs called <em>layers</em>,
 * such as "2.5 kWh in each of any 3 of the time steps from 18:00 to 22:00". Every car with a fixed
 * energy is the sum of a few layers, and layers that differ only in their kWh add up, so the list's
 * size is bounded however many cars there are.
 *
 * <p>The layer (first, last, count, kWh) takes that many kWh in each of any {@code count} steps of
 * the <em>window</em> from first to last, or any weighted mean of such choices. The layers are
 * distinct, and sorted by first step, last step and count. Together they give exactly the total
 * loads that the cars can take, the fleet's <em>flexibility</em>.
 *
 * <p>The layers of one window add up to that window's permutahedron in Mukhi and Abate, "An Exact
 * Characterisation of Flexibility in Populations of Electric Vehicles". Entry j of the
 * permutahedron's vector is the kWh of the layers with a count of j or more.
 */
public final class Layers {
  // A key packs a layer's first step, last step and count into three fields of this many bits.
  private static final int FIELD_BITS = 21;
  private static final int FIELD_MASK = (1 << FIELD_BITS) - 1;

  // Sorting and merging hold a second copy.
  private static final int BYTES_PER_LAYER = 40;

  private final int steps;
  private final long[] keys;
  private final double[] kwh;
  private volatile @Nullable LayerTotals totals;

  /** The keys must be distinct and rising. */
  Layers(int steps, long[] keys, double[] kwh) {
    this.steps = steps;
    this.keys = keys;
    this.kwh = kwh;
  }

  static long key(int first, int last, int count) {
    return (long) first << (2 * FIELD_BITS) | (long) last << FIELD_BITS | count;
  }

  /**
   * Radix-sorts the first {@code size} entries, and adds up entries with equal keys. Overwrites
   * both arrays.
   */
  static Layers of(int steps, long[] keys, double[] kwh, int size) {
    long[] otherKeys = new long[size];
    double[] otherKwh = new double[size];
    sortByField(0, steps, size, keys, kwh, otherKeys, otherKwh);
    sortByField(FIELD_BITS, steps, size, otherKeys, otherKwh, keys, kwh);
    sortByField(2 * FIELD_BITS, steps, size, keys, kwh, otherKeys, otherKwh);
    int distinct = 0;
    for (int i = 0; i < size; i++) {
      if (distinct > 0 && keys[distinct - 1] == otherKeys[i]) {
        kwh[distinct - 1] += otherKwh[i];
      } else {
        keys[distinct] = otherKeys[i];
        kwh[distinct++] = otherKwh[i];
      }
    }
    return new Layers(steps, Arrays.copyOf(keys, distinct), Arrays.copyOf(kwh, distinct));
  }

  static void requireMemory(long layers) {
    if (!Memory.fits(layers * BYTES_PER_LAYER)) {
      throw Memory.refusal(
          layers * BYTES_PER_LAYER, "An aggregate of " + Numbers.count(layers) + " layers");
    }
  }

  /** The sum of these layers and other layers on the same steps. */
  Layers plus(Layers other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    requireMemory((long) size() + other.size());
    long[] sumKeys = new long[size() + other.size()];
    double[] sumKwh = new double[sumKeys.length];
    int size = 0;
    for (int left = 0, right = 0; left < size() || right < other.size(); size++) {
      long leftKey = left < size() ? keys[left] : Long.MAX_VALUE;
      long rightKey = right < other.size() ? other.keys[right] : Long.MAX_VALUE;
      sumKeys[size] = Math.min(leftKey, rightKey);
      sumKwh[size] =
          (leftKey <= rightKey ? kwh[left++] : 0) + (rightKey <= leftKey ? other.kwh[right++] : 0);
    }
    return new Layers(steps, Arrays.copyOf(sumKeys, size), Arrays.copyOf(sumKwh, size));
  }

  /** These layers with each kWh multiplied by a factor. */
  Layers times(double factor) {
    return new Layers(steps, keys, Vectors.scaled(kwh, factor));
  }

  /**
   * What these layers can take in longer steps, each of which joins some neighbours. Their number
   * must divide the steps.
   */
  Layers joining(int neighbours) {
    LayerSum joined = LayerSum.of(steps / neighbours, 4L * size());
    for (int layer = 0; layer < size(); layer++) {
      int first = first(layer);
      int last = last(layer);
      joined.addCar(
          first / neighbours,
          last / neighbours,
          kwh[layer] * (neighbours - first % neighbours),
          kwh[layer] * (last % neighbours + 1),
          kwh[layer] * neighbours,
          kwh[layer] * count(layer));
    }
    return joined.toLayers();
  }

  private static void sortByField(
      int shift, int steps, int size, long[] keys, double[] kwh, long[] toKeys, double[] toKwh) {
    int[] next = new int[steps + 2];
    for (int i = 0; i < size; i++) {
      next[((int) (keys[i] >>> shift) & FIELD_MASK) + 1]++;
    }
    for (int value = 0; value <= steps; value++) {
      next[value + 1] += next[value];
    }
    for (int i = 0; i < size; i++) {
      int place = next[(int) (keys[i] >>> shift) & FIELD_MASK]++;
      toKeys[place] = keys[i];
      toKwh[place] = kwh[i];
    }
  }

  public int steps() {
    return steps;
  }

  public int size() {
    return keys.length;
  }

  public int first(int layer) {
    return (int) (keys[layer] >>> (2 * FIELD_BITS));
  }

  public int last(int layer) {
    return (int) (keys[layer] >>> FIELD_BITS) & FIELD_MASK;
  }

  public int count(int layer) {
    return (int) keys[layer] & FIELD_MASK;
  }

  public double kwh(int layer) {
    return kwh[layer];
  }

  /** The index of the next layer with a different window, or {@link #size} if there is none. */
  int windowEnd(int layer) {
    long lastKey = keys[layer] | FIELD_MASK;
    int end = layer + 1;
    while (end < keys.length && keys[end] <= lastKey) {
      end++;
    }
    return end;
  }

  /** Whether a layer must use every step of its window. */
  public boolean isFixed(int layer) {
    return count(layer) == last(layer) - first(layer) + 1;
  }

  private LayerTotals totals() {
    LayerTotals known = totals;
    if (known == null) {
      known = new LayerTotals(this);
      totals = known;
    }
    return known;
  }

  public double totalKwh() {
    return totals().totalKwh;
  }

  /** The least that these layers can take in each step. */
  public double[] floorKwh() {
    return totals().floorKwh.clone();
  }

  /** The most that these layers can take in each step. */
  public double[] ceilingKwh() {
    return totals().ceilingKwh.clone();
  }

  /**
   * The layers within one side of a cut, when the {@code early} steps are filled before the others.
   * That side's steps are numbered from 0 again, so each window stays a range of steps.
   *
   * @param keepEarly true for the early side, false for the rest
   */
  public Layers part(boolean[] early, boolean keepEarly) {
    int[] keptBefore = new int[steps + 1];
    for (int step = 0; step < steps; step++) {
      keptBefore[step + 1] = keptBefore[step] + (early[step] == keepEarly ? 1 : 0);
    }
    LayerSum part = LayerSum.ofSorted(keptBefore[steps], size());
    for (int layer = 0; layer < size(); layer++) {
      int from = keptBefore[first(layer)];
      int kept = keptBefore[last(layer) + 1] - from;
      int others = last(layer) - first(layer) + 1 - kept;
      int count = keepEarly ? Math.min(kept, count(layer)) : count(layer) - others;
      if (count > 0) {
        part.add(from, from + kept - 1, count, kwh[layer]);
      }
    }
    return part.toLayers();
  }
}
