package org.flexhedra.application.internal.control;

import static org.flexhedra.application.internal.control.EventTimes.CLOCK_ERROR;
import static org.flexhedra.application.internal.control.EventTimes.SKEW;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.flexhedra.application.internal.control.CarFacts.Guess;
import org.flexhedra.application.internal.control.CarFacts.Value;
import org.flexhedra.domain.internal.Digests;

/**
 * Merges one event about a car (its arrival, an update or its leaving) into the {@link CarFacts}
 * that are known of it, even if the event is late, repeated or wrongly dated. It gives the new
 * facts, and notes for the operator. Apart from a repeat, an event that has no effect always leaves
 * a note.
 *
 * <p>Events count in the order of their times, which {@link EventTimes} corrects for fast clocks. A
 * slow clock looks just like a late delivery. So it is assumed only where an event is recent, is
 * dated before the arrival or leave that it must follow, and fits no earlier stay that is known.
 * That is a {@link Guess}, which is taken back if such a stay becomes known after all.
 */
final class EventEffect {
  private static final long FAR_AHEAD = 5 * 60_000;

  // An event that is dated this soon after a leave is still about the stay that has ended.
  private static final long AFTERMATH = 60_000;

  private static final String SEND_AGAIN = " If it should count, send it again with no time.";

  /** The text goes on from the words that name the event, as in: The leave of "van" ... */
  record Note(Alert.Kind kind, String text) {}

  final List<Note> notes = new ArrayList<>();

  /** The same object as before, if the event changed nothing. */
  final CarFacts facts;

  private final CarFacts before;
  private final Event event;
  private final long receivedAt;
  private final long nowSecond;

  // When the event counts from, in milliseconds since the epoch.
  private long time;

  // The parts of the facts, as the event changes them.
  private final Map<String, Value> fields;
  private int stay;
  private long notBefore;
  private long arrivedAt;
  private String arrivedWith;
  private long goneAt;
  private boolean removed;
  private boolean mayOutstay;
  private long seenAt;
  private Guess guess;

  /** Takes up an event at a moment. */
  EventEffect(CarFacts before, Event event, Instant now) {
    this.before = before;
    this.event = event;
    receivedAt = event.receivedAt() > 0 ? event.receivedAt() : now.toEpochMilli();
    nowSecond = now.getEpochSecond();
    time = before.times().countedTime(event, receivedAt);
    fields = new TreeMap<>(before.fields());
    stay = before.stay();
    notBefore = before.notBefore();
    arrivedAt = before.arrivedAt();
    arrivedWith = before.arrivedWith();
    goneAt = before.goneAt();
    removed = before.removed();
    mayOutstay = before.mayOutstay();
    seenAt = before.seenAt();
    guess = before.guess();
    switch (event.type()) {
      case ARRIVE, UPLOAD -> arrive();
      case UPDATE -> update();
      case LEAVE, REMOVE -> leave();
      case METER, LIMIT, ACTIVATE ->
          throw new IllegalArgumentException(event.type() + " is no event of a car");
    }
    if (event.time() > receivedAt + FAR_AHEAD) {
      notes.add(
          new Note(
              Alert.Kind.CLOCK,
              "came when that time was still to come. Check its sender's clock and zone."));
    }
    facts = factsSoFar(before.heardAt()).equals(before) ? before : factsSoFar(now.toEpochMilli());
  }

  private CarFacts factsSoFar(long heardAt) {
    return new CarFacts(
        fields,
        stay,
        notBefore,
        arrivedAt,
        arrivedWith,
        goneAt,
        removed,
        mayOutstay,
        heardAt,
        seenAt,
        before.times().with(event, time),
        guess);
  }

  private CarFacts factsSoFar() {
    return factsSoFar(before.heardAt());
  }

  /** An event with no time happens as it comes, and so after all that came before it. */
  private boolean isBefore(long other) {
    return event.hasTime() && time < other;
  }

  private boolean isAfter(long other) {
    return !event.hasTime() || time > other;
  }

  /** Whether a slow clock could show this time now. */
  private boolean isRecent(long other) {
    return other >= receivedAt - CLOCK_ERROR;
  }

  private void ignore(String why) {
    notes.add(new Note(Alert.Kind.IGNORED_EVENT, why));
  }

  private void noteSlowClock(String earlierEvent) {
    notes.add(
        new Note(
            Alert.Kind.CLOCK,
            "was taken to follow the car's "
                + earlierEvent
                + ", though it is dated before that. Check the senders' clocks."));
  }

