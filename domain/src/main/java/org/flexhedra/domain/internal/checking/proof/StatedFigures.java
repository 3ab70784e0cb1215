package org.flexhedra.domain.internal.checking.proof;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The figures that a stored plan's files state, such as its energy, peak and cost. {@link
 * ClaimAudit} compares them with what the plan's charging schedules give.
 *
 * @param isPartial whether they admit that cars are short
 * @param powerKw by circuit, its total load in each step; for the connection, the fleet's alone
 * @param marginalPrices by circuit, for each step
 * @param siteKw the connection's total load in each step, if that is stated
 * @param amperes by the number of a line's limit, the line's current in each step
 */
public record StatedFigures(
    boolean isOptimal,
    boolean isPartial,
    double objectiveValue,
    double gap,
    double energyKwh,
    double shortfallKwh,
    OptionalDouble cost,
    double peakKw,
    Map<Integer, double[]> powerKw,
    Map<Integer, double[]> marginalPrices,
    Optional<double[]> siteKw,
    Map<Integer, double[]> amperes) {}
