package org.flexhedra.formats.internal;

import java.util.Optional;
import org.flexhedra.application.Plan;

/** What a plan's discharging earns. */
public final class Earnings {
  private Earnings() {}

  /**
   * The money saved against the plan without it, if there are costs and both serve the cars as
   * well.
   */
  public static Optional<Double> of(Plan plan) {
    return plan.withoutDischarging()
        .filter(
            other ->
                other.load().cost().isPresent()
                    && Math.abs(other.shortfallKwh() - plan.shortfallKwh()) < 1e-3)
        .map(other -> other.load().cost().orElseThrow() - plan.load().cost().orElseThrow());
  }
}
