package org.flexhedra.domain.internal.methods.split;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * Wolfe's corral: affinely independent points, weighted to give the point of their hull that is
 * nearest to the origin. The points, each with a 1 appended, are kept as a QR factorisation.
 */
final class Corral {
  private static final double DEPENDENT = 1e-13;

  private final int dimension;
  private final double[][] points;
  private final int[][] orders;
  private final double[] weights;
  private final double[][] basis;
  private final double[][] triangleColumns;
  private int size;

  Corral(int dimension) {
    this.dimension = dimension;
    points = new double[dimension][];
    orders = new int[dimension][];
    weights = new double[dimension];
    basis = new double[dimension][];
    triangleColumns = new double[dimension][];
  }

  /**
   * Adds a vertex with the order that gave it, and moves to the new nearest point. Returns false if
   * it adds nothing, which only rounding can cause.
   */
  boolean add(double[] point, int[] order) {
    // All points have the same sum, so at most `dimension` of them are independent.
    if (size == dimension) {
      return false;
    }
    double[] column = Arrays.copyOf(point, dimension + 1);
    column[dimension] = 1;
    double length = Math.sqrt(Vectors.dot(column, column));
    double[] coefficients = new double[dimension];
    orthogonalise(column, coefficients);
    orthogonalise(column, coefficients);
    double rest = Math.sqrt(Vectors.dot(column, column));
    if (rest <= DEPENDENT * length) {
      return false;
    }
    coefficients[size] = rest;
    points[size] = point;
    orders[size] = order;
    weights[size] = 0;
    basis[size] = Vectors.scaled(column, 1 / rest);
    triangleColumns[size++] = coefficients;
    moveToNearestPoint();
    return true;
  }

  private void orthogonalise(double[] column, double[] coefficients) {
    for (int k = 0; k < size; k++) {
      double along = Vectors.dot(basis[k], column);
      Vectors.addScaled(column, -along, basis[k]);
      coefficients[k] += along;
    }
  }

  /** Walks toward the nearest point of the affine hull, dropping each point whose weight ends. */
  private void moveToNearestPoint() {
    while (true) {
      double[] affine = affineWeights();
      double stride = 1;
      int ended = -1;
      for (int k = 0; k < size; k++) {
        if (affine[k] <= 0) {
          double reach = weights[k] == 0 ? 0 : weights[k] / (weights[k] - affine[k]);
          if (reach <= stride) {
            stride = reach;
            ended = k;
          }
        }
      }
      if (ended < 0) {
        System.arraycopy(affine, 0, weights, 0, size);
        return;
      }
      for (int k = 0; k < size; k++) {
        weights[k] = Math.max(0, weights[k] + stride * (affine[k] - weights[k]));
      }
      drop(ended);
    }
  }

  private double[] affineWeights() {
    double[] affine = new double[size];
    Arrays.setAll(affine, k -> basis[k][dimension]);
    for (int k = size - 1; k >= 0; k--) {
      double[] column = triangleColumns[k];
      double weight = affine[k] / column[k];
      affine[k] = weight;
      for (int row = 0; row < k; row++) {
        affine[row] -= weight * column[row];
      }
    }
    return Vectors.scaled(affine, 1 / Vectors.sum(affine));
  }

  private void drop(int index) {
    int after = --size - index;
    System.arraycopy(points, index + 1, points, index, after);
    System.arraycopy(orders, index + 1, orders, index, after);
    System.arraycopy(weights, index + 1, weights, index, after);
    System.arraycopy(triangleColumns, index + 1, triangleColumns, index, after);
    // Each later column now has one entry below the diagonal. A Givens rotation removes it.
    for (int k = index; k < size; k++) {
      double top = triangleColumns[k][k];
      double bottom = triangleColumns[k][k + 1];
      double length = Math.sqrt(top * top + bottom * bottom);
      double cosine = top / length;
      double sine = bottom / length;
      for (int later = k; later < size; later++) {
        double[] column = triangleColumns[later];
        double upper = column[k];
        column[k] = cosine * upper + sine * column[k + 1];
        column[k + 1] = cosine * column[k + 1] - sine * upper;
      }
      rotate(basis[k], basis[k + 1], cosine, sine);
    }
  }

  private static void rotate(double[] left, double[] right, double cosine, double sine) {
    for (int i = 0; i < left.length; i++) {
      double fromLeft = left[i];
      double fromRight = right[i];
      left[i] = cosine * fromLeft + sine * fromRight;
      right[i] = cosine * fromRight - sine * fromLeft;
    }
  }

  /** The weighted sum of the points. */
  double[] nearestPoint() {
    double[] point = new double[dimension];
    for (int k = 0; k < size; k++) {
      Vectors.addScaled(point, weights[k], points[k]);
    }
    return point;
  }

  /**
   * The nearest point's direction, cleaned of rounding. A short point is mostly the rounding of the
   * long ones that it is made of, and sorting by that would find no useful vertex.
   */
  double[] direction(double[] nearestPoint) {
    double[] column = Arrays.copyOf(nearestPoint, dimension + 1);
    column[dimension] = -Vectors.dot(nearestPoint, nearestPoint);
    orthogonalise(column, new double[size]);
    return Arrays.copyOf(column, dimension);
  }

  double[] weights() {
    return Arrays.copyOf(weights, size);
  }

  int[][] orders() {
    return Arrays.copyOf(orders, size);
  }
}
