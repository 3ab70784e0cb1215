package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Detail;

/**
 * What has been reported so far of one car's stay at a live site, such as its arrival, its
 * departure and the energy that it needs. Reports (events) can come late or out of order, so each
 * field keeps its latest value with that value's time. {@link EventEffect} has the rules. Times are
 * milliseconds since the epoch, or 0 for never. It is stored as JSON, so its fields must keep their
 * names.
 *
 * @param stay counts the stays under this id, from 1
 * @param notBefore older events are about an earlier stay
 * @param arrivedWith the hash of the fields that it arrived with, by which a repeat with no time is
 *     known
 * @param removed whether it was deleted, and did not leave
 * @param mayOutstay whether it stays on after its departure, until an event says that it has left
 * @param heardAt when an event last changed it
 * @param seenAt when the car was known to be plugged in, if that is before its stated arrival
 */
public record CarFacts(
    Map<String, Value> fields,
    int stay,
    long notBefore,
    long arrivedAt,
    String arrivedWith,
    long goneAt,
    boolean removed,
    boolean mayOutstay,
    long heardAt,
    long seenAt,
    EventTimes times,
    Guess guess) {
  public static final CarFacts NONE =
      new CarFacts(Map.of(), 1, 0, 0, "", 0, false, false, 0, 0, EventTimes.NONE, Guess.NONE);

  /** The departure of a car of which nobody has said or guessed one, in seconds. */
  static final long NEVER = Long.MAX_VALUE / 2000;

  // After this long, the event of its leaving is taken to be lost.
  private static final long LONGEST_OUTSTAY_SECONDS = 86_400;
  // A guess is early on purpose, and the car may well stay for a holiday.
  private static final long LONGEST_OUTSTAY_OF_A_GUESS_SECONDS = 7 * 86_400;

  /** Facts that an earlier release stored have no times and no guess. */
  public CarFacts {
    times = Objects.requireNonNullElse(times, EventTimes.NONE);
    guess = Objects.requireNonNullElse(guess, Guess.NONE);
  }

  /**
   * A field's value, and the time of the event that gave it. An arrival that was only read off its
   * sender's clock has the time 0.
   */
  public record Value(String text, long time, boolean isUpdate) {}

  /**
   * What is needed to take back the events that were put down to a slow clock.
   *
   * @param replaced by field, the value from before such an update
   * @param leaveTime the time of such a leave
   */
  public record Guess(Map<String, Value> replaced, long leaveTime) {
    static final Guess NONE = new Guess(Map.of(), 0);
    static final Value NO_VALUE = new Value("", 0, false);
  }

  /**
   * The facts of a site's own battery, which never arrives. {@code start} describes the battery's
   * first state, as the policy gives it.
   */
  static CarFacts ofBattery(String start, long readAt, Instant now) {
    return new CarFacts(
        Map.of(),
        1,
        readAt,
        0,
        start,
        0,
        false,
        false,
        now.toEpochMilli(),
        0,
        EventTimes.NONE,
        Guess.NONE);
  }

  /**
   * These facts after an event that is taken up at a moment. They are the same object if it changes
   * nothing.
   */
  public CarFacts after(Event event, Instant now) {
    return new EventEffect(this, event, now).facts;
  }

  long statedArrivalTime() {
    return field(EventField.ARRIVAL)
        .map(value -> Instant.parse(value.text).toEpochMilli())
        .orElse(0L);
  }

  /** When the car's stay begins. */
  long arrivalTime() {
    return seenAt > 0 ? seenAt : statedArrivalTime();
  }

  boolean chargesNow() {
    return ofThisStay(EventField.CHARGE_NOW).filter(value -> value.text.equals("true")).isPresent();
  }

  /**
   * The fields of the car's session. A target state of charge that was set after the energy
   * replaces the energy.
   */
  public Map<String, String> texts() {
    Map<String, String> texts = new HashMap<>();
    fields
        .keySet()
        .forEach(name -> ofThisStay(name).ifPresent(value -> texts.put(name, value.text)));
    if (seenAt > 0) {
      texts.put(EventField.ARRIVAL, Instant.ofEpochSecond(seenAt / 1000).toString());
    }
    if (hasTrip() && fields.containsKey(EventField.CARRIED_SOC) && !statesItsSoc()) {
      texts.put(Detail.SOC.column(), texts.get(EventField.CARRIED_SOC));
    }
    Value target = fields.get(Detail.TARGET_SOC.column());
    Value energy = fields.get(EventField.ENERGY);
    if (target != null
        && energy != null
        && (target.time > energy.time
            || (target.time == energy.time && target.isUpdate && !energy.isUpdate))) {
      texts.remove(EventField.ENERGY);
    }
    return texts;
  }

  /** Whether this is a stay of a vehicle that makes trips. */
  public boolean hasTrip() {
    return fields.containsKey(Detail.TRIP_KWH.column()) && !vehicle().isEmpty();
  }

  /** The vehicle's name, or an empty text. */
  public String vehicle() {
    return field(Detail.VEHICLE.column()).map(Value::text).orElse("");
  }

  /**
   * Whether it has a state of charge that was given after the vehicle's stay before had ended. An
   * earlier one was only a forecast.
   */
  boolean statesItsSoc() {
    long since = field(EventField.CARRIED_SOC).map(Value::time).orElse(0L);
    return ofThisStay(Detail.SOC.column()).filter(soc -> soc.time >= since).isPresent();
  }

  /**
   * Whether the stay's arrival was given ahead of time, and no event has said since when it began.
   */
  boolean isOnlyAnnounced() {
    return seenAt == 0
        && field(EventField.ARRIVAL)
            .filter(
                arrival -> arrival.time > 0 && arrival.time + EventTimes.SKEW < statedArrivalTime())
            .isPresent();
  }

  public Optional<Value> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  /**
   * A field, unless it is older than the stay. An older field belongs to an earlier stay, whose
   * other events have yet to come.
   */
  Optional<Value> ofThisStay(String name) {
    return field(name).filter(value -> !value.isUpdate || isInThisStay(value.time));
  }

  private boolean isInThisStay(long time) {
    return time >= notBefore && time + EventTimes.SKEW >= Math.min(arrivedAt, arrivalTime());
  }

  public boolean hasArrived() {
    return arrivedAt > 0;
  }

  /** When the car is to leave, or the end of time if nobody has said. */
  public long departureSecond() {
    return field(EventField.DEPARTURE)
        .or(() -> field(Detail.STATED_DEPARTURE.column()))
        .or(() -> field(EventField.GUESSED_DEPARTURE))
        .map(value -> Instant.parse(value.text).getEpochSecond())
        .orElse(NEVER);
  }

  /** Whether nobody has said when the car leaves, so that its departure is a guess. */
  public boolean guessesDeparture() {
    return fields.containsKey(EventField.GUESSED_DEPARTURE)
        && !fields.containsKey(EventField.DEPARTURE)
        && !fields.containsKey(Detail.STATED_DEPARTURE.column());
  }

  /** Whether nobody has said how much the car needs, so that its energy is a guess. */
  public boolean guessesEnergy() {
    return fields.containsKey(EventField.GUESSED_ENERGY)
        && !fields.containsKey(EventField.ENERGY)
        && !fields.containsKey(Detail.TARGET_SOC.column());
  }

  /** These facts with a field that the controller has worked out. Any later event overrules it. */
  CarFacts withDerived(String name, Object value) {
    return withDerived(name, value, arrivedAt);
  }

  /** The same for a field that only events after a time overrule. */
  CarFacts withDerived(String name, Object value, long time) {
    Map<String, Value> all = new TreeMap<>(fields);
    all.put(name, new Value(value.toString(), time, false));
    return new CarFacts(
        all,
        stay,
        notBefore,
        arrivedAt,
        arrivedWith,
        goneAt,
        removed,
        mayOutstay,
        heardAt,
        name.equals(EventField.ARRIVAL) ? 0 : seenAt,
        times,
        guess);
  }

  /**
   * These facts of a stay that the controller has ended at a time. One that is {@code dropped}
   * never took place.
   */
  CarFacts endedAt(long time, boolean dropped) {
    return new CarFacts(
        fields,
        stay,
        notBefore,
        arrivedAt,
        arrivedWith,
        time,
        dropped,
        mayOutstay,
        heardAt,
        seenAt,
        times,
        guess);
  }

  /**
   * Whether the car's arrival has been reported and its stay is not over. The stay may begin in the
   * future.
   */
  public boolean isPresent(long second) {
    return hasArrived() && goneAt == 0 && second < lapseSecond();
  }

  /** When the car stops being present, if no event says otherwise. */
  long lapseSecond() {
    return departureSecond()
        + (guessesDeparture()
            ? LONGEST_OUTSTAY_OF_A_GUESS_SECONDS
            : mayOutstay ? LONGEST_OUTSTAY_SECONDS : 0);
  }
}
