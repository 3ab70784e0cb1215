package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.KeptFree;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * The fallback power that an operator has given a site's chargers. All of it can be drawn at once,
 * so it must fit under every limit. A limit in kW that varies over time is left out, as it is no
 * fuse.
 */
public final class StatedFallbacks {
  private static final Horizon ANY_HOUR =
      Horizon.of(Instant.EPOCH, Instant.EPOCH.plusSeconds(3600), Duration.ofHours(1));

  private final Goal goal;
  private final SiteLimits limits;
  private final KeptFree sums;

  StatedFallbacks(Goal goal, SiteLimits limits, List<KeptFree.Fallback> fallbacks) {
    this.goal = goal;
    this.limits = limits;
    sums = new KeptFree(limits, 0, fallbacks);
  }

  /** Whether they break a limit of the circuit with this name, or of one above it. */
  public boolean areTooHighFor(String circuit) {
    return limits
        .usesOf(Math.max(Circuits.CONNECTION, limits.tree.numberOf(circuit)), LineUse.ALL, false)
        .stream()
        .anyMatch(use -> breaks(use.limit()));
  }

  /** Refuses them if they break a limit. */
  public void requireRoom() {
    requireRoom(limit -> true);
  }

  /**
   * The same, but only where they have risen under the same limits, so that they can be lowered one
   * at a time.
   */
  public void requireRoomForMoreThan(StatedFallbacks before) {
    requireRoom(limit -> sums.kwUnder(limit) > before.sums.kwUnder(limit) + PowerSpan.ROUNDING_KW);
  }

  private void requireRoom(IntPredicate counts) {
    for (int limit = 0; limit < limits.count(); limit++) {
      if (counts.test(limit) && breaks(limit)) {
        throw new InvalidInputException(
            "The chargers' fallback power adds up to "
                + limits.amountOf(limit, sums.kwUnder(limit))
                + " on "
                + limits.nameOf(limit)
                + ", whose limit is "
                + limits.amountOf(limit, limitKw(limit))
                + ". Cars can draw all of that at once. Lower the fallback_kw of the chargers"
                + " there, or raise the limit.");
      }
    }
  }

  private boolean breaks(int limit) {
    return sums.kwUnder(limit) > 0 && sums.kwUnder(limit) > limitKw(limit) + PowerSpan.ROUNDING_KW;
  }

  private double limitKw(int limit) {
    if (limits.isLine(limit)) {
      return limits.wiredKw(limit);
    }
    Optional<Series> stated =
        limit == Circuits.CONNECTION
            ? goal.limitKw()
            : Optional.ofNullable(goal.circuitLimitsKw().get(limits.tree.name(limit)));
    return Math.min(
        limits.wiredKw(limit),
        stated
            .filter(series -> series.resolution().isEmpty() && series.span().isEmpty())
            .map(series -> series.meanPerStep(ANY_HOUR)[0])
            .orElse(Double.POSITIVE_INFINITY));
  }
}
