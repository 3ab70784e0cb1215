package org.flexhedra.domain.internal.methods.twoway;

import java.util.function.Supplier;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Duals;

/**
 * The best schedules that were found for devices that may discharge.
 *
 * @param energies negative where a device discharges
 * @param bound an objective that no plan which serves the cars as well can be below
 * @param duals gives the multipliers that it rests on
 * @param isShort whether some cars get less than their minimum
 * @param wasFixed whether steps had to be fixed to one direction
 */
public record TwoWayOptimum(
    StepEnergies energies,
    CircuitPrices prices,
    double bound,
    Supplier<Duals> duals,
    boolean isShort,
    boolean wasFixed,
    boolean timedOut) {}
