package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.jspecify.annotations.Nullable;

/**
 * How the planning of a live fleet stands, as the API and the live page report it. It has the
 * number of the latest revision (version) of the fleet's schedules, when they were planned, and
 * anything that is wrong. All of it is read from the store at one moment.
 *
 * @param pending the events that no plan has taken up yet
 * @param summary as JSON, of the last plan that could be made
 * @param problem why the last revision is not the plan that the policy asks for
 * @param limits the temporary limits. The store also gives some that have ended
 */
public record LiveStatus(
    long revision,
    @Nullable Instant plannedAt,
    long pending,
    @Nullable String summary,
    @Nullable String problem,
    Alerts alerts,
    List<TemporaryLimit> limits) {
  static final LiveStatus NONE = new LiveStatus(0, null, 0, null, null, Alerts.NONE, List.of());

  LiveStatus withoutLimitsEndedBy(Instant now) {
    return new LiveStatus(
        revision,
        plannedAt,
        pending,
        summary,
        problem,
        alerts,
        limits.stream().filter(limit -> limit.end() > now.getEpochSecond()).toList());
  }

  /** What is left of this status once the fleet has no policy. */
  LiveStatus notLive() {
    return new LiveStatus(
        revision,
        plannedAt,
        pending,
        null,
        LiveFleet.notLive().getMessage(),
        Alerts.NONE,
        List.of());
  }
}
