package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Lowers the cars' planned power just before it is sent to the chargers, as far as is needed to
 * keep a power limit that must hold at every second. It runs no optimiser, so a live site can react
 * to a meter's reading at once.
 *
 * <p>It has two rules. Where the planned power no longer fits, it lowers cars, the last in its list
 * first. And where chargers must confirm their charging profiles, it raises a car only into
 * capacity that no other charger can still be using.
 */
public final class LimitGate {
  /** Less than this is rounding, and no reason for a new profile. */
  public static final double TOLERANCE_KW = 1e-3;

  // A car is held back for whole blocks of the clock, so that its profile has few periods.
  private static final long BLOCK_SECONDS = 300;

  private final HardLimits rooms;
  private final List<Car> cars;
  // By car, the limits that it loads.
  private final List<List<SiteLimits.Use>> uses;
  private final List<List<PowerSpan>> runs;
  private final long open;
  private final long close;

  /**
   * A car or a battery, with its powers from now on.
   *
   * @param sent its newest profile
   * @param most the most that it may be drawing under any profile that its charger may hold
   * @param least the least, which is negative where it may be discharging
   * @param answers whether its charger can be expected to take up a new profile at once
   */
  public record Car(
      int circuit,
      LineUse lineUse,
      double minPowerKw,
      List<PowerSpan> sent,
      List<PowerSpan> most,
      List<PowerSpan> least,
      boolean answers) {
    private Car mirrored() {
      return new Car(
          circuit, lineUse, minPowerKw, negated(sent), negated(least), negated(most), answers);
    }
  }

  /**
   * What the gate keeps to.
   *
   * @param confirms whether a lowered profile frees its room only once it is confirmed
   * @param doubtKw by limit, how much of its room for drawing may already be taken by other load.
   *     No car is raised into that part
   */
  public record Rules(
      HardLimits toDraw,
      HardLimits toGiveBack,
      boolean confirms,
      IntToDoubleFunction doubtKw,
      long open,
      long close) {}

  private LimitGate(boolean export, List<Car> cars, List<List<PowerSpan>> runs, Rules rules) {
    rooms = export ? rules.toGiveBack : rules.toDraw;
    this.cars = cars;
    this.runs = new ArrayList<>(runs);
    uses = cars.stream().map(car -> rooms.site.usesOf(car.circuit, car.lineUse, export)).toList();
    open = rules.open;
    close = rules.close;
  }

  /**
   * The runs that each car may be sent, of those that are planned. The most important car comes
   * first in both lists.
   */
  public static List<List<PowerSpan>> grant(
      List<Car> cars, List<List<PowerSpan>> planned, Rules rules) {
    boolean anyDischarges =
        Stream.concat(planned.stream(), cars.stream().map(Car::least))
            .flatMap(List::stream)
            .anyMatch(run -> run.kw() < 0);
    LimitGate gate =
        new LimitGate(
            false,
            cars,
            anyDischarges ? withinExportLimits(cars, planned, rules, rules.confirms) : planned,
            rules);
    gate.lowerToFit();
    if (rules.confirms) {
      gate.holdBackRaises(rules.doubtKw);
    }
    // Less charging may leave some discharging with nowhere to go.
    return anyDischarges ? withinExportLimits(cars, gate.runs, rules, false) : gate.runs;
  }

  /** The same rules serve discharging, with every sign turned round. */
  private static List<List<PowerSpan>> withinExportLimits(
      List<Car> cars, List<List<PowerSpan>> runs, Rules rules, boolean confirms) {
    LimitGate gate =
        new LimitGate(
            true,
            cars.stream().map(Car::mirrored).toList(),
            runs.stream().map(LimitGate::negated).toList(),
            rules);
    gate.lowerToFit();
    if (confirms) {
      gate.holdBackRaises(limit -> 0);
    }
    return gate.runs.stream().map(LimitGate::negated).toList();
  }

  private static List<PowerSpan> negated(List<PowerSpan> runs) {
    return PowerSpan.mapped(runs, kw -> -kw);
  }

  /** Lowering a charger that does not answer frees nothing, so those come last. */
  private void lowerToFit() {
    FreeRooms free =
        new FreeRooms(
            car ->
                cars.get(car).answers
                    ? runs.get(car)
                    : PowerSpan.combined(cars.get(car).most, runs.get(car), Math::max),
            limit -> 0);
    boolean isOverdrawn = free.isOverdrawn();
    for (boolean answers : new boolean[] {true, false}) {
      for (int car = cars.size() - 1; car >= 0 && isOverdrawn; car--) {
        Car own = cars.get(car);
        List<PowerSpan> before = runs.get(car);
        if (own.answers != answers) {
          continue;
        }
        List<PowerSpan> booked = answers ? before : PowerSpan.combined(own.most, before, Math::max);
        List<PowerSpan> after =
            within(
                own,
                before,
                PowerSpan.mapped(free.roomFor(car, booked, before), kw -> Math.max(0, kw)));
        if (!after.equals(before)) {
          runs.set(car, after);
          free.replace(
              car, booked, answers ? after : PowerSpan.combined(own.most, after, Math::max));
          isOverdrawn = free.isOverdrawn();
        }
      }
    }
  }

