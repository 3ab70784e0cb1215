package org.flexhedra.domain.internal.checking.proof;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flexhedra.domain.internal.model.cost.StepReserve;

/**
 * The figures that a stored plan's files state, such as its energy, peak and cost. {@link
 * ClaimAudit} compares them with what the plan's charging schedules give.
 *
 * @param isPartial whether they admit that cars are short
 * @param ranOutOfTime whether they admit that the time limit ended the sharing among short cars
 * @param powerKw by circuit, its total load in each step; for the connection, the fleet's alone
 * @param marginalPrices by circuit, for each step
 * @param siteKw the connection's total load in each step, if that is stated
 * @param amperes by the number of a line's limit, the line's current in each step
 */
public record StatedFigures(
    boolean isOptimal,
    boolean isPartial,
    boolean ranOutOfTime,
    double objectiveValue,
    double gap,
    double energyKwh,
    double shortfallKwh,
    OptionalDouble cost,
    double peakKw,
    Map<Integer, double[]> powerKw,
    Map<Integer, double[]> marginalPrices,
    Optional<double[]> siteKw,
    Map<Integer, double[]> amperes,
    Optional<Reserve> reserve,
    Optional<Imbalance> imbalance) {
  /** The reserve that was sold, and what is stated of the reserve that is held. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Reserve(StepReserve asked, double[] heldKw, double income, double shortKw) {}

  /** What is stated of the difference from a position. */
  public record Imbalance(double energyKwh, double cost) {}
}
