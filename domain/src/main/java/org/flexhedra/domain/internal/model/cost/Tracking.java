package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * Measures how far the fleet's power is from a power profile that it was asked to follow, the
 * <em>signal</em>. A plan that follows a signal minimises this distance in place of a cost.
 *
 * <p>The distance is in kW, and its <em>norm</em> says how the steps' deviations add up: 1 takes
 * their sum, 2 the root of the sum of their squares, and infinity the largest. The methods do not
 * minimise a norm directly. They minimise a <em>surrogate</em> in kWh with the same optimum: the
 * distance itself for the norms 1 and infinity, and else half its square.
 *
 * @param signalKwh the signal's energy in each step
 * @param norm from 1 to infinity
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
public record Tracking(double[] signalKwh, double norm, double stepHours) {
  /** By how many kWh a load is above the signal in each step. */
  public double[] deviationKwh(double[] energyKwh) {
    return Vectors.minus(Arrays.copyOf(energyKwh, signalKwh.length), signalKwh);
  }

  /** The length in kW of some deviations. */
  public double lengthKw(double[] deviationKwh) {
    return Vectors.norm(deviationKwh, norm) / stepHours;
  }

  /** Whether a linear program can state the distance. */
  public boolean isLinear() {
    return norm == 1 || Double.isInfinite(norm);
  }

  /** Whether a linear or a quadratic program can state the distance. */
  public boolean fitsAProgram() {
    return isLinear() || norm == 2;
  }

  /** The distance in kW at a value of the surrogate. */
  public double distanceKwAt(double surrogate) {
    double positive = Math.max(0, surrogate);
    return (isLinear() ? positive : Math.sqrt(2 * positive)) / stepHours;
  }

  /** The length of some slopes in the dual norm. This norm's own slopes have the length 1. */
  public double dualLength(double[] slopes) {
    return Vectors.norm(slopes, norm == 1 ? Double.POSITIVE_INFINITY : 1 / (1 - 1 / norm));
  }
}
