package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * Shares one limit's power among many cars for one stretch of time of a {@link QueuePass}. The cars
 * wait in a queue, with those first that have the least time to spare. Whenever power comes free,
 * the next car starts, and mostly runs until it is done.
 *
 * <p>A car that can wait no longer starts at once. Cars with time to spare then run slower, or if
 * that is not enough, they pause. As a last resort, a car with a lower claim goes short. Each such
 * event takes logarithmic time. Energies are in kW seconds.
 */
final class PowerQueue {
  private static final int SHORTEST = Layout.SHORTEST_SECONDS;

  // If the next car does not fit, this many after it may try.
  private static final int MOST_PASSED_OVER = 6;
  // Less than this share of the room may stay free until the next car fits at full power.
  private static final double IDLE_SHARE = 2e-5;
  // Cars take their time while the power to spare is above this share of what it was, and above the
  // second share of the room.
  private static final double LAST_OF_SPARE = 0.3;
  private static final double LEAST_SPARE = 1e-3;

  // In place of a latest start, this is earlier than any.
  private static final double LATE = -1e11;

  private final Layout layout;
  private final List<PowerSpan> room;
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private final Queue waiting = new Queue();
  // Cars that would have to pause again if they started now.
  private final Queue reluctant = new Queue();
  private final Queue toRaise = new Queue();
  private final Queue toLower = new Queue();
  private final Queue toPause = new Queue();
  private final Queue running = new Queue();
  private final Queue toGoShort = new Queue();
  private final double lowestClaim;
  private final long end;
  private final double ampleSpareKw;
  private double spare;
  private double roomKw;
  private double freeKw;
  private long now;
  private int eventCount;

  /** What happens to a car. Within one second, events are taken in this order. */
  private enum Kind {
    ENDS,
    MAY_CHANGE,
    MAY_START,
    CAN_LAST,
    MUST_START
  }

