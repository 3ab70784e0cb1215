package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One row of the API's answer about a live site's power over time: the planned and the metered mean
 * load in one time step, and the limit, all in kW.
 *
 * @param plannedKw for a time that is past, what the plan said while that time went by
 * @param meteredKw null if the connection's meter gave no reading in the step
 * @param baselineKw the load from which a change is counted. It is that of a call and its rebound,
 *     or else the position, or else the planned load
 * @param limitKw the lowest limit of the connection at any second of the step, or null if it had
 *     none
 */
public record LoadStep(
    Instant start,
    Instant end,
    double plannedKw,
    @Nullable Double meteredKw,
    double baselineKw,
    @Nullable Double limitKw) {
  /** How long a finished step is kept. */
  public static final Duration KEPT_FOR = Duration.ofDays(90);
}
