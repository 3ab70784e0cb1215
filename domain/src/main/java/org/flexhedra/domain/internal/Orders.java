package org.flexhedra.domain.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;

/**
 * Helpers for arrays of indices: sorting, selecting and searching. An <em>order</em> is a
 * permutation of 0 to n-1, listed from first to last.
 */
public final class Orders {
  private Orders() {}

  public static int[] identity(int size) {
    int[] order = new int[size];
    Arrays.setAll(order, i -> i);
    return order;
  }

  /** The indices of {@code keys} from the least key up, by a stable merge sort. */
  public static int[] ascending(double[] keys) {
    int size = keys.length;
    int[] order = identity(size);
    int[] merged = new int[size];
    for (int width = 1; width < size; width *= 2) {
      for (int from = 0; from < size; from += 2 * width) {
        int middle = Math.min(size, from + width);
        int to = Math.min(size, middle + width);
        int left = from;
        int right = middle;
        for (int out = from; out < to; out++) {
          boolean takeLeft =
              right == to || (left < middle && keys[order[left]] <= keys[order[right]]);
          merged[out] = takeLeft ? order[left++] : order[right++];
        }
      }
      int[] swap = order;
      order = merged;
      merged = swap;
    }
    return order;
  }

  /** The chosen numbers and then the others, each in rising order. */
  public static int[] chosenFirst(int size, IntPredicate chosen) {
    return IntStream.concat(
            IntStream.range(0, size).filter(chosen),
            IntStream.range(0, size).filter(chosen.negate()))
        .toArray();
  }

  /** The place of the first entry that is at least {@code value}, in a rising array. */
  public static int firstAtLeast(int[] rising, int value) {
    int found = Arrays.binarySearch(rising, value);
    return found >= 0 ? found : -found - 1;
  }

  /**
   * {@link #firstAtLeast} as a function. It uses a table in place of binary search if about this
   * many lookups pay for the table.
   */
  public static IntUnaryOperator placesIn(int[] rising, int lookups) {
    if (rising.length == 0 || rising[rising.length - 1] - rising[0] > 8L * lookups) {
      return value -> firstAtLeast(rising, value);
    }
    int least = rising[0];
    int[] places = new int[rising[rising.length - 1] - least + 2];
    for (int offset = 1; offset < places.length; offset++) {
      int before = places[offset - 1];
      places[offset] = rising[before] < least + offset ? before + 1 : before;
    }
    return value -> places[Math.max(0, Math.min(places.length - 1, value - least))];
  }

  /** The values at the given indices. */
  public static int[] at(int[] values, int[] indices) {
    int[] result = new int[indices.length];
    Arrays.setAll(result, i -> values[indices[i]]);
    return result;
  }

  /** Each number's place in the order. */
  public static int[] ranks(int[] order) {
    int[] rank = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      rank[order[place]] = place;
    }
    return rank;
  }

  /** The entries of {@code values} whose flag is {@code wanted}. */
  public static int[] select(int[] values, boolean[] flags, boolean wanted) {
    int[] selected = new int[values.length];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (flags[i] == wanted) {
        selected[count++] = values[i];
      }
    }
    return Arrays.copyOf(selected, count);
  }

  /** Throws unless {@code order} lists each of 0 to {@code size - 1} once. */
  public static void require(int[] order, int size) {
    String advice = ". List each of 0 to " + (size - 1) + " once.";
    if (order.length != size) {
      throw new InvalidInputException("The order has " + order.length + " entries" + advice);
    }
    boolean[] seen = new boolean[size];
    for (int element : order) {
      if (element < 0 || element >= size || seen[element]) {
        throw new InvalidInputException("The order has a stray or second " + element + advice);
      }
      seen[element] = true;
    }
  }
}