  /** A charger that does not answer is not raised at all, as what it draws is in doubt. */
  private void holdBackRaises(IntToDoubleFunction doubtKw) {
    FreeRooms free = new FreeRooms(car -> cars.get(car).most, doubtKw);
    for (int car = 0; car < cars.size(); car++) {
      Car own = cars.get(car);
      if (PowerSpan.firstAbove(runs.get(car), own.sent).isPresent()) {
        // To stop discharging raises the load too, so pauses count.
        List<PowerSpan> room =
            own.answers
                ? free.roomFor(car, own.most, PowerSpan.withPauses(runs.get(car), open, close))
                : List.of();
        runs.set(car, within(own, runs.get(car), PowerSpan.combined(room, own.sent, Math::max)));
        free.replace(car, own.most, PowerSpan.combined(own.most, runs.get(car), Math::max));
      }
    }
  }

  /** A car pauses where less than its least power is left. */
  private List<PowerSpan> within(Car car, List<PowerSpan> wanted, List<PowerSpan> room) {
    double leastKw = Math.max(Uptake.IDLE_KW, car.minPowerKw - PowerSpan.ROUNDING_KW);
    List<PowerSpan> granted =
        PowerSpan.combined(
            PowerSpan.between(wanted, open, close),
            PowerSpan.between(room, open, close),
            (kw, roomKw) ->
                kw <= roomKw + TOLERANCE_KW / 2
                    ? kw
                    : roomKw < 0 || roomKw >= leastKw ? roomKw : 0);
    PowerSpan.between(wanted, close, Long.MAX_VALUE).forEach(run -> PowerSpan.append(granted, run));
    return PowerSpan.areAlike(granted, wanted) ? wanted : granted;
  }

  /** What each limit has free beside some booking of each car. */
  private final class FreeRooms {
    private final Map<Integer, Headroom> byLimit = new HashMap<>();

    FreeRooms(IntFunction<List<PowerSpan>> booked, IntToDoubleFunction lessKw) {
      Map<Integer, List<PowerSpan>> taken = new HashMap<>();
      for (int car = 0; car < cars.size(); car++) {
        List<PowerSpan> own = PowerSpan.between(booked.apply(car), open, close);
        for (SiteLimits.Use use : uses.get(car)) {
          taken
              .computeIfAbsent(use.limit(), unused -> new ArrayList<>())
              .addAll(PowerSpan.mapped(own, kw -> use.factor() * kw));
        }
      }
      taken.forEach(
          (limit, spans) -> {
            spans.add(new PowerSpan(open, close, lessKw.applyAsDouble(limit)));
            byLimit.put(limit, new Headroom(rooms.room(limit, open, close), spans));
          });
    }

    boolean isOverdrawn() {
      return byLimit.values().stream()
          .flatMap(free -> free.between(open, close).stream())
          .anyMatch(span -> span.kw() < -TOLERANCE_KW / 2);
    }

    /**
     * What a car could draw during some spans, with its own booking given back. Within a span, each
     * block has its least value.
     */
    List<PowerSpan> roomFor(int car, List<PowerSpan> booked, List<PowerSpan> times) {
      List<PowerSpan> room = new ArrayList<>();
      for (PowerSpan time : PowerSpan.between(times, open, close)) {
        List<PowerSpan> free = List.of(new PowerSpan(time.start(), time.end(), Double.MAX_VALUE));
        for (SiteLimits.Use use : uses.get(car)) {
          free = freeOn(use).within(free, use.factor());
        }
        List<PowerSpan> own =
            PowerSpan.combined(
                free, PowerSpan.between(booked, time.start(), time.end()), Double::sum);
        for (long start = time.start(), end; start < time.end(); start = end) {
          end = Math.min(time.end(), (start / BLOCK_SECONDS + 1) * BLOCK_SECONDS);
          PowerSpan.append(
              room, new PowerSpan(start, end, PowerSpan.rangeOf(own, start, end - 1).getMin()));
        }
      }
      return room;
    }

    void replace(int car, List<PowerSpan> before, List<PowerSpan> after) {
      List<PowerSpan> more =
          PowerSpan.between(
              PowerSpan.combined(after, before, (now, then) -> now - then), open, close);
      for (SiteLimits.Use use : uses.get(car)) {
        more.forEach(span -> freeOn(use).take(span.start(), span.end(), use.factor() * span.kw()));
      }
    }

    private Headroom freeOn(SiteLimits.Use use) {
      return Objects.requireNonNull(byLimit.get(use.limit()));
    }
  }
}
