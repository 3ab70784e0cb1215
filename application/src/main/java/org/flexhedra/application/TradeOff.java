package org.flexhedra.application;

import org.flexhedra.domain.internal.Internal;

/**
 * The rolling plans of a replay at one shortfall price.
 *
 * @param shortfallPrice what a missing kWh was taken to cost; 0 is no hedge
 * @param figures those of the whole log
 */
public record TradeOff(double shortfallPrice, Simulation.Figures figures) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public TradeOff {}
}
