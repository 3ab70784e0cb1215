package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;

/**
 * Describes to a solver one unknown about the site's total load, with its range and its cost, such
 * as "the energy from 18:00 to 19:00: between 0 and 100 kWh, at 0.30 each". The solver picks the
 * values of all unknowns so that they cost least together.
 *
 * <p>{@link ConnectionRows} makes these variables. A variable v costs {@code cost v + curvature v v
 * / 2}, and has a factor in each constraint, or <em>row</em>, that it is in.
 */
public final class ConnectionVariable {
  public final double low;
  public final double high;
  public final double cost;
  public final double curvature;

  /** The rows that the variable is in, in rising order. */
  public int[] rows = {};

  public double[] factors = {};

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

  /** The sum of the variable's factors, each times its row's value. */
  public double dot(double[] byRow) {
    double sum = 0;
    for (int entry = 0; entry < rows.length; entry++) {
      sum += factors[entry] * byRow[rows[entry]];
    }
    return sum;
  }

  /** For a variable with no curvature, its least cost after what the rows' multipliers pay. */
  double leastCost(double[] multipliers) {
    double slope = cost - dot(multipliers);
    return slope * (slope > 0 ? low : high);
  }
}
