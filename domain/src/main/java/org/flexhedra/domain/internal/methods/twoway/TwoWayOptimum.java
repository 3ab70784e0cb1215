package org.flexhedra.domain.internal.methods.twoway;

import java.util.function.Supplier;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Duals;

/**
 * The result of {@link TwoWaySearch}: the best energies that were found for cars and batteries that
 * may discharge, with the lower bound that shows how good they are.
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
    boolean timedOut) {}
