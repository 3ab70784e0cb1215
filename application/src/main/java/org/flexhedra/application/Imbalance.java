package org.flexhedra.application;

import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cost.StepPosition;

/**
 * How far a load is from the position that was bought for it.
 *
 * @param energyKwh the energy above the position and the energy below it, together
 * @param cost what is paid for the first, less what the second earns. It is part of the load's cost
 */
public record Imbalance(double energyKwh, double cost) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Imbalance {}

  static Imbalance of(StepPosition position, double[] fleetKwh) {
    return new Imbalance(position.imbalanceKwh(fleetKwh), position.imbalanceCost(fleetKwh));
  }
}
