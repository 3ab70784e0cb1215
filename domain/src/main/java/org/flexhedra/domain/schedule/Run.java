package org.flexhedra.domain.schedule;

import java.time.Duration;
import java.time.Instant;

/**
 * A stretch of charging at constant power.
 *
 * @param start when it starts
 * @param end when it stops
 * @param powerKw the power throughout
 */
public record Run(Instant start, Instant end, double powerKw) {
  /** The energy that the run delivers. */
  public double energyKwh() {
    return powerKw * Duration.between(start, end).toSeconds() / 3600;
  }
}
