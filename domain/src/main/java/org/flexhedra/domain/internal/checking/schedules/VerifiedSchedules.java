package org.flexhedra.domain.internal.checking.schedules;

import java.util.function.Supplier;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.Runs;

/** Schedules that have passed the {@link Checker}. No other class can make them. */
public final class VerifiedSchedules {
  private final Supplier<StepEnergies> energies;
  private final Runs runs;

  VerifiedSchedules(Supplier<StepEnergies> energies, Runs runs) {
    this.energies = energies;
    this.runs = runs;
  }

  /** Each car's energy in each step. */
  public StepEnergies energies() {
    return energies.get();
  }

  /** Each car's schedule to the second. */
  public Runs runs() {
    return runs;
  }
}
