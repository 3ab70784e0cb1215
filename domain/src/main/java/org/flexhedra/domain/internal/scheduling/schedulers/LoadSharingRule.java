package org.flexhedra.domain.internal.scheduling.schedulers;

import org.flexhedra.domain.internal.methods.optimise.BlockScheduler;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * A way to share a total load out over the cars. It must keep each step's total, each circuit's
 * room and each car's bounds, and its result is verified.
 */
public interface LoadSharingRule extends BlockScheduler {
  /** The name by which users choose it. */
  String name();

  /** Rearranges schedules that already have the right totals, in place. */
  void arrange(StepEnergies energies, Network network);
}
