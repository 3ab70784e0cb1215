package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * A quick way from a total load and its blocks to each car's energies, for cars with no circuits.
 * With circuits, {@code flow} uses it as a warm start.
 */
public interface BlockScheduler {
  /** Never finds any energies. */
  BlockScheduler NONE = new BlockScheduler() {};

  /** Whether {@link #byBlocks} is worth trying for these cars. */
  default boolean prefersBlocks(Cars cars) {
    return false;
  }

  /**
   * Energies that add up to a load, or empty if none were found.
   *
   * @param blocks the steps of each block of the load, the earliest filled first
   */
  default Optional<StepEnergies> byBlocks(
      Cars cars, List<int[]> blocks, double[] loadKwh, double unitKwh) {
    return Optional.empty();
  }
}
