package org.flexhedra.domain.internal.methods.twoway;

import java.util.function.Supplier;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Duals;

/**
 * The best schedules that {@link TwoWaySearch} found for cars and batteries that may discharge as
 * well as charge ("two-way"). With them comes a cost that no plan can beat, which tells the user
 * how much a better plan could save at most.
 *
 * @param energies each device's energies, negative where it discharges
 * @param bound an objective that no plan which serves the cars as well can be below
 * @param duals gives the multipliers that prove the bound
 * @param isShort whether some cars get less than their minimum
 * @param wasFixed whether steps had to be fixed to either charging or discharging
 */
public record TwoWayOptimum(
    StepEnergies energies,
    CircuitPrices prices,
    double bound,
    Supplier<Duals> duals,
    boolean isShort,
    boolean wasFixed,
    boolean timedOut) {

  /** This optimum, of a search that the time limit has cut short. */
  public TwoWayOptimum outOfTime() {
    return new TwoWayOptimum(energies, prices, bound, duals, isShort, wasFixed, true);
  }
}
