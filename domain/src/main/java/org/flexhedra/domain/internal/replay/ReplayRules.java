package org.flexhedra.domain.internal.replay;

import org.flexhedra.domain.internal.control.ExpectedArrivals;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.jspecify.annotations.Nullable;

/**
 * What the rolling plans of a replay are told, and how they allow for what they are not.
 *
 * @param cars with the margin, and no hedge yet
 * @param statedDepartures whether they are told drivers' words in place of the departures
 * @param hedges whether they hedge against cars that leave early
 * @param history what they hedge by, or null to learn from the cars that have left
 * @param shortfallPrice or NaN for the usual one of each plan's prices
 */
public record ReplayRules(
    CarRules cars,
    boolean hardLimit,
    boolean statedDepartures,
    boolean hedges,
    @Nullable StatedStays history,
    double shortfallPrice,
    @Nullable ExpectedArrivals arrivals) {
  /** These rules at another shortfall price. At 0 they do not hedge. */
  public ReplayRules atPrice(double price) {
    return new ReplayRules(cars, hardLimit, statedDepartures, price > 0, history, price, arrivals);
  }
}
