package org.flexhedra.application;

import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;

/**
 * How a total load is shared out over the cars. Either keeps the total of every step, and so the
 * optimum.
 */
public enum Scheduler {
  /** Each car charges in few, long runs, which chargers and cars prefer. */
  ON_OFF,

  /**
   * The paper's rule: each car mixes its own vertices, which spreads its energy thinly. Methods
   * that work on the cars keep the schedules that they found.
   */
  PROPORTIONAL;

  LoadSharingRule rule() {
    return LoadSharingRules.named(name().replace('_', '-'));
  }
}
