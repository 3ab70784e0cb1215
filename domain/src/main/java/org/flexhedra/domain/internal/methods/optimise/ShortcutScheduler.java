package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * An optional fast way to find each car's energies straight from the optimal total load, for a
 * large fleet with no circuit limits. Besides the load, it needs only the load's <em>blocks</em>:
 * the sets of steps that the optimiser settled together, the cheapest first. It may find nothing,
 * and the caller then takes the slower, sure way. With circuits, the method {@code flow} uses its
 * result as a warm start.
 */
public interface ShortcutScheduler {
  /** Never finds any energies. */
  ShortcutScheduler NONE = new ShortcutScheduler() {};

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
