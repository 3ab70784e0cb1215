package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Builds an {@link Event}, such as a car's arrival or a meter reading, from the values that a
 * client or an operator gave. Each value is checked by itself, and a bad one is refused with an
 * {@link InvalidInputException} that names its field. Whether the values fit their car is checked
 * later, when the event is accepted.
 */
public final class EventBuilder {
  private static final int LONGEST_ID = 200;
  private static final double LEAST_CHANGE_KW = 1e-3;
  // No wrong zone puts a time further ahead than this.
  private static final Duration FURTHEST_AHEAD = Duration.ofDays(1);
  private static final Instant EARLIEST = Instant.parse("2000-01-01T00:00:00Z");

  private final Event.Type type;
  private final String id;
  private final Instant now;
  private final ZoneId zone;
  private final String place;
  private final Map<String, String> fields = new TreeMap<>();
  private @Nullable Instant time;

  /**
   * Starts an event that came in {@code now}.
   *
   * @param zone the zone in which a refusal shows times
   * @param place goes before a field's name in a refusal
   */
  public EventBuilder(Event.Type type, String id, Instant now, ZoneId zone, String place) {
    if (id.isBlank() && type != Event.Type.METER) {
      throw new InvalidInputException(
          place
              + "id is missing. Give "
              + switch (type) {
                case LIMIT -> "the limit a name, by which a later event can replace it.";
                case ACTIVATE -> "the call a name, under which its delivery is kept.";
                default -> "the session's id.";
              });
    }
    if (id.length() > LONGEST_ID || id.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException(
          place
              + "id: "
              + UserText.quote(id)
              + " cannot be an id. Give at most "
              + LONGEST_ID
              + " characters, all printable.");
    }
    this.type = type;
    this.id = id;
    this.now = now;
    this.zone = zone;
    this.place = place;
  }

  /** When it happened, by the sender's clock. Without this, it happened when it came in. */
  public EventBuilder at(Instant happened) {
    requireWithinYears("time", happened, happened.toString());
    if (happened.isAfter(now.plus(FURTHEST_AHEAD))) {
      throw new InvalidInputException(
          place
              + "time: "
              + Times.local(happened.truncatedTo(ChronoUnit.SECONDS), zone)
              + " is more than a day ahead. Give the time at which it happened, or leave it out."
              + " Times are in "
              + Names.ofZone(zone)
              + ".");
    }
    time = happened;
    return this;
  }

  public EventBuilder departure(Instant departure) {
    return set(EventField.DEPARTURE, departure);
  }

  /** The most energy that the car takes over its whole stay. */
  public EventBuilder energyKwh(double kwh) {
    return set(EventField.ENERGY, kwh);
  }

  /** The least energy that the car needs over its whole stay. */
  public EventBuilder minEnergyKwh(double kwh) {
    return set(EventField.MIN_ENERGY, kwh);
  }

  public EventBuilder maxPowerKw(double kw) {
    return set(EventField.MAX_POWER, kw);
  }

  /** The meter's reading: what the car has taken since it arrived. */
  public EventBuilder chargedKwh(double kwh) {
    return set(EventField.CHARGED, kwh);
  }

  /** The battery's state of charge, in percent. */
  public EventBuilder soc(double percent) {
    return set(Detail.SOC.column(), percent);
  }

  /** Whether the car is to charge at once, whatever the prices. */
  public EventBuilder chargeNow(boolean atOnce) {
    return set(EventField.CHARGE_NOW, Boolean.toString(atOnce));
  }

  /** What the car draws now, or for a meter the whole load. */
  public EventBuilder powerKw(double kw) {
    return set(EventField.POWER, kw);
  }

  public EventBuilder status(ChargerState.Status status) {
    return set(EventField.STATUS, Names.ofChoice(status));
  }

  /** The revision whose profile the car's charger has accepted. */
  public EventBuilder applied(long revision) {
    return set(EventField.APPLIED, Math.toIntExact(revision));
  }

  public EventBuilder priority(int priority) {
    return set(Detail.PRIORITY.column(), priority);
  }

  /** The circuit of a car, a meter or a limit. It is empty for the connection. */
  public EventBuilder circuit(String name) {
    return set(EventField.CIRCUIT, name);
  }

  /** A temporary limit, which holds from the event's time unless it has a start. */
  public EventBuilder limitKw(double kw, Instant end) {
    return set(EventField.LIMIT, kw).set(EventField.END, end);
  }

