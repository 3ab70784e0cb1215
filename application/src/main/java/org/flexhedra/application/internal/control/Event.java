package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;

/**
 * One message to the controller of a live site: a car arrived, changed or left, a meter was read, a
 * limit was set, or the site was called to change its load. It is stored as JSON, so its fields
 * must keep their names.
 *
 * @param id the session, the limit or the call. It is empty for a meter
 * @param time in milliseconds since the epoch
 * @param hasTime whether the sender gave that time, or it is when the event came
 * @param fields each value in the plain form of its {@link EventField}
 * @param receivedAt when a sender's event came, by our own clock, or 0 if that is not known
 */
public record Event(
    Type type, String id, long time, boolean hasTime, Map<String, String> fields, long receivedAt) {
  /** An event that the service makes itself. */
  public Event(Type type, String id, long time, boolean hasTime, Map<String, String> fields) {
    this(type, id, time, hasTime, fields, 0);
  }

  /** Uploads and removals come from changes to a fleet's sessions. */
  public enum Type {
    ARRIVE,
    UPDATE,
    LEAVE,
    UPLOAD,
    REMOVE,
    METER,
    LIMIT,
    ACTIVATE;

    /** Whether the event is about the site, and not about one car. */
    public boolean isOfTheSite() {
      return this == METER || this == LIMIT || this == ACTIVATE;
    }
  }

  public static Event uploaded(Session session, Instant now) {
    return new Event(
        Type.UPLOAD, session.id(), now.toEpochMilli(), false, SessionFields.of(session));
  }

  public static Event removed(String id, Instant now) {
    return new Event(Type.REMOVE, id, now.toEpochMilli(), false, Map.of());
  }

  public static Event arrived(Session session, Instant time) {
    return new Event(
        Type.ARRIVE, session.id(), time.toEpochMilli(), true, SessionFields.of(session));
  }

  public static Event left(String id, Instant time) {
    return new Event(Type.LEAVE, id, time.toEpochMilli(), true, Map.of());
  }

  /** Starts a sender's update of a car, which came in {@code now}. */
  public static EventBuilder update(String id, Instant now) {
    return new EventBuilder(Type.UPDATE, id, now, ZoneOffset.UTC, "");
  }

  /** Starts a reading of the connection's meter, which came in {@code now}. */
  public static EventBuilder meter(double powerKw, Instant now) {
    return new EventBuilder(Type.METER, "", now, ZoneOffset.UTC, "").powerKw(powerKw);
  }

  Optional<String> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  /** When the event happened, in milliseconds. No event can happen after it is received. */
  long happenedAt(Instant now) {
    return Math.min(time, receivedAt > 0 ? receivedAt : now.toEpochMilli());
  }

  /** A site's own battery has no arrival, so both names mean its present state of charge. */
  Event withSocNowAsSoc() {
    return field(EventField.SOC_NOW)
        .map(
            soc -> new Event(type, id, time, hasTime, Map.of(Detail.SOC.column(), soc), receivedAt))
        .orElse(this);
  }

  /**
   * This upload of a vehicle's stay, with the state of charge to assume if the site knows of no
   * stay before it.
   */
  public Event assumingSoc(double percent) {
    Map<String, String> all = new TreeMap<>(fields);
    all.put(EventField.CARRIED_SOC, Double.toString(percent));
    return new Event(type, id, time, hasTime, all, receivedAt);
  }

  /** What a refusal calls one of a request's events. */
  public static String placeOf(int index) {
    return "events[" + index + "]";
  }
}
