package org.flexhedra.domain.internal;

import java.util.Arrays;

/** Arithmetic on arrays of doubles. */
public final class Vectors {
  private Vectors() {}

  public static double sum(double[] values) {
    return sum(values, 0, values.length);
  }

  /** The sum from {@code from} up to but not including {@code to}. */
  public static double sum(double[] values, int from, int to) {
    // Four independent sums run faster than one, and the JIT may not reorder floating-point
    // additions itself.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < to; i++) {
      first += values[i];
    }
    return first + second + third + fourth;
  }

  public static double dot(double[] left, double[] right) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < left.length; i += 4) {
      first += left[i] * right[i];
      second += left[i + 1] * right[i + 1];
      third += left[i + 2] * right[i + 2];
      fourth += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      first += left[i] * right[i];
    }
    return first + second + third + fourth;
  }

  /** Adds {@code factor} times {@code values} to {@code target}. */
  public static void addScaled(double[] target, double factor, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * values[i];
    }
  }

  public static double[] scaled(double[] values, double factor) {
    double[] result = new double[values.length];
    addScaled(result, factor, values);
    return result;
  }

  public static double[] plus(double[] left, double[] right) {
    double[] result = left.clone();
    addScaled(result, 1, right);
    return result;
  }

  public static double[] minus(double[] left, double[] right) {
    double[] result = left.clone();
    addScaled(result, -1, right);
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** The values at the given indices. */
  public static double[] at(double[] values, int[] indices) {
    double[] result = new double[indices.length];
    Arrays.setAll(result, i -> values[indices[i]]);
    return result;
  }

  public static double max(double[] values) {
    double max = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      max = Math.max(max, value);
    }
    return max;
  }

  public static double maxAbs(double[] values) {
    double max = 0;
    for (double value : values) {
      max = Math.max(max, Math.abs(value));
    }
    return max;
  }

  /** The p-norm for any p from 1 to infinity, scaled so that a large p cannot overflow. */
  public static double norm(double[] values, double p) {
    double largest = maxAbs(values);
    if (largest == 0 || p == Double.POSITIVE_INFINITY) {
      return largest;
    }
    double sum = 0;
    for (double value : values) {
      sum += Math.pow(Math.abs(value) / largest, p);
    }
    return largest * Math.pow(sum, 1 / p);
  }
}
