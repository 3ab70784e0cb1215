package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.jspecify.annotations.Nullable;

/**
 * What the optimiser hands to the scheduler for a fleet that only charges: the fleet's total energy
 * in each time step, and what is needed to divide those totals into a charging schedule for each
 * car.
 *
 * <p>The second part has one of three forms: each car's own energies; a {@link Dispatch}, weighted
 * rankings of the steps from which each car can work out its schedule; or a {@link LoadOutline},
 * which says only which sets of steps are filled first.
 */
public final class FoundLoad {
  /** The kWh of each step. */
  public final double[] energyKwh;

  /** For each element, the multiplier that proves the load optimal. */
  public final Multipliers multipliers;

  public final boolean timedOut;

  /** Only a search that was cut short can leave a circuit overloaded. */
  public final boolean breaksCircuits;

  public final @Nullable Dispatch dispatch;
  public final @Nullable StepEnergies energies;
  public final @Nullable LoadOutline outline;

  public FoundLoad(
      double[] energyKwh,
      Multipliers multipliers,
      boolean timedOut,
      @Nullable Dispatch dispatch,
      @Nullable StepEnergies energies) {
    this(energyKwh, multipliers, timedOut, false, dispatch, energies);
  }

  FoundLoad(
      double[] energyKwh,
      Multipliers multipliers,
      boolean timedOut,
      boolean breaksCircuits,
      @Nullable Dispatch dispatch,
      @Nullable StepEnergies energies) {
    this.breaksCircuits = breaksCircuits;
    this.energyKwh = energyKwh;
    this.multipliers = multipliers;
    this.timedOut = timedOut;
    this.dispatch = dispatch;
    this.energies = energies;
    outline = null;
  }

  FoundLoad(double[] energyKwh, Multipliers multipliers, LoadOutline outline) {
    this.energyKwh = energyKwh;
    this.multipliers = multipliers;
    this.outline = outline;
    timedOut = false;
    breaksCircuits = false;
    dispatch = null;
    energies = null;
  }

  /** The elements of its blocks, the earliest filled first, if it has any. */
  public Optional<List<int[]>> blocks() {
    return outline != null
        ? Optional.of(outline.blocks())
        : Optional.ofNullable(dispatch)
            .map(found -> found.blocks().stream().map(block -> block.elements).toList());
  }
}
