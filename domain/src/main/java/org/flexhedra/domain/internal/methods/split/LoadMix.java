package org.flexhedra.domain.internal.methods.split;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * Finds the weighted average of a few known ways to charge the fleet that comes nearest to a wanted
 * one, because the cars can follow any such average too. If they can take (10, 0) kWh in two hours,
 * or (0, 10), the weights 0.7 and 0.3 show that they can take a wanted (7, 3), and how.
 *
 * <p>This is the working set of {@link Wolfe}'s algorithm, which its paper calls the
 * <em>corral</em>. Each round adds one load, and loads whose weight falls to 0 are dropped. Each
 * load is a point, and the target is the origin. The points are affinely independent, and the
 * weights are convex.
 *
 * <p>The points, each with a 1 appended, are the columns of a QR factorisation. Adding or dropping
 * a point updates the factors in O(dimension²).
 */
final class LoadMix {
  // A point is affinely dependent if less than this share of its length is outside the others'
  // span.
  private static final double DEPENDENCE_TOLERANCE = 1e-13;

  private final int dimension;
  private final double[][] points;
  private final int[][] orders;
  private final double[] weights;
  // The columns of Q, and of R.
  private final double[][] basis;
  private final double[][] triangleColumns;
  private int size;

  LoadMix(int dimension) {
    this.dimension = dimension;
    points = new double[dimension][];
    orders = new int[dimension][];
    weights = new double[dimension];
    basis = new double[dimension][];
    triangleColumns = new double[dimension][];
  }

  /**
   * Adds a vertex and the order that gave the vertex, and updates the nearest point. Returns false
   * if the vertex depends on the mix's points, which only rounding can cause.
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
    // Gram-Schmidt twice, as one pass loses orthogonality to rounding.
    orthogonalise(column, coefficients);
    orthogonalise(column, coefficients);
    double residualLength = Math.sqrt(Vectors.dot(column, column));
    if (residualLength <= DEPENDENCE_TOLERANCE * length) {
      return false;
    }
    coefficients[size] = residualLength;
    points[size] = point;
    orders[size] = order;
    weights[size] = 0;
    basis[size] = Vectors.scaled(column, 1 / residualLength);
    triangleColumns[size++] = coefficients;
    moveToNearestPoint();
    return true;
  }

  private void orthogonalise(double[] column, double[] coefficients) {
    for (int k = 0; k < size; k++) {
      double projection = Vectors.dot(basis[k], column);
      Vectors.addScaled(column, -projection, basis[k]);
      coefficients[k] += projection;
    }
  }

  /**
   * Wolfe's minor cycle. Moves toward the nearest point of the affine hull, and drops each point
   * whose weight reaches 0 on the way.
   */
  private void moveToNearestPoint() {
    while (true) {
      double[] affine = affineWeights();
      double stepLength = 1;
      int dropped = -1;
      for (int k = 0; k < size; k++) {
        if (affine[k] <= 0) {
          double lengthToZero = weights[k] == 0 ? 0 : weights[k] / (weights[k] - affine[k]);
          if (lengthToZero <= stepLength) {
            stepLength = lengthToZero;
            dropped = k;
          }
        }
      }
      if (dropped < 0) {
        System.arraycopy(affine, 0, weights, 0, size);
        return;
      }
      for (int k = 0; k < size; k++) {
        weights[k] = Math.max(0, weights[k] + stepLength * (affine[k] - weights[k]));
      }
      drop(dropped);
    }
  }

  /** The weights of the affine hull's nearest point, by back substitution. Some may be negative. */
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
    // Each later column of R now has one entry below the diagonal, which a Givens rotation removes.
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
   * The nearest point's direction, orthogonalised against the mix to remove rounding. Near the
   * origin, the weighted sum is mostly rounding error, and sorting by the sum would find no useful
   * vertex.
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