  private void leave() {
    if (before.times().knows(event)) {
      return;
    }
    if (goneAt > 0) {
      leaveAgain();
    } else if (!isBefore(arrivedAt)) {
      goneAt = time;
      removed = event.type() == Event.Type.REMOVE;
    } else if (isRecent(time) && time >= notBefore) {
      goneAt = Math.max(arrivedAt, EventTimes.wholeSecond(receivedAt));
      guess = new Guess(guess.replaced(), time);
      noteSlowClock("arrival");
    } else {
      // If the last stay ended now, a later leave that was put down to it is about this stay.
      boolean isOvertaken = stay > 1 && before.times().leaveAfter(notBefore) == arrivedAt;
      goneAt = isOvertaken && time < notBefore ? arrivedAt : 0;
      ignoreAsOfEarlierStay();
    }
  }

  /** Of two leaves, the first ends this stay. The second may end one whose arrival is late. */
  private void leaveAgain() {
    if (event.hasTime() && Math.abs(time - goneAt) > CLOCK_ERROR) {
      ignore("changed no schedule, as the car has left already. Check that its arrivals are sent.");
    }
    if (!isBefore(arrivedAt)) {
      boolean isFirst = isBefore(goneAt) && before.times().leaveAfter(time) == goneAt;
      goneAt = (isFirst || guess.leaveTime() > 0) ? time : goneAt;
      guess = new Guess(guess.replaced(), 0);
    }
  }

  private void ignoreAsOfEarlierStay() {
    ignore("was ignored, as it is older than the car's latest stay." + SEND_AGAIN);
  }

  private void update() {
    Map<String, Value> values = new TreeMap<>();
    event.fields().forEach((name, text) -> values.put(name, new Value(text, time, true)));
    long start = Math.min(arrivedAt, before.arrivalTime());
    boolean isEarly = isBefore(start);
    if (isEarly && values.entrySet().stream().allMatch(this::mayBeOfSlowClock)) {
      values.forEach(this::guessField);
      if (time + SKEW < start && !fields.equals(before.fields())) {
        noteSlowClock("arrival");
      }
    } else if (isBefore(notBefore)) {
      if (before.hasArrived()) {
        ignoreAsOfEarlierStay();
      } else {
        ignore("was ignored, as a later reading is known." + SEND_AGAIN);
      }
      return;
    } else {
      merge(event.fields());
      if (isBefore(start - SKEW)) {
        ignoreAsOfEarlierStay();
        return;
      }
      noteOverruledFields();
    }
    CarFacts after = factsSoFar();
    if (after.isPresent(nowSecond)) {
      startIfAskedToChargeNow(after);
    } else if (after.hasArrived()) {
      noteUpdateAfterStay(after);
    }
  }

  /**
   * Whether an update's value that is dated before the arrival can be about this stay. Chargers
   * send readings after a stop too, and the last stay's total would keep the next car from
   * charging.
   */
  private boolean mayBeOfSlowClock(Map.Entry<String, Value> field) {
    long dated = field.getValue().time();
    return isRecent(dated)
        && dated >= notBefore + (field.getKey().equals(EventField.CHARGED) ? CLOCK_ERROR : 0);
  }

  /** Sets a field as if its update had come right after the arrival. */
  private void guessField(String name, Value value) {
    Value old = fields.getOrDefault(name, Guess.NO_VALUE);
    if (old.time() <= arrivedAt) {
      Map<String, Value> replaced = new TreeMap<>(guess.replaced());
      replaced.putIfAbsent(name, old);
      guess = new Guess(replaced, guess.leaveTime());
      fields.put(name, new Value(value.text(), arrivedAt, true));
    } else if (!old.text().equals(value.text())
        && !name.equals(EventField.CHARGED)
        && !EventField.OF_THE_MOMENT.contains(name)) {
      ignoreAsOverruled(List.of(name));
    }
  }

  /**
   * Sets each field, unless a later event has. At the same time, an update wins over an arrival.
   */
  private void merge(Map<String, String> texts) {
    boolean isUpdate = event.type() == Event.Type.UPDATE;
    long stamp = event.hasTime() || !isUpdate ? time : Math.max(time, arrivedAt);
    texts.forEach(
        (name, text) -> {
          Value old = fields.get(name);
          if (old == null
              || isAfter(old.time())
              || (time == old.time() && (isUpdate || !old.isUpdate()))) {
            fields.put(name, new Value(text, stamp, isUpdate));
            if (name.equals(EventField.ARRIVAL) && (old == null || !old.text().equals(text))) {
              seenAt = 0;
            }
          }
        });
  }

