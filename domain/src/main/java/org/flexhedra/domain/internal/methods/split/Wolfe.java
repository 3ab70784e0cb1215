package org.flexhedra.domain.internal.methods.split;

import java.util.Arrays;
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

  // The tightest set is nearly always found in a few rounds. Its proof takes hundreds.
  private static final int PATIENCE = 12;

  // With no set short after so many times the patience, the target is nearly always within reach.
  private static final int PATIENCES_TO_TRUST = 2;
  private static final double STRETCH_POWER = -0.7;
  private static final double LEAST_LEEWAY = 1e-3;

  private final Function<int[], double[]> vertices;
  private final double[] target;
  private final double scale;
  private final double[] stretch;
  private final Corral corral;

  // The proper set with the least (most that the fleet can put there) - (target there), so far.
  private double leastSlack = Double.POSITIVE_INFINITY;
  private int[] tightestOrder = {};
  private int tightestSize;
  private int roundsWithoutTighter;
  private boolean guessed;
  private boolean trusted;

  /**
   * Distances count more in the elements with little leeway, which makes the set rounder. Any such
   * stretch leaves the same elements short.
   *
   * @param scale an element's usual energy, to which the tolerance is relative
   */
  Wolfe(Function<int[], double[]> vertices, double[] target, double scale, double[] leeway) {
    this.vertices = vertices;
    this.target = target;
    this.scale = scale;
    double widest = Math.max(Double.MIN_NORMAL, Vectors.max(leeway));
    this.stretch =
        Arrays.stream(leeway)
            .map(own -> StrictMath.pow(Math.max(own / widest, LEAST_LEEWAY), STRETCH_POWER))
            .toArray();
    this.corral = new Corral(target.length);
  }

  /**
   * Returns the set that falls short, or null if the target is reached or the time is up.
   *
   * @param mayTrust whether a target may count as reached when no set is found short
   */
  boolean @Nullable [] run(boolean mayGuess, boolean mayTrust, Deadline deadline) {
    int[] firstOrder = Orders.ascending(Vectors.scaled(target, -1));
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
      int[] order =
          Orders.ascending(
              stretched(shortfall < SHORT_POINT ? corral.direction(nearest) : nearest));
      double[] offset = offsetOfVertex(order);
      // No set falls shorter than a reachable point does, so this one is the tightest.
      if (leastSlack + shortfall <= TOLERANCE) {
        return tightestSet();
      }
      if (mayGuess
          && leastSlack < -TOLERANCE
          && roundsWithoutTighter >= PATIENCE + target.length / 32) {
        guessed = true;
        return tightestSet();
      }
      trusted =
          mayTrust
              && leastSlack > TOLERANCE
              && round >= PATIENCES_TO_TRUST * (PATIENCE + target.length / 32);
      if (trusted || deadline.passed()) {
        return null;
      }
      if (!corral.add(offset, order)) {
        break;
      }
    }
    // Rounding stalled the search, as it can near a face. Take the smaller of the two errors.
    return leastSlack < shortfall(corral.nearestPoint()) ? tightestSet() : null;
  }

  /** Whether {@link #run} returned its set before it had the proof. */
  boolean guessed() {
    return guessed;
  }

  private double shortfall(double[] point) {
    double shortfall = 0;
    for (int i = 0; i < point.length; i++) {
      shortfall -= Math.min(0, point[i] / stretch[i]);
    }
    return shortfall;
  }

  private double[] stretched(double[] values) {
    double[] stretched = new double[values.length];
    Arrays.setAll(stretched, i -> values[i] * stretch[i]);
    return stretched;
  }

  /**
   * The order's vertex less the target, scaled and stretched. Each prefix of the order is tried as
   * a cut.
   */
  private double[] offsetOfVertex(int[] order) {
    double[] offset = Vectors.scaled(Vectors.minus(vertices.apply(order), target), 1 / scale);
    // The sums differ only by rounding, which no vertex could ever make up.
    double drift = Vectors.sum(offset) / offset.length;
    double slack = 0;
    double slackBefore = leastSlack;
    for (int place = 0; place < order.length; place++) {
      offset[order[place]] -= drift;
      slack += offset[order[place]];
      if (slack < leastSlack && place + 1 < order.length) {
        leastSlack = slack;
        tightestOrder = order;
        tightestSize = place + 1;
      }
    }
    roundsWithoutTighter = leastSlack < slackBefore - TOLERANCE ? 0 : roundsWithoutTighter + 1;
    return stretched(offset);
  }

  private boolean[] tightestSet() {
    boolean[] members = new boolean[target.length];
    for (int place = 0; place < tightestSize; place++) {
      members[tightestOrder[place]] = true;
    }
    return members;
  }

  /** The point where the search ended, or the target if that was trusted. */
  double[] energyKwh() {
    if (trusted) {
      return target;
    }
    double[] nearest = corral.nearestPoint();
    double[] energyKwh = new double[target.length];
    Arrays.setAll(energyKwh, i -> target[i] + scale * nearest[i] / stretch[i]);
    return energyKwh;
  }

  double[] weights() {
    return corral.weights();
  }

  int[][] orders() {
    return corral.orders();
  }
}
