package org.flexhedra.domain.internal.optimise;

import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.jspecify.annotations.Nullable;

/** A load that the fleet can take, and how: by a dispatch, or by the cars' own energies. */
public final class FoundLoad {
  /** The kWh of each step. */
  public final double[] energyKwh;

  /** For each element, the multiplier that proves the load optimal. */
  public final double[] multipliers;

  public final boolean timedOut;
  public final @Nullable Dispatch dispatch;
  public final @Nullable StepEnergies energies;

  public FoundLoad(
      double[] energyKwh,
      double[] multipliers,
      boolean timedOut,
      @Nullable Dispatch dispatch,
      @Nullable StepEnergies energies) {
    this.energyKwh = energyKwh;
    this.multipliers = multipliers;
    this.timedOut = timedOut;
    this.dispatch = dispatch;
    this.energies = energies;
  }
}
