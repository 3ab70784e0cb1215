package org.flexhedra.domain.internal.schedulers;

import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.site.Network;

/**
 * A way to share a total load out over the cars. It must keep each step's total, each circuit's
 * room and each car's bounds, and its result is verified.
 */
public interface SchedulingRule {
  /** The name by which users choose it. */
  String name();

  /** Rearranges schedules that already have the right totals, in place. */
  void arrange(StepEnergies energies, Network network);
}
