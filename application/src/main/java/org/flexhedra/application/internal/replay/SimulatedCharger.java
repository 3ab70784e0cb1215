package org.flexhedra.application.internal.replay;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Simulates the charger of one car's stay, to see how the controller copes with one that goes
 * offline, refuses charging profiles or gets them late. It lets its {@link SimulatedCar} draw under
 * the profiles that reach it, and reports what a real charger would: its status, its confirmations,
 * and readings of power and energy. Times are seconds since the epoch.
 */
final class SimulatedCharger {
  /** How long a message takes, in either direction. */
  static final long DELAY_SECONDS = 2;

  private static final long MINUTE = 60;
  // A charger is read each minute for this long after any change, and else once in this time.
  private static final long STEADY_SECONDS = 5 * MINUTE;
  // A charger that refuses profiles has no default of 0 either, and lets its car draw after this
  // long.
  private static final long FIRST_PROFILE_SECONDS = 5;
  // A charger is found to be offline only when it has missed a ping.
  private static final long PING_SECONDS = 60;
  private static final long NEVER = Long.MAX_VALUE / 2;

  final Session stay;
  private final SiteSetup setup;
  private final SimulatedCar car;
  private final long departure;
  private final boolean refuses;
  private final long offlineFrom;
  private final long offlineUntil;
  private final SplittableRandom losses;
  private final SplittableRandom delays;

  // By second, the limit that the controller meant, and the one that the charger holds.
  private List<PowerSpan> sent = List.of();
  private List<PowerSpan> held;
  private SimulatedCar.Draw draw;
  private long lastSent;
  private long lastDelivery;
  private long firstRefusal = NEVER;
  private ChargerState.Status reported = ChargerState.Status.OK;
  // By the second at which each is sent, the revisions that are yet to be confirmed.
  private final NavigableMap<Long, Long> confirmations = new TreeMap<>();

  SimulatedCharger(Session stay, SiteSetup setup, long pluggedIn) {
    this.stay = stay;
    this.setup = setup;
    car = new SimulatedCar(stay, setup);
    departure = stay.departure().getEpochSecond();
    refuses = setup.has(Fault.REFUSING, stay);
    SplittableRandom outage = setup.randomFor(Fault.OFFLINE, stay).split();
    offlineFrom =
        setup.has(Fault.OFFLINE, stay)
            ? outage.nextLong(stay.arrival().getEpochSecond(), departure)
            : NEVER;
    offlineUntil = offlineFrom + outage.nextLong(10 * MINUTE, 120 * MINUTE);
    losses = setup.randomFor(Fault.LOST, stay);
    delays = setup.randomFor(Fault.LATE, stay);
    long freeFrom = pluggedIn + FIRST_PROFILE_SECONDS;
    held =
        refuses && freeFrom < departure
            ? List.of(new PowerSpan(freeFrom, departure, stay.maxPowerKw()))
            : List.of();
    draw = car.under(held);
  }

  /** What the car has drawn, and will draw unless another profile comes. */
  List<PowerSpan> drawn() {
    return draw.runs();
  }

  /** Sends the charger a profile. Profiles reach it in the order in which they were sent. */
  void send(List<PowerSpan> runs, long revision, long now) {
    sent = PowerSpan.replacedFrom(now, sent, runs);
    lastSent = now;
    long delay = delays.nextDouble() < setup.shareOf(Fault.LATE) ? delays.nextLong(5, 46) : 0;
    long delivery = Math.max(lastDelivery, now + DELAY_SECONDS + delay);
    double luck = losses.nextDouble();
    if (luck < setup.shareOf(Fault.LOST) / 2 || isOffline(now) || isOffline(delivery)) {
      return;
    }
    lastDelivery = delivery;
    if (refuses) {
      firstRefusal = Math.min(firstRefusal, delivery);
      return;
    }
    held =
        PowerSpan.replacedFrom(delivery, held, PowerSpan.between(runs, Long.MIN_VALUE, departure));
    draw = car.under(held);
    if (setup.loop().confirms() && luck >= setup.shareOf(Fault.LOST)) {
      confirmations.put(delivery, revision);
    }
  }

  private boolean isOffline(long second) {
    return second >= offlineFrom && second < offlineUntil;
  }

  private ChargerState.Status statusAt(long second) {
    if (isOffline(second)) {
      return second >= offlineFrom + PING_SECONDS ? ChargerState.Status.OFFLINE : reported;
    }
    if (second >= draw.fullSecond()) {
      return ChargerState.Status.FULL;
    }
    return second >= firstRefusal ? ChargerState.Status.REFUSING : ChargerState.Status.OK;
  }

  /** The first second after this one at which the charger may have something to report. */
  long nextReportAfter(long second) {
    LongStream readings =
        Stream.of(sent, draw.runs()).mapToLong(runs -> nextReadingAfter(second, runs));
    LongStream news =
        LongStream.of(
            offlineFrom + PING_SECONDS,
            offlineUntil,
            firstRefusal,
            draw.fullSecond(),
            confirmations.isEmpty() ? NEVER : confirmations.firstKey());
    return LongStream.concat(readings, news).filter(next -> next > second).reduce(NEVER, Math::min);
  }

  /**
   * A minute in which a car neither drew nor was meant to has nothing to tell, so its reading is
   * left out.
   */
  private static long nextReadingAfter(long second, List<PowerSpan> runs) {
    long minute = Math.floorDiv(second, MINUTE) * MINUTE;
    int next = PowerSpan.indexAt(runs, minute);
    return next == runs.size()
        ? NEVER
        : Math.max(minute, Math.floorDiv(runs.get(next).start(), MINUTE) * MINUTE) + MINUTE;
  }

  private boolean isReadAt(long second, List<PowerSpan> runs) {
    if (nextReadingAfter(second - 1, runs) != second) {
      return false;
    }
    long since = second - STEADY_SECONDS + MINUTE;
    return second % STEADY_SECONDS == 0
        || lastSent > since
        || PowerSpan.withPauses(runs, since, second + 1).size() > 1;
  }

  /** What the charger reports at a second, if anything. */
  Optional<Event> reportAt(long second) {
    Map<String, String> fields = new TreeMap<>();
    ChargerState.Status status = statusAt(second);
    if (status != reported) {
      reported = status;
      fields.put(EventField.STATUS, Names.ofChoice(status));
    }
    Optional.ofNullable(confirmations.remove(second))
        .ifPresent(revision -> fields.put(EventField.APPLIED, revision.toString()));
    boolean isRead =
        second == offlineUntil
            || Stream.of(sent, draw.runs()).anyMatch(runs -> isReadAt(second, runs));
    if (isRead && !isOffline(second)) {
      fields.put(EventField.POWER, Double.toString(PowerSpan.kwAt(draw.runs(), second)));
      fields.put(
          EventField.CHARGED,
          Double.toString(PowerSpan.kwhOf(PowerSpan.between(draw.runs(), Long.MIN_VALUE, second))));
    }
    return fields.isEmpty()
        ? Optional.empty()
        : Optional.of(new Event(Event.Type.UPDATE, stay.id(), 1000 * second, true, fields));
  }
}
