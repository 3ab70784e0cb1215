package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;

/**
 * Answers the API's request for a live site's total power over time: what was planned and metered
 * in the past, and what is planned from now on. Finished time steps are read from the store, and
 * the others come from the site's {@link PlannedLoad}.
 */
public final class LoadQueries {
  // 90 days of 5 minutes fit, with the longest horizon.
  private static final int MOST_STEPS = 30_000;
  private static final Duration USUAL_PAST = Duration.ofDays(1);

  private final Fleets fleets;
  private final LiveStore store;
  private final PolicyCache policies;
  private final Clock clock;

  public LoadQueries(Fleets fleets, LiveStore store, PolicyCache policies, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.policies = policies;
    this.clock = clock;
  }

  /** A time of a request, if it was given. It can be read only once the fleet's zone is known. */
  @FunctionalInterface
  public interface AskedTime {
    Optional<Instant> in(ZoneId zone);
  }

  /**
   * The steps that overlap a range, in order. By default, the range starts a day before now, or
   * before its end if that is past, and reaches to the end of the plan. A fleet that is no longer
   * live has only its past.
   */
  public List<LoadStep> steps(Tenant tenant, String id, AskedTime askedFrom, AskedTime askedTo) {
    StoredFleet stored = fleets.find(tenant, id);
    LiveFleet fleet = store.get(stored.id()).orElseThrow(LiveFleet::notLive);
    ZoneId zone = fleet.isLive() ? policies.of(fleet).zone : stored.zone();
    Instant now = clock.instant();
    Instant to = askedTo.in(zone).orElse(Instant.MAX);
    Instant from = askedFrom.in(zone).orElse((to.isBefore(now) ? to : now).minus(USUAL_PAST));
    if (!to.isAfter(from)) {
      throw new InvalidInputException(
          "to: "
              + Times.local(to, zone)
              + " is not after from, "
              + Times.local(from, zone)
              + ". Correct one of them. Times are in "
              + Names.ofZone(zone)
              + ".");
    }

    // A step that finishes between these reads is then in both, and is never missed.
    SiteReports reports = store.reports(fleet.id());
    PlannedLoad planned = store.plannedLoad(fleet.id());
    Instant oldest = now.minus(LoadStep.KEPT_FOR);
    Instant plannedFrom = Instant.ofEpochSecond(planned.start());
    List<LoadStep> steps =
        Stream.concat(
                store
                    .finishedLoad(
                        fleet.id(),
                        from.isBefore(oldest) ? oldest : from,
                        to.isBefore(plannedFrom) ? to : plannedFrom,
                        MOST_STEPS + 1)
                    .stream(),
                planned.stepsUntil(planned.end(), reports).stream()
                    .filter(
                        step ->
                            step.end().isAfter(from)
                                && step.end().isAfter(oldest)
                                && step.start().isBefore(to))
                    .filter(step -> fleet.isLive() || step.start().isBefore(now)))
            .toList();
    if (steps.size() > MOST_STEPS) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "The range has more than "
              + Numbers.count(MOST_STEPS)
              + " steps. Ask with to="
              + steps.get(MOST_STEPS).start()
              + ", and then from that time on.");
    }
    return steps;
  }
}
