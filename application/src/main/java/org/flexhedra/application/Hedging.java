package org.flexhedra.application;

import java.util.OptionalDouble;
import org.flexhedra.domain.internal.Internal;

/**
 * What a plan learned from its history, and what it expects to lose to drivers who leave early.
 *
 * @param statements the sessions of the history in which a driver stated a departure
 * @param leftEarly those that left before it
 * @param shortfallPrice what a missing kWh was taken to cost
 * @param expectedMissingKwh the planned energy that cars are expected to leave without
 * @param unhedgedMissingKwh the same for the plan that trusts every departure, if there is one
 * @param unhedgedCost the money that such a plan pays
 */
public record Hedging(
    int statements,
    int leftEarly,
    double shortfallPrice,
    double expectedMissingKwh,
    OptionalDouble unhedgedMissingKwh,
    OptionalDouble unhedgedCost) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Hedging {}
}
