package org.flexhedra.domain.internal.split;

import java.util.function.Function;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Wolfe's nearest-point algorithm, run until it has either reached a target or proved which set of
 * elements falls furthest short of it. It knows the fleet only by the vertex for an order.
 */
final class Wolfe {
  private static final double TOLERANCE = 1e-10;
  private static final double SHORT_POINT = 1e-3;
  // Most targets take a few rounds an element. One a hair inside a face can take hundreds.
  private static final int ROUNDS_PER_ELEMENT = 2000;

  private final Function<int[], double[]> vertices;
  private final double[] target;
  private final double scale;
  private final Corral corral;

  // The proper set with the least (most that the fleet can put there) - (target there), so far.
  private double leastSlack = Double.POSITIVE_INFINITY;
  private int[] tightestOrder = {};
  private int tightestSize;

  /** {@code scale} is an element's usual energy, to which the tolerance is relative. */
  Wolfe(Function<int[], double[]> vertices, double[] target, double scale) {
    this.vertices = vertices;
    this.target = target;
    this.scale = scale;
    this.corral = new Corral(target.length);
  }

  /** Returns the set that falls short, or null if the target is reached or the time is up. */
  boolean @Nullable [] run(int[] firstOrder, Deadline deadline) {
    corral.add(offsetOfVertex(firstOrder), firstOrder);
    double leastSquare = Double.POSITIVE_INFINITY;
    int lastGain = 0;
    for (int round = 0;
        round < ROUNDS_PER_ELEMENT * target.length && round <= lastGain + target.length;
        round++) {
      double[] nearest = corral.nearestPoint();
      double square = Vectors.dot(nearest, nearest);
      if (square < leastSquare) {
        leastSquare = square;
        lastGain = round;
      }
      double shortfall = shortfall(nearest);
      if (shortfall <= TOLERANCE) {
        return null;
      }
      int[] order = Orders.ascending(shortfall < SHORT_POINT ? corral.direction(nearest) : nearest);
      double[] offset = offsetOfVertex(order);
      // No set falls shorter than a reachable point does, so this one is the tightest.
      if (leastSlack + shortfall <= TOLERANCE) {
        return tightestSet();
      }
      if (deadline.passed()) {
        return null;
      }
      if (!corral.add(offset, order)) {
        break;
      }
    }
    // Rounding stalled the search, as it can near a face. Take the smaller of the two errors.
    return leastSlack < shortfall(corral.nearestPoint()) ? tightestSet() : null;
  }

  private static double shortfall(double[] offset) {
    double shortfall = 0;
    for (double entry : offset) {
      shortfall -= Math.min(0, entry);
    }
    return shortfall;
  }

  /** The order's vertex less the target, scaled. Each prefix of the order is tried as a cut. */
  private double[] offsetOfVertex(int[] order) {
    double[] offset = Vectors.scaled(Vectors.minus(vertices.apply(order), target), 1 / scale);
    // The sums differ only by rounding, which no vertex could ever make up.
    double drift = Vectors.sum(offset) / offset.length;
    double slack = 0;
    for (int place = 0; place < order.length; place++) {
      offset[order[place]] -= drift;
      slack += offset[order[place]];
      if (slack < leastSlack && place + 1 < order.length) {
        leastSlack = slack;
        tightestOrder = order;
        tightestSize = place + 1;
      }
    }
    return offset;
  }

  private boolean[] tightestSet() {
    boolean[] members = new boolean[target.length];
    for (int place = 0; place < tightestSize; place++) {
      members[tightestOrder[place]] = true;
    }
    return members;
  }

  /** The point where the search ended. */
  double[] energyKwh() {
    double[] energyKwh = target.clone();
    Vectors.addScaled(energyKwh, scale, corral.nearestPoint());
    return energyKwh;
  }

  double[] weights() {
    return corral.weights();
  }

  int[][] orders() {
    return corral.orders();
  }
}
