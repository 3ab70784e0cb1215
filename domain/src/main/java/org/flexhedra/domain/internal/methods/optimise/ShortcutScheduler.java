package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * A quick attempt to divide a large fleet's planned total, such as 5,000 kWh from 1:00 to 2:00,
 * among the single cars. It saves time when it works, and when it finds nothing the caller takes a
 * slower way that always works.
 *
 * <p>Besides the total load, it needs only the load's <em>blocks</em>: the sets of steps that the
 * optimiser settled together, the cheapest first. It ignores the limits of circuits, so with
 * circuits the method {@code flow} uses its result only as a warm start.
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
