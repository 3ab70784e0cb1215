package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventBuilder;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.jspecify.annotations.Nullable;

/**
 * An operator's request, from the dashboard, to cap the power of a site or a circuit for a while,
 * or to lift such a cap. {@link LiveEvents} checks it and stores it like a limit that is sent
 * through the API.
 *
 * @param circuit empty for the connection
 * @param start none if it holds at once
 * @param end none if it ends at once
 */
public record LimitChange(
    String id, String circuit, double limitKw, @Nullable Instant start, @Nullable Instant end)
    implements LiveEvents.Undecoded {
  /** Ends a limit, or calls off one that has not begun. */
  public static LimitChange ending(TemporaryLimit limit) {
    return new LimitChange(limit.id(), limit.circuit(), limit.limitKw(), null, null);
  }

  @Override
  public List<Event> decode(ZoneId zone, Instant now) {
    EventBuilder event =
        new EventBuilder(Event.Type.LIMIT, id, now, zone, "")
            .circuit(circuit)
            .limitKw(limitKw, Objects.requireNonNullElse(end, now));
    return List.of((start == null ? event : event.start(start)).build());
  }
}
