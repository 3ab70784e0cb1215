package org.flexhedra.domain.internal.methods.split;

import java.util.Arrays;
import java.util.function.Function;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether the cars can together follow a proposed plan, such as 50 kWh in each of four hours,
 * and finds either how they can, or the hours in which they fall furthest short. The planning
 * method {@code split} needs those hours to correct its proposal.
 *
 * <p>The class is named after the author of its algorithm: the minimum-norm-point algorithm of P.
 * Wolfe, "Finding the nearest point in a polytope" (1976), here on the fleet's possible loads
 * shifted by the target. A round costs one vertex and O(n²) for n elements. No polynomial bound on
 * the rounds is known, so they are capped.
 *
 * <p>An <em>order</em> is a ranking of the <em>elements</em>, which are the time steps and an extra
 * step for energy not taken. Its <em>vertex</em> is the load when every car charges in the
 * best-ranked elements that it can. A reachable target is a weighted mean of vertices, so the
 * result is then those orders and their weights.
 */
final class Wolfe {
  private static final double TOLERANCE = 1e-10;
  // Below this shortfall, rounding would decide the next order. See LoadMix.direction.
  private static final double TINY_SHORTFALL = 1e-3;
  // Most targets take a few rounds per element. A target just inside a face can take hundreds.
  private static final int ROUNDS_PER_ELEMENT = 2000;

  // The tightest set is nearly always found in a few rounds, but takes hundreds to prove. So a
  // guess accepts a set that has stayed the tightest for about this many rounds.
  private static final int PATIENCE = 12;

  // If no set falls short in this many times the patience, the target is nearly always reachable.
  private static final int PATIENCES_TO_TRUST = 2;
  // An element's axis is scaled by its relative leeway, or at least the minimum, to this power.
  private static final double AXIS_SCALE_EXPONENT = -0.7;
  private static final double LEAST_LEEWAY = 1e-3;

  private final Function<int[], double[]> vertices;
  private final double[] target;
  private final double scale;
  private final double[] axisScale;
  private final LoadMix mix;

  // The tightest proper subset so far is the first tightestSize elements of tightestOrder. A set's
  // slack is the most that the fleet can put in the set, less the set's target.
  private double leastSlack = Double.POSITIVE_INFINITY;
  private int[] tightestOrder = {};
  private int tightestSize;
  private int roundsWithoutTighter;
  private boolean guessed;
  private boolean trusted;

  /**
   * Prepares a search. Each axis is scaled so that distances count more where there is little
   * leeway. That makes the polytope rounder and the search faster, and the same elements fall
   * short.
   *
   * @param vertices gives the load when the fleet fills the elements in an order
   * @param scale an element's usual energy, to which the tolerance is relative
   * @param leeway roughly how far each element's energy can stray from its target
   */
  Wolfe(Function<int[], double[]> vertices, double[] target, double scale, double[] leeway) {
    this.vertices = vertices;
    this.target = target;
    this.scale = scale;
    double widest = Math.max(Double.MIN_NORMAL, Vectors.max(leeway));
    this.axisScale =
        Arrays.stream(leeway)
            .map(
                elementLeeway ->
                    StrictMath.pow(
                        Math.max(elementLeeway / widest, LEAST_LEEWAY), AXIS_SCALE_EXPONENT))
            .toArray();
    this.mix = new LoadMix(target.length);
  }

  /**
   * Returns the set that falls furthest short, or null if the target is reached or the time is up.
   *
   * @param mayGuess whether a set that falls short may be returned before it is proved the tightest
   * @param mayTrust whether the target may count as reached once no set has fallen short for long
   */
  boolean @Nullable [] run(boolean mayGuess, boolean mayTrust, Deadline deadline) {
    int[] firstOrder = Orders.ascending(Vectors.scaled(target, -1));
    mix.add(offsetOfVertex(firstOrder), firstOrder);
    double leastSquaredNorm = Double.POSITIVE_INFINITY;
    int lastImprovedRound = 0;
    for (int round = 0;
        round < ROUNDS_PER_ELEMENT * target.length && round <= lastImprovedRound + target.length;
        round++) {
      double[] nearest = mix.nearestPoint();
      double squaredNorm = Vectors.dot(nearest, nearest);
      if (squaredNorm < leastSquaredNorm) {
        leastSquaredNorm = squaredNorm;
        lastImprovedRound = round;
      }
      double shortfall = shortfall(nearest);
      if (shortfall <= TOLERANCE) {
        return null;
      }
      int[] order =
          Orders.ascending(
              onScaledAxes(shortfall < TINY_SHORTFALL ? mix.direction(nearest) : nearest));
      double[] offset = offsetOfVertex(order);
      // No set falls further short than a reachable point does in all. The best set so far meets
      // that bound, and so is the tightest.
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
      if (!mix.add(offset, order)) {
        break;
      }
    }
    // Rounding stalled the search, as can happen near a face. Cut or accept the point, whichever
    // makes the smaller error.
    return leastSlack < shortfall(mix.nearestPoint()) ? tightestSet() : null;
  }

  /** Whether {@link #run} returned a set that is not proved to be the tightest. */
  boolean guessed() {
    return guessed;
  }

  /** The total by which a point's elements lie below the target, in units of the scale. */
  private double shortfall(double[] point) {
    double shortfall = 0;
    for (int i = 0; i < point.length; i++) {
      shortfall -= Math.min(0, point[i] / axisScale[i]);
    }
    return shortfall;
  }

  private double[] onScaledAxes(double[] values) {
    double[] onScaledAxes = new double[values.length];
    Arrays.setAll(onScaledAxes, i -> values[i] * axisScale[i]);
    return onScaledAxes;
  }

  /**
   * The order's vertex less the target, on the scaled axes. Also records any prefix of the order
   * that is tighter than the tightest set so far.
   */
  private double[] offsetOfVertex(int[] order) {
    double[] offset = Vectors.scaled(Vectors.minus(vertices.apply(order), target), 1 / scale);
    // The totals of vertex and target differ only by rounding. No vertex could make up that
    // difference, so spread it evenly.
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
    return onScaledAxes(offset);
  }

  private boolean[] tightestSet() {
    boolean[] members = new boolean[target.length];
    for (int place = 0; place < tightestSize; place++) {
      members[tightestOrder[place]] = true;
    }
    return members;
  }

  /**
   * The load at which the search ended, or the target if the target was trusted to be reachable.
   */
  double[] energyKwh() {
    if (trusted) {
      return target;
    }
    double[] nearest = mix.nearestPoint();
    double[] energyKwh = new double[target.length];
    Arrays.setAll(energyKwh, i -> target[i] + scale * nearest[i] / axisScale[i]);
    return energyKwh;
  }

  double[] weights() {
    return mix.weights();
  }

  int[][] orders() {
    return mix.orders();
  }
}
