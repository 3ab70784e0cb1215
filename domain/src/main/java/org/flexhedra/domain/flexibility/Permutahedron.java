package org.flexhedra.domain.flexibility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The convex hull of all permutations of one vector (Definition 1 of Mukhi and Abate, <em>An Exact
 * Characterisation of Flexibility in Populations of Electric Vehicles</em>).
 */
public final class Permutahedron {
  /** The most vertices that {@link #vertices} lists. */
  public static final int MAX_LISTED_VERTICES = 100_000;

  private static final double RELATIVE_TOLERANCE = 1e-9;

  private final double[] descending;

  private Permutahedron(double[] entries) {
    descending = sortedDown(entries);
  }

  /** The permutahedron of these entries, in any order. */
  public static Permutahedron of(double... entries) {
    for (double entry : entries) {
      if (!Double.isFinite(entry)) {
        throw new InvalidInputException("A permutahedron needs finite entries, not " + entry + ".");
      }
    }
    return new Permutahedron(entries);
  }

  /** The set of a car that takes exactly {@code energyKwh} in whole steps (Theorem 1). */
  public static Permutahedron ofCar(int steps, double maxKwhPerStep, double energyKwh) {
    double fitsKwh = steps * maxKwhPerStep;
    if (steps < 0 || !(energyKwh >= 0 && energyKwh <= fitsKwh * (1 + RELATIVE_TOLERANCE))) {
      throw new InvalidInputException(
          "%d steps of %s kWh cannot hold %s kWh. Give an energy from 0 to their product."
              .formatted(steps, Numbers.plain(maxKwhPerStep), Numbers.plain(energyKwh)));
    }
    double[] entries = new double[steps];
    Arrays.setAll(
        entries, step -> Math.max(0, Math.min(maxKwhPerStep, energyKwh - step * maxKwhPerStep)));
    return of(entries);
  }

  /** The number of coordinates. */
  public int dimension() {
    return descending.length;
  }

  /** The vertex whose entries fall from first to last: the paper's v, or its nu for a sum. */
  public double[] monotoneVertex() {
    return descending.clone();
  }

  /** The vertex that gives the largest entry to the order's first coordinate, and so on. */
  public double[] vertex(int[] order) {
    Orders.require(order, dimension());
    return Vectors.at(descending, Orders.ranks(order));
  }

  /**
   * Every distinct vertex, in falling lexicographic order.
   *
   * @throws InvalidInputException if there are more than {@link #MAX_LISTED_VERTICES}
   */
  public List<double[]> vertices() {
    requireFewVertices();
    List<double[]> vertices = new ArrayList<>();
    double[] vertex = descending.clone();
    do {
      vertices.add(vertex.clone());
    } while (stepToPreviousPermutation(vertex));
    return vertices;
  }

  /**
   * Whether a point lies in the set, within a relative 1e-9. It does if its sum is the set's, and
   * no k of its entries add up to more than the set's k largest.
   */
  public boolean contains(double[] point) {
    requireDimension(point.length);
    double tolerance = RELATIVE_TOLERANCE * Vectors.norm(descending, 1);
    double[] sorted = sortedDown(point);
    double excess = 0;
    for (int i = 0; i < sorted.length; i++) {
      excess += sorted[i] - descending[i];
      if (excess > tolerance) {
        return false;
      }
    }
    return excess >= -tolerance;
  }

  /** The Minkowski sum, which is the permutahedron of the summed monotone vertices (equation 9). */
  public Permutahedron plus(Permutahedron other) {
    requireDimension(other.dimension());
    return of(Vectors.plus(descending, other.descending));
  }

  private void requireDimension(int other) {
    if (other != dimension()) {
      throw new InvalidInputException(
          "This permutahedron has " + dimension() + " coordinates, not " + other + ".");
    }
  }

  private void requireFewVertices() {
    double count = 1;
    int repeats = 0;
    for (int i = 0; i < descending.length; i++) {
      repeats = i > 0 && descending[i] == descending[i - 1] ? repeats + 1 : 1;
      count = count * (i + 1) / repeats;
    }
    if (count > MAX_LISTED_VERTICES) {
      throw new InvalidInputException(
          "This permutahedron has more than "
              + Numbers.count(MAX_LISTED_VERTICES)
              + " vertices. Ask for them one at a time, with vertex(order).");
    }
  }

  private static boolean stepToPreviousPermutation(double[] entries) {
    int pivot = entries.length - 2;
    while (pivot >= 0 && entries[pivot] <= entries[pivot + 1]) {
      pivot--;
    }
    if (pivot < 0) {
      return false;
    }
    int smaller = entries.length - 1;
    while (entries[smaller] >= entries[pivot]) {
      smaller--;
    }
    swap(entries, pivot, smaller);
    reverseFrom(entries, pivot + 1);
    return true;
  }

  private static double[] sortedDown(double[] entries) {
    double[] sorted = Vectors.scaled(entries, 1); // A copy, with any -0 turned into 0.
    Arrays.sort(sorted);
    reverseFrom(sorted, 0);
    return sorted;
  }

  private static void reverseFrom(double[] entries, int from) {
    for (int left = from, right = entries.length - 1; left < right; left++, right--) {
      swap(entries, left, right);
    }
  }

  private static void swap(double[] entries, int left, int right) {
    double kept = entries[left];
    entries[left] = entries[right];
    entries[right] = kept;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Permutahedron that && Arrays.equals(descending, that.descending);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(descending);
  }

  @Override
  public String toString() {
    return "Permutahedron" + Arrays.toString(descending);
  }
}
