package org.flexhedra.service.stations;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a connector's meter showed at one time, by the charger's clock. A value is null if the
 * charger did not give it.
 *
 * @param registerKwh the register of imported energy, summed over the phases
 * @param exportedKwh the register of energy that the car gave back
 * @param powerKw over all phases, and negative while the car discharges
 * @param amps the currents on the charger's own first, second and third phase, with 0 for a phase
 *     that it left out. It is empty if the charger named no phase
 * @param soc the car's state of charge, in percent
 */
public record Reading(
    Instant time,
    @Nullable Double registerKwh,
    @Nullable Double exportedKwh,
    @Nullable Double powerKw,
    List<Double> amps,
    @Nullable Double soc) {
  public Reading {
    amps = List.copyOf(amps);
  }
}