  private void noteOverruledFields() {
    List<String> overruled =
        event.fields().entrySet().stream()
            .filter(field -> isOverruled(field.getKey(), field.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!overruled.isEmpty()) {
      ignoreAsOverruled(overruled);
    }
  }

  /** A later reading that is no lower includes an earlier one, so nothing is lost there. */
  private boolean isOverruled(String name, String text) {
    String kept = fields.getOrDefault(name, Guess.NO_VALUE).text();
    return name.equals(EventField.CHARGED)
        ? Double.parseDouble(text) > Double.parseDouble(kept)
        : !text.equals(kept) && !EventField.OF_THE_MOMENT.contains(name);
  }

  private void ignoreAsOverruled(List<String> names) {
    ignore(
        "did not set "
            + String.join(", ", names)
            + ", as an event with a later time has."
            + SEND_AGAIN);
  }

  /**
   * Who asks for a car to charge now takes it to be here. That overrules an arrival that a wrong
   * clock may have put ahead, but not one that was announced for much later.
   */
  private void startIfAskedToChargeNow(CarFacts after) {
    long arrival = after.arrivalTime();
    boolean isAnnounced =
        arrival > receivedAt + CLOCK_ERROR
            && after.field(EventField.ARRIVAL).filter(value -> value.time() > 0).isPresent();
    if (event.fields().containsKey(EventField.CHARGE_NOW) && after.chargesNow() && !isAnnounced) {
      seeBy(Math.max(time, arrivedAt));
    }
  }

  /** Notes that the car was plugged in by a time, whatever arrival was stated. */
  private void seeBy(long other) {
    if (other < factsSoFar().arrivalTime()) {
      seenAt = other;
    }
  }

  /** A last reading that follows the leave still corrects the month's costs. */
  private void noteUpdateAfterStay(CarFacts after) {
    long end = goneAt > 0 ? goneAt : 1000 * after.lapseSecond();
    boolean hasNews =
        event.fields().keySet().stream()
            .filter(
                name ->
                    !(name.equals(EventField.CHARGED) || EventField.OF_THE_MOMENT.contains(name))
                        || time > end + CLOCK_ERROR)
            .anyMatch(
                name ->
                    !after
                        .field(name)
                        .map(Value::text)
                        .equals(before.field(name).map(Value::text)));
    if (hasNews) {
      ignore("changed no schedule, as the car's stay is over. If it is back, send its arrival.");
    }
  }

  private void arrive() {
    String hash = Digests.hex(new TreeMap<>(event.fields()).toString());
    boolean isAlike = hash.equals(arrivedWith) && !removed;
    boolean isKnown = before.times().knows(event);
    if (event.type() == Event.Type.UPLOAD) {
      setArrival(hash, startsNewStay(), time);
    } else if (isKnown && time < arrivedAt) {
      return;
    } else if (!isKnown && followsLeaveBySlowClock(isAlike)) {
      long dated = time;
      time = Math.max(time, goneAt);
      fields.clear();
      setArrival(hash, true, dated);
      noteSlowClock("leave");
    } else if (isAlike && (goneAt == 0 || !event.hasTime() || time <= goneAt)) {
      repeatArrival(isKnown);
    } else if (isBefore(notBefore)
        || (isBefore(arrivedAt) && statedArrival() < before.statedArrivalTime())) {
      learnOfEarlierStay();
    } else {
      setArrival(hash, (!isKnown || time == goneAt) && startsNewStay(), time);
    }
  }

  private long statedArrival() {
    String text = event.fields().get(EventField.ARRIVAL);
    return text == null ? EventTimes.wholeSecond(event.time()) : Instant.parse(text).toEpochMilli();
  }

  private boolean statesLaterArrival() {
    return isAfter(arrivedAt)
        && statedArrival() > before.arrivalTime()
        && statedArrival() != before.statedArrivalTime();
  }

  /**
   * An id may be used again. An arrival that says that it is later does so, even if the last one's
   * leave is late or lost.
   */
  private boolean startsNewStay() {
    boolean saysWhen = event.hasTime() || event.fields().containsKey(EventField.ARRIVAL);
    if (goneAt > 0 && event.hasTime()) {
      return time >= goneAt;
    }
    if (goneAt > 0) {
      return removed || !saysWhen || statedArrival() >= goneAt;
    }
    if (arrivedAt == 0) {
      return false;
    }
    if (saysWhen && event.type() == Event.Type.ARRIVE) {
      return statesLaterArrival();
    }
    return isAfter(arrivedAt) && statedArrival() >= 1000 * before.departureSecond();
  }

  /** Whether this is a new stay, though it is dated a little before the last one's leave. */
  private boolean followsLeaveBySlowClock(boolean isAlike) {
    long dated = event.hasTime() ? time : statedArrival();
    boolean followsGuessedLeave = guess.leaveTime() > 0 && dated > guess.leaveTime() && !isAlike;
    return before.hasArrived()
        && dated < goneAt
        && isRecent(dated)
        && (event.hasTime() || !isAlike)
        && (statesLaterArrival() || followsGuessedLeave);
  }

  private void repeatArrival(boolean isKnown) {
    if (goneAt > 0 && !isKnown) {
      ignore(
          "was taken for a repeat, as that car has left. For a new stay, give it a later time or a"
              + " new id.");
    } else if (event.hasTime() && !isKnown && time > arrivedAt + CLOCK_ERROR) {
      ignore(
          "was taken for a repeat, as it differs from the last one only in its time. For a new"
              + " stay, send the leave first.");
    }
    if (goneAt == 0 && !event.fields().containsKey(EventField.ARRIVAL) && !isKnown) {
      // The first one may have been dated far ahead.
      seeBy(event.time());
    }
  }

  /** The events that were taken for a slow clock's belong to the stay of this arrival. */
  private void learnOfEarlierStay() {
    if (time >= notBefore) {
      notBefore = Math.max(notBefore, Math.min(arrivedAt, before.arrivalTime()));
      if (guess.leaveTime() > 0) {
        goneAt = 0;
      }
      guess.replaced().forEach(this::restoreField);
      guess = Guess.NONE;
    }
    ignoreAsOfEarlierStay();
  }

  private void restoreField(String name, Value replaced) {
    boolean isStillGuessed = fields.getOrDefault(name, Guess.NO_VALUE).time() == arrivedAt;
    if (isStillGuessed && replaced.equals(Guess.NO_VALUE)) {
      fields.remove(name);
    } else if (isStillGuessed) {
      fields.put(name, replaced);
    }
  }

  /**
   * Starts a stay, or corrects the one that is known.
   *
   * @param dated the event's time, before any correction for a slow clock
   */
  private void setArrival(String hash, boolean isNewStay, long dated) {
    boolean isUpload = event.type() == Event.Type.UPLOAD;
    boolean isFirst = isNewStay || arrivedAt == 0;
    if (isNewStay) {
      fields.values().removeIf(value -> !isBefore(value.time()));
      stay++;
      long lastLeave = guess.leaveTime() > 0 ? guess.leaveTime() : goneAt;
      notBefore = lastLeave > 0 ? Math.min(dated, lastLeave + AFTERMATH) : dated;
      // Its own leave may have overtaken it.
      goneAt = event.hasTime() ? before.times().leaveAfter(time) : 0;
      removed = false;
      mayOutstay = false;
      seenAt = 0;
      guess = Guess.NONE;
    } else if (isUpload) {
      fields.keySet().retainAll(Set.of(EventField.CHARGED, EventField.CHARGE_NOW));
    }
    arrivedAt = isFirst ? time : arrivedAt;
    arrivedWith = isUpload && !isFirst ? arrivedWith : hash;
    mayOutstay |= !isUpload;
    mergeArrivalFields();
    if (!isFirst) {
      noteOverruledFields();
    } else if (!isNewStay && goneAt == 0) {
      takeUpWaitingUpdates();
    }
    if (goneAt > 0) {
      ignore(
          "got no schedule, as it is dated before the car's leave. Give a new stay a later time.");
    } else if (!factsSoFar().isPresent(nowSecond)) {
      ignore("got no schedule, as its departure is long past. If the car is here, update that.");
    }
  }

  /** An arrival that is read off the sender's clock is as wrong as that clock. */
  private void mergeArrivalFields() {
    long arrival = statedArrival();
    boolean isByClock = event.hasTime() && arrival <= event.time();
    Value stated = new Value(Instant.ofEpochMilli(arrival).toString(), 0, false);
    fields.putIfAbsent(EventField.ARRIVAL, stated);
    merge(event.fields());
    if (isByClock && arrival - time <= CLOCK_ERROR) {
      seeBy(time);
    } else if (isByClock) {
      fields.computeIfPresent(
          EventField.ARRIVAL, (name, value) -> value.text().equals(stated.text()) ? stated : value);
    }
  }

  /** Of the updates that overtook the first arrival, those that are dated before it. */
  private void takeUpWaitingUpdates() {
    List<String> lost = new ArrayList<>();
    Map<String, String> counted = factsSoFar().texts();
    for (Map.Entry<String, Value> waiting : before.fields().entrySet()) {
      String name = waiting.getKey();
      Value value = waiting.getValue();
      if (value.time() >= arrivedAt || value.text().equals(counted.get(name))) {
        continue;
      }
      if (mayBeOfSlowClock(waiting) && (event.hasTime() || !event.fields().containsKey(name))) {
        guessField(name, value);
      } else {
        lost.add(name);
      }
    }
    if (!lost.isEmpty()) {
      ignore(
          "is later than the update that gave "
              + String.join(", ", lost)
              + ", so that update was ignored."
              + SEND_AGAIN);
    }
  }
}
