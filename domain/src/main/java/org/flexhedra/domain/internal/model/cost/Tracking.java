package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * The objective of following a requested power profile, the <em>signal</em>: the distance in kW
 * between the fleet's power and the signal, in some norm.
 *
 * <p>The methods do not minimise a norm directly. They minimise a <em>surrogate</em> in kWh with
 * the same optimum: the distance itself for the norms 1 and infinity, and else half its square.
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
