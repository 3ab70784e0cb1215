package org.flexhedra.service.live;

import java.time.Instant;
import org.flexhedra.application.internal.control.Alerts;
import org.jspecify.annotations.Nullable;

/**
 * What a live fleet's last revision says. All of it is read at one moment.
 *
 * @param pending the events that no plan has taken up yet
 * @param summary as JSON, of the last plan that could be made
 * @param problem why the last revision is not the plan that the policy asks for
 */
public record LiveStatus(
    long revision,
    @Nullable Instant plannedAt,
    long pending,
    @Nullable String summary,
    @Nullable String problem,
    Alerts alerts) {
  static final LiveStatus NONE = new LiveStatus(0, null, 0, null, null, Alerts.NONE);
}
