package org.flexhedra.domain.internal.scheduling.schedulers;

import org.flexhedra.domain.internal.methods.optimise.ShortcutScheduler;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * A scheduler: decides which car charges when, once the optimiser has found the best total load.
 * Many sets of schedules give the same total, and a rule picks one, such as the set with few
 * starts. It must keep each step's total, each circuit's limit and each car's bounds, and its
 * result is verified.
 */
public interface LoadSharingRule extends ShortcutScheduler {
  /** The name by which users choose it. */
  String name();

  /** Rearranges schedules that already have the right totals, in place. */
  void arrange(StepEnergies energies, Network network);
}
