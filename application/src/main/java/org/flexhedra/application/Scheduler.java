package org.flexhedra.application;

import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.onoff.OnOff;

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

  /** Every scheduler starts from schedules that have the right totals, and may rearrange them. */
  StepEnergies arrange(StepEnergies energies) {
    if (this == ON_OFF) {
      OnOff.rearrange(energies);
    }
    return energies;
  }
}
