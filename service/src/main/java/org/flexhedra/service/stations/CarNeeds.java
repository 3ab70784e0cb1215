package org.flexhedra.service.stations;

import java.time.Instant;
import org.flexhedra.domain.fleet.Phases;
import org.jspecify.annotations.Nullable;

/**
 * What a car tells its charger over ISO 15118. A value is null if the car did not give it.
 *
 * @param energyKwh what it wants from now on
 * @param maxPowerKw the most that it can take. An AC car gives {@code maxAmps} instead
 * @param maxAmps the most that it can take on each phase
 * @param soc its state of charge now, in percent
 * @param maxDischargeKw the most that it can give back, as a positive number, if it offers to
 * @param minSoc the state of charge below which it must not be discharged, in percent
 */
public record CarNeeds(
    @Nullable Instant departure,
    @Nullable Double energyKwh,
    @Nullable Double maxPowerKw,
    @Nullable Double maxAmps,
    @Nullable Phases phases,
    @Nullable Double batteryKwh,
    @Nullable Double soc,
    @Nullable Double maxDischargeKw,
    @Nullable Double minSoc) {}
