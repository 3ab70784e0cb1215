package org.flexhedra.domain.internal.scheduling.schedulers;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * A way to share a total load out over the cars. It must keep each step's total, each circuit's
 * room and each car's bounds, and its result is verified.
 */
public interface LoadSharingRule {
  /** The name by which users choose it. */
  String name();

  /** Rearranges schedules that already have the right totals, in place. */
  void arrange(StepEnergies energies, Network network);

  /** Whether {@link #byBlocks} is its faster way for these cars. */
  default boolean prefersBlocks(Cars cars) {
    return false;
  }

  /**
   * Schedules for cars with no circuits, from a load and the steps of its blocks alone. Empty if it
   * finds none.
   */
  default Optional<StepEnergies> byBlocks(
      Cars cars, List<int[]> blocks, double[] loadKwh, double unitKwh) {
    return Optional.empty();
  }
}