  private record Event(long second, Kind kind, int number, QueuedCar car, int changes)
      implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return second != other.second
          ? Long.compare(second, other.second)
          : kind != other.kind ? kind.compareTo(other.kind) : Integer.compare(number, other.number);
    }
  }

  private record Place(double key, QueuedCar car, int changes) implements Comparable<Place> {
    @Override
    public int compareTo(Place other) {
      return key != other.key
          ? Double.compare(key, other.key)
          : Integer.compare(car.car, other.car.car);
    }
  }

  /** Cars by rising key. A car drops out when its power changes. */
  private static final class Queue {
    private final PriorityQueue<Place> places = new PriorityQueue<>();

    void add(double key, QueuedCar car) {
      places.add(new Place(key, car, car.changes));
    }

    @Nullable Place poll() {
      Place next = places.poll();
      while (next != null && next.changes != next.car.changes) {
        next = places.poll();
      }
      return next;
    }
  }

  /** Adds the cars' runs to the layout. The room covers the stretch of time. */
  static void run(List<QueuedCar> cars, List<PowerSpan> room, Layout layout) {
    new PowerQueue(cars, room, layout).run();
  }

  private PowerQueue(List<QueuedCar> cars, List<PowerSpan> room, Layout layout) {
    this.room = room;
    this.layout = layout;
    now = room.get(0).start();
    double roomEnergy = 3600 * PowerSpan.kwhOf(room);
    double asked = cars.stream().mapToDouble(car -> car.energy).sum();
    spare = roomEnergy - asked;
    lowestClaim = cars.stream().mapToDouble(car -> car.claim).min().orElse(0);
    end = room.get(room.size() - 1).end();
    ampleSpareKw = Math.max(LAST_OF_SPARE * spare, LEAST_SPARE * roomEnergy) / (double) (end - now);
    for (QueuedCar car : cars) {
      List<PowerSpan> runs = layout.of(car.car);
      car.since = runs.isEmpty() ? car.since : runs.get(runs.size() - 1).end();
      expect(
          car.since == car.from ? car.from : Math.max(car.from, car.since + SHORTEST),
          Kind.MAY_START,
          car);
    }
  }

  private void run() {
    for (PowerSpan span : room) {
      double mostKw = Math.min(span.kw(), 1e12);
      freeKw += mostKw - roomKw;
      roomKw = mostKw;
      while (now < span.end()) {
        decide();
        long next = events.isEmpty() ? span.end() : Math.min(span.end(), events.element().second);
        spare -= freeKw * (double) (next - now);
        now = next;
      }
    }
    events.stream()
        .filter(event -> event.kind == Kind.ENDS && event.changes == event.car.changes)
        .forEach(event -> event.car.change(now, 0, layout.of(event.car.car)));
  }

  private void expect(long second, Kind kind, QueuedCar car) {
    events.add(new Event(Math.max(now, second), kind, eventCount++, car, car.changes));
  }

  private boolean hasTime() {
    return spare > ampleSpareKw * (double) (end - now);
  }

  private void decide() {
    List<QueuedCar> urgent = new ArrayList<>();
    while (!events.isEmpty() && events.element().second <= now) {
      Event event = events.remove();
      QueuedCar car = event.car;
      if (event.changes == car.changes) {
        switch (event.kind) {
          case ENDS -> set(car, 0);
          case MAY_CHANGE -> offerChanges(car);
          case MAY_START -> enqueue(car);
          case CAN_LAST -> waiting.add((double) car.latestStart(), car);
          case MUST_START -> urgent.add(car);
        }
      }
    }
    makeRoom(0, Double.POSITIVE_INFINITY);
    for (Place next; freeKw < -CarInStep.NOISE_KW && (next = running.poll()) != null; ) {
      set(next.car, 0);
    }
    urgent.sort(Comparator.comparingDouble(car -> -car.claim));
    urgent.forEach(this::startAtOnce);
    startFrom(waiting);
    if (!hasTime()) {
      raise();
      startFrom(reluctant);
    }
  }

  private void enqueue(QueuedCar car) {
    if (car.isDone(now)) {
      return;
    }
    if (car.since == now) {
      // The car has run up to now. If it cannot go on, it must rest for a while.
      waiting.add(Double.NEGATIVE_INFINITY, car);
    } else if (car.goesOn && car.earliestStartToLast() > now) {
      reluctant.add((double) car.latestStart(), car);
      expect(car.earliestStartToLast(), Kind.CAN_LAST, car);
    } else {
      waiting.add((double) car.latestStart(), car);
    }
    // Runs that start now cannot give way for a while, so a car that cannot wait that long goes
    // first.
    expect(car.latestStart() - now < SHORTEST ? now : car.latestStart(), Kind.MUST_START, car);
  }

  private void startAtOnce(QueuedCar car) {
    if (car.kw > 0 || !mayStart(car)) {
      return;
    }
    makeRoom(car.neededKw(now), car.claim);
    if (freeKw >= Math.max(car.minKw, CarInStep.LEAST_CHANGE_KW) || freeKw >= car.neededKw(now)) {
      set(car, Math.min(freeKw, car.neededKw(now)));
    } else {
      // It is late, and so goes before all that are not. It tries again when more runs may be
      // changed.
      waiting.add(LATE - car.claim, car);
      if (car.until - now >= 2 * SHORTEST && car.claim > lowestClaim) {
        expect(now + SHORTEST, Kind.MUST_START, car);
      }
    }
  }

  private void startFrom(Queue queue) {
    List<Place> passedOver = new ArrayList<>();
    for (Place next;
        freeKw > CarInStep.LEAST_CHANGE_KW
            && passedOver.size() < MOST_PASSED_OVER
            && (next = queue.poll()) != null; ) {
      QueuedCar car = next.car;
      if (!mayStart(car)) {
        continue;
      }
      double wantedKw =
          hasTime() || (car.goesOn && car.earliestStartToLast() <= now)
              ? car.neededKw(now)
              : car.maxKw;
      if (freeKw >= wantedKw || (freeKw >= car.neededKw(now) && freeKw > IDLE_SHARE * roomKw)) {
        set(car, Math.min(freeKw, wantedKw));
      } else {
        passedOver.add(next);
      }
    }
    queue.places.addAll(passedOver);
  }

  /**
   * Whether a run now would be of use, and make neither itself nor the pause before it brief. A car
   * that must rest on is tried again.
   */
  private boolean mayStart(QueuedCar car) {
    long rested = now - car.since;
    if (rested > 0 && rested < SHORTEST) {
      expect(car.since + SHORTEST, Kind.MAY_START, car);
      return false;
    }
    return !car.isDone(now)
        && (car.until - now >= SHORTEST || rested == 0 || car.goesOn || now == car.from);
  }

  /** Gives power that no waiting car takes to cars that run below their most. */
  private void raise() {
    for (Place next;
        freeKw > Math.max(CarInStep.LEAST_CHANGE_KW, IDLE_SHARE * roomKw)
            && (next = toRaise.poll()) != null; ) {
      QueuedCar car = next.car;
      double kw = Math.min(car.goesOn ? car.neededKw(now) : car.maxKw, car.kw + freeKw);
      if (kw > car.kw + CarInStep.LEAST_CHANGE_KW
          && Math.min((double) (car.until - now), car.energyAt(now) / kw) >= SHORTEST) {
        set(car, kw);
      }
    }
  }

  /**
   * Frees some power, as far as that takes no energy from a car with this claim or a higher one.
   */
  private void makeRoom(double neededKw, double claim) {
    for (Place next; freeKw < neededKw - CarInStep.NOISE_KW && (next = toLower.poll()) != null; ) {
      QueuedCar car = next.car;
      double kw =
          Math.max(
              car.neededKw(now), car.kw - Math.max(neededKw - freeKw, CarInStep.LEAST_CHANGE_KW));
      if (kw < car.kw - CarInStep.LEAST_CHANGE_KW / 2 && car.endsAt - now >= SHORTEST) {
        set(car, kw);
      }
    }
    for (Place next; freeKw < neededKw - CarInStep.NOISE_KW && (next = toPause.poll()) != null; ) {
      if (next.car.slack(now) > SHORTEST && next.car.energyAt(now) >= next.car.shortestRun()) {
        set(next.car, 0);
      }
    }
    for (Place next;
        freeKw < neededKw - CarInStep.NOISE_KW && (next = toGoShort.poll()) != null; ) {
      if (next.key >= claim) {
        toGoShort.places.add(next);
        return;
      }
      set(next.car, 0);
    }
  }

  /** A run that has lasted long enough may be changed. */
  private void offerChanges(QueuedCar car) {
    double slack = car.slack(now);
    toGoShort.add(car.claim, car);
    if (car.kw < car.maxKw - CarInStep.LEAST_CHANGE_KW) {
      toRaise.add(slack, car);
    }
    if (car.neededKw(now) < car.kw - CarInStep.LEAST_CHANGE_KW) {
      toLower.add(-slack, car);
    }
    if (slack > SHORTEST) {
      toPause.add(-slack, car);
    }
  }

  private void set(QueuedCar car, double kw) {
    freeKw += car.kw;
    car.change(now, kw, layout.of(car.car));
    freeKw -= car.kw;
    if (car.kw > 0) {
      expect(car.endsAt, Kind.ENDS, car);
      expect(now + SHORTEST, Kind.MAY_CHANGE, car);
      running.add(car.claim, car);
    } else if (!car.isDone(now)) {
      expect(now + SHORTEST, Kind.MAY_START, car);
    }
  }
}
