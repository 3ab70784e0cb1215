package org.flexhedra.service.live;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.formats.internal.live.Event;
import org.flexhedra.formats.internal.live.EventField;
import org.flexhedra.service.accounts.Secrets;

/**
 * All that events have said of one session. Each field keeps its latest value, so the order in
 * which events come does not matter. Times are milliseconds since the epoch, or 0 for never. It is
 * stored under these names.
 *
 * @param stay counts the stays under this id, from 1
 * @param notBefore older events are about an earlier stay
 * @param arrivedWith the hash of the fields that it arrived with, by which a repeat with no time is
 *     known
 * @param removed whether it was deleted, and did not leave
 * @param mayOutstay whether it stays on after its departure, until an event says that it has left
 * @param heardAt when an event last changed it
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
    long heardAt) {
  public static final CarFacts NONE = new CarFacts(Map.of(), 1, 0, 0, "", 0, false, false, 0);

  // After this long, the event of its leaving is taken to be lost.
  private static final long LONGEST_OUTSTAY_SECONDS = 86_400;

  // Events that happen together may be stamped this far apart, by different clocks.
  private static final long CLOCK_SKEW = 5000;

  /** A field's value, and the time of the event that gave it. */
  public record Value(String text, long time, boolean isUpdate) {}

  /**
   * Those of a site's own battery, which never arrives. {@code start} tells the state that its
   * policy starts it in.
   */
  static CarFacts ofBattery(String start, long readAt, Instant now) {
    return new CarFacts(Map.of(), 1, readAt, 0, start, 0, false, false, now.toEpochMilli());
  }

  /**
   * These facts after an event that is taken up at a moment. They are the same object if it changes
   * nothing.
   */
  public CarFacts after(Event event, Instant now) {
    CarFacts next =
        latest(event) < notBefore
            ? this
            : switch (event.type()) {
              case ARRIVE, UPLOAD -> arrived(event, now.getEpochSecond());
              case UPDATE -> with(merged(fields, event), heardAt);
              case LEAVE -> goneAt > 0 || latest(event) < arrivedAt ? this : gone(event, false);
              case REMOVE -> goneAt > 0 ? this : gone(event, true);
            };
    return next.equals(this) ? this : next.with(next.fields, now.toEpochMilli());
  }

  private CarFacts with(Map<String, Value> otherFields, long otherHeardAt) {
    return new CarFacts(
        otherFields,
        stay,
        notBefore,
        arrivedAt,
        arrivedWith,
        goneAt,
        removed,
        mayOutstay,
        otherHeardAt);
  }

  /**
   * The time that an event leaves on what it sets. Senders often give whole seconds, which must not
   * count as earlier.
   */
  private static long stamp(Event event) {
    return event.hasTime() ? event.time() : event.time() / 1000 * 1000;
  }

  /**
   * One with no time happens as it comes, and so after all that came before it, whatever their
   * senders' clocks said.
   */
  private static long latest(Event event) {
    return event.hasTime() ? event.time() : Long.MAX_VALUE;
  }

  private CarFacts gone(Event event, boolean isRemoved) {
    return new CarFacts(
        fields,
        stay,
        notBefore,
        arrivedAt,
        arrivedWith,
        stamp(event),
        isRemoved,
        mayOutstay,
        heardAt);
  }

  private CarFacts arrived(Event event, long now) {
    boolean isUpload = event.type() == Event.Type.UPLOAD;
    String hash = Secrets.hash(new TreeMap<>(event.fields()).toString());
    String arrival =
        event
            .fields()
            .getOrDefault(
                EventField.ARRIVAL, Instant.ofEpochSecond(event.time() / 1000).toString());
    long arrivalTime = Instant.parse(arrival).toEpochMilli();
    boolean isAlike = hash.equals(arrivedWith) && !removed;
    boolean isRepeat = isAlike && (goneAt == 0 || !event.hasTime() || event.time() <= goneAt);
    boolean isOfEarlierStay = latest(event) < arrivedAt && arrivalTime < arrivalTime();
    if (!isUpload && (isRepeat || isOfEarlierStay)) {
      return this;
    }
    boolean isNewStay = startsNewStay(event, arrivalTime);
    Map<String, Value> kept = new TreeMap<>(fields);
    kept.entrySet()
        .removeIf(
            field ->
                isNewStay
                    ? field.getValue().time <= latest(event)
                    : isUpload
                        && !Set.of(EventField.CHARGED, EventField.CHARGE_NOW)
                            .contains(field.getKey()));
    kept.putIfAbsent(EventField.ARRIVAL, new Value(arrival, 0, false));
    CarFacts next = with(merged(kept, event), heardAt);
    boolean outstays = (mayOutstay && !isNewStay) || (!isUpload && next.departureSecond() > now);
    boolean isFirst = isNewStay || arrivedAt == 0;
    return new CarFacts(
        next.fields,
        isNewStay ? stay + 1 : stay,
        isNewStay ? stamp(event) : notBefore,
        isFirst ? stamp(event) : arrivedAt,
        isUpload && !isFirst ? arrivedWith : hash,
        isNewStay ? 0 : goneAt,
        removed && !isNewStay,
        outstays,
        heardAt);
  }

  /**
   * An id may be used again. An arrival that says that it is later does so, even if the last one's
   * leave is late or lost.
   */
  private boolean startsNewStay(Event event, long arrival) {
    if (goneAt > 0) {
      return latest(event) >= goneAt && (event.hasTime() || removed || arrival >= goneAt);
    }
    boolean saysWhen =
        event.type() == Event.Type.ARRIVE
            && (event.hasTime() || event.fields().containsKey(EventField.ARRIVAL));
    return arrivedAt > 0
        && latest(event) > arrivedAt
        && arrival > (saysWhen ? arrivalTime() : 1000 * departureSecond() - 1);
  }

  private long arrivalTime() {
    return field(EventField.ARRIVAL)
        .map(value -> Instant.parse(value.text).toEpochMilli())
        .orElse(0L);
  }

  private static Map<String, Value> merged(Map<String, Value> fields, Event event) {
    boolean isUpdate = event.type() == Event.Type.UPDATE;
    Map<String, Value> merged = new TreeMap<>(fields);
    event
        .fields()
        .forEach(
            (name, text) ->
                merged.merge(
                    name,
                    new Value(text, stamp(event), isUpdate),
                    (old, fresh) ->
                        latest(event) > old.time
                                || (latest(event) == old.time && (isUpdate || !old.isUpdate))
                            ? fresh
                            : old));
    return merged;
  }

  /** The fields of its session. A target that was set after the energy takes its place. */
  public Map<String, String> texts() {
    Map<String, String> texts = new HashMap<>();
    fields
        .keySet()
        .forEach(name -> ofThisStay(name).ifPresent(value -> texts.put(name, value.text)));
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

  public Optional<Value> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  /**
   * A field, unless it is older than the stay. It is then about an earlier one, whose other events
   * are still to come.
   */
  Optional<Value> ofThisStay(String name) {
    return field(name)
        .filter(
            value ->
                !value.isUpdate
                    || value.time + CLOCK_SKEW >= arrivedAt
                    || value.time + CLOCK_SKEW >= arrivalTime());
  }

  public boolean hasArrived() {
    return arrivedAt > 0;
  }

  /** When it is to leave, or the end of time if nobody has said. */
  long departureSecond() {
    return field(EventField.DEPARTURE)
        .or(() -> field(Detail.STATED_DEPARTURE.column()))
        .map(value -> Instant.parse(value.text).getEpochSecond())
        .orElse(Long.MAX_VALUE / 2000);
  }

  /** Whether it has arrived, and its stay is not over. It may be still to come. */
  public boolean isPresent(long second) {
    return hasArrived() && goneAt == 0 && second < lapseSecond();
  }

  /** When it stops being present, if no event says otherwise. */
  long lapseSecond() {
    return departureSecond() + (mayOutstay ? LONGEST_OUTSTAY_SECONDS : 0);
  }
}
