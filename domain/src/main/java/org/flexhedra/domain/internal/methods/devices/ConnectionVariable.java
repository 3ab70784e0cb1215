package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;

/**
 * A variable of the connection, which costs {@code cost v + curvature v v / 2}, with its factor in
 * some rows.
 */
public final class ConnectionVariable {
  public final double low;
  public final double high;
  public final double cost;
  public final double curvature;

  /** The rising rows that it is in. */
  public int[] rows = {};

  public double[] factors = {};

  // Beyond what the convex cost knows, each unit below the level earns the rebate.
  double rebate;
  double rebateLevel;

  ConnectionVariable(double low, double high, double cost, double curvature) {
    this.low = low;
    this.high = high;
    this.cost = cost;
    this.curvature = curvature;
  }

  void enter(int row, double factor) {
    rows = Arrays.copyOf(rows, rows.length + 1);
    factors = Arrays.copyOf(factors, factors.length + 1);
    rows[rows.length - 1] = row;
    factors[factors.length - 1] = factor;
  }

  /** Its entries, each times its row's value. */
  public double dot(double[] byRow) {
    double sum = 0;
    for (int entry = 0; entry < rows.length; entry++) {
      sum += factors[entry] * byRow[rows[entry]];
    }
    return sum;
  }

  /** The least that it can truly cost, less what the rows' multipliers pay for it. */
  double leastCost(double[] multipliers) {
    double slope = cost - dot(multipliers);
    return Math.min(leastAt(slope), leastAt(slope + rebate) - rebate * rebateLevel);
  }

  private double leastAt(double slope) {
    double value =
        curvature > 0 ? Math.max(low, Math.min(high, -slope / curvature)) : slope > 0 ? low : high;
    return value * (slope + curvature * value / 2);
  }
}
