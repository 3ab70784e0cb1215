package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventBuilder;
import org.flexhedra.domain.internal.control.Activation;
import org.jspecify.annotations.Nullable;

/**
 * An operator's call, from the dashboard, to move a site's load from its baseline, or to end such a
 * call. {@link LiveEvents} checks it and stores it like a call that is sent through the API.
 *
 * @param changeKw negative for a cut
 * @param start none if it starts at once
 * @param end none if it ends at once
 */
public record CallChange(
    String id,
    double changeKw,
    @Nullable Instant start,
    @Nullable Instant end,
    @Nullable Double reboundKw)
    implements LiveEvents.Undecoded {
  /** Ends a call, or calls off one that has not begun. */
  public static CallChange ending(Activation.Terms call) {
    return new CallChange(call.id(), call.changeKw(), null, null, call.reboundKw());
  }

  @Override
  public List<Event> decode(ZoneId zone, Instant now) {
    EventBuilder event =
        new EventBuilder(Event.Type.ACTIVATE, id, now, zone, "")
            .changeKw(changeKw, Objects.requireNonNullElse(end, now));
    Optional.ofNullable(start).ifPresent(event::start);
    Optional.ofNullable(reboundKw).ifPresent(event::reboundKw);
    return List.of(event.build());
  }
}