  /** A call to move the load from its baseline. It starts at once unless it has a start. */
  public EventBuilder changeKw(double kw, Instant end) {
    return set(EventField.CHANGE, kw).set(EventField.END, end);
  }

  /** How far the load may be from the baseline in the two hours after a call. */
  public EventBuilder reboundKw(double kw) {
    return set(EventField.REBOUND, kw);
  }

  public EventBuilder start(Instant start) {
    return set(EventField.START, start);
  }

  /** A meter's currents on L1, L2 and L3. */
  public EventBuilder amps(List<Double> amps) {
    if (amps.size() != 3
        || !amps.stream().allMatch(value -> Math.abs(value) <= Session.MAX_QUANTITY)) {
      throw new InvalidInputException(
          place
              + EventField.AMPS
              + ": "
              + UserText.shown(amps.toString(), 80)
              + " is not three currents. Give L1, L2 and L3, with 0 for a line that is not there.");
    }
    return set(
        EventField.AMPS, amps.stream().map(Object::toString).collect(Collectors.joining(",")));
  }

  /** Sets any field. The value has the Java class that the field's {@link Detail.Type} names. */
  public EventBuilder set(EventField field, Object value) {
    if (!field.type().parse(value.toString()).equals(value)) {
      throw new IllegalArgumentException(field + " cannot hold a " + value.getClass().getName());
    }
    return set(field.name(), value);
  }

  private EventBuilder set(String name, Object value) {
    Object kept = value;
    if (value instanceof Instant given) {
      requireWithinYears(name, given, given.toString());
      kept = given.truncatedTo(ChronoUnit.SECONDS);
    }
    try {
      if (value instanceof Double number && !Double.isFinite(number)) {
        throw new InvalidInputException(number + " is not a number");
      }
      SessionFields.check(name, kept);
    } catch (InvalidInputException wrong) {
      throw new InvalidInputException(
          place + name + ": " + wrong.getMessage() + ". Correct it.", wrong);
    }
    fields.put(name, kept.toString());
    return this;
  }

  /**
   * Refuses a field's time if only a wrong clock could give it. The refusal quotes it as {@code
   * written}.
   */
  public void requireWithinYears(String name, Instant given, String written) {
    if (given.isBefore(EARLIEST) || given.isAfter(now.plus(Duration.ofDays(3650)))) {
      throw new InvalidInputException(
          place
              + name
              + ": "
              + UserText.quote(written)
              + " is years away. Check the sender's clock.");
    }
  }

  public Event build() {
    if (type == Event.Type.METER && !Boolean.parseBoolean(fields.get(EventField.REMOVED))) {
      require(EventField.POWER, "the whole load, with the cars");
    } else if (type == Event.Type.LIMIT) {
      require(EventField.LIMIT, "the most total load");
      require(EventField.END, "the time at which the limit ends");
      requireEndAfterStart();
    } else if (type == Event.Type.ACTIVATE) {
      require(EventField.CHANGE, "the kW by which to move the load, with a minus for a cut");
      require(EventField.END, "the time at which the call ends");
      requireEndAfterStart();
      if (Math.abs(Double.parseDouble(fields.getOrDefault(EventField.CHANGE, "")))
          < LEAST_CHANGE_KW) {
        throw new InvalidInputException(
            place
                + EventField.CHANGE
                + ": "
                + fields.get(EventField.CHANGE)
                + " is less than a watt. Give the kW, with a minus for a cut. To end a call, send"
                + " it again with the present time as its end.");
      }
    }

    return new Event(
        type,
        id,
        (time == null ? now : time).toEpochMilli(),
        time != null,
        new TreeMap<>(fields),
        now.toEpochMilli());
  }

  private void require(String name, String what) {
    if (!fields.containsKey(name)) {
      throw new InvalidInputException(place + name + " is missing. Give " + what + ".");
    }
  }

  private void requireEndAfterStart() {
    Instant end = Instant.parse(fields.getOrDefault(EventField.END, ""));
    Instant start =
        Optional.ofNullable(fields.get(EventField.START)).map(Instant::parse).orElse(Instant.MIN);
    if (!end.isAfter(start)) {
      throw new InvalidInputException(
          place
              + EventField.END
              + ": "
              + Times.local(end, zone)
              + " is not after the start, "
              + Times.local(start, zone)
              + ". Correct one of them. Times are in "
              + Names.ofZone(zone)
              + ".");
    }
  }
}
