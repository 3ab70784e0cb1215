package org.flexhedra.domain.internal.replay;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.ExpectedArrivals;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * All that the plans of a replay know of its cars. It reads nothing that lies after the time that
 * it is asked at.
 */
final class SiteKnowledge {
  // A battery never leaves, so plans look this far ahead for it.
  private static final int LOOK_AHEAD_SECONDS = 24 * 3600;
  // For the method interior, whose time grows with their cube.
  private static final int MOST_STEPS_AHEAD = 700;

  private final Cars cars;
  private final ReplayRules rules;
  private final BatteryBounds bands;
  private final double[] levelKwh;
  private final Deque<Session> byDeparture;
  private StatedStays learned = StatedStays.of(Stream.empty());

  SiteKnowledge(Cars cars, ReplayRules rules) {
    this.cars = cars;
    this.rules = rules;
    bands = BatteryBounds.orCharging(cars);
    levelKwh = new double[cars.size];
    byDeparture =
        StreamSupport.stream(cars.fleet.spliterator(), false)
            .filter(session -> rules.hedges() && rules.history() == null)
            .sorted(Comparator.comparing(Session::departure))
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  void deliver(int car, double kwh) {
    levelKwh[car] += bands.rise(car, kwh);
  }

  /** Whether a plan has anything to decide for a car that is there. */
  boolean isOpen(int car) {
    return bands.outKw[car] > 0 || cars.fleet.energyKwh(cars.session[car]) - levelKwh[car] >= 1e-9;
  }

  /** Whether a car still lacks some of its minimum. */
  boolean isInNeed(int car) {
    return neededKwh(car) > Shortfall.NOISE_KWH;
  }

  private double neededKwh(int car) {
    double leastKwh = cars.fleet.minEnergyKwh(cars.session[car]);
    return (bands.outKw[car] > 0
            ? Math.min(leastKwh, bands.ceilingKwh[car] / bands.efficiency[car])
            : leastKwh)
        - levelKwh[car] / bands.efficiency[car];
  }

  /**
   * When a car is thought to leave, as of a step. One that outstays its word is to take what it
   * needs at once.
   */
  long toldSecond(int car, int step) {
    int session = cars.session[car];
    long told =
        rules.statedDepartures()
                && cars.fleet.detail(session, Detail.STATED_DEPARTURE) instanceof Instant stated
            ? stated.getEpochSecond()
            : cars.fleet.departureSecond(session);
    long now = cars.horizon.openSecondOf(step);
    if (told > now || !isInNeed(car)) {
      return told;
    }
    int seconds = (int) Math.ceil(3600 * neededKwh(car) / Math.max(1e-9, cars.maxPowerKw(car)));
    return now
        + seconds
        + (cars.wholeSteps ? Math.floorMod(-seconds, cars.horizon.stepSeconds()) : 0);
  }

  /** The step after the last that some cars' plan from this step should have. */
  int endFor(List<Integer> present, int step) {
    int lookAhead = Math.max(2, LOOK_AHEAD_SECONDS / cars.horizon.stepSeconds());
    int end =
        present.stream()
            .mapToInt(
                car -> cars.isStationary(car) ? step + lookAhead : stepAfter(toldSecond(car, step)))
            .max()
            .orElse(step + 1);
    return cut(end, present, step);
  }

  /** The same, with time for some stand-ins to leave too. */
  int endFor(List<Integer> present, int step, List<Session> standIns) {
    return cut(
        standIns.stream()
            .mapToInt(session -> stepAfter(session.departure().getEpochSecond()))
            .reduce(endFor(present, step), Math::max),
        present,
        step);
  }

  private int cut(int end, List<Integer> present, int step) {
    boolean needsInterior =
        rules.hedges() || present.stream().anyMatch(car -> bands.outKw[car] > 0);
    return Math.min(
        end, Math.min(cars.slots, needsInterior ? step + MOST_STEPS_AHEAD : cars.slots));
  }

  int stepAfter(long second) {
    return cars.horizon.stepAtSecond(Math.min(second, cars.horizon.openSecondOf(cars.slots)) - 1)
        + 1;
  }

  /** The cars that may come between a step and another. */
  List<Session> standIns(int step, int end) {
    ExpectedArrivals arrivals = rules.arrivals();
    return arrivals == null
        ? List.of()
        : arrivals.between(timeOf(step).atZone(cars.horizon.zone()), timeOf(end));
  }

  private Instant timeOf(int step) {
    return Instant.ofEpochSecond(cars.horizon.openSecondOf(step));
  }

  /** Some cars with what they still need, on the horizon of a goal that starts at a step. */
  Cars remainders(List<Integer> present, int step, StepGoal ahead) {
    double[] levels =
        present.stream().mapToDouble(car -> bands.outKw[car] > 0 ? levelKwh[car] : 0).toArray();
    return rules
        .cars()
        .withHedge(hedgeAt(step, ahead))
        .withLevels(session -> session < levels.length ? levels[session] : 0)
        .place(
            Fleet.of(present.stream().map(car -> remainderOf(car, step, ahead.horizon)).toList()),
            ahead.horizon);
  }

  private Session remainderOf(int car, int step, Horizon ahead) {
    Session session = cars.fleet.session(cars.session[car]);
    // A battery must reach its target by the end of every plan, or each would empty it.
    Session.Builder rest =
        session.toBuilder()
            .departure(
                Instant.ofEpochSecond(
                    cars.isStationary(car)
                        ? ahead.openSecondOf(ahead.steps())
                        : toldSecond(car, step)));
    return bands.outKw[car] > 0
        ? rest.build()
        : rest.energyKwh(Math.max(0, session.energyKwh() - levelKwh[car]))
            .minEnergyKwh(Math.max(0, session.minEnergyKwh() - levelKwh[car]))
            .build();
  }

  private @Nullable Hedge hedgeAt(int step, StepGoal ahead) {
    List<Session> gone = new ArrayList<>();
    while (!byDeparture.isEmpty() && !byDeparture.getFirst().departure().isAfter(timeOf(step))) {
      gone.add(byDeparture.removeFirst());
    }
    learned = learned.plus(StatedStays.of(gone.stream()));
    StatedStays stays = Objects.requireNonNullElse(rules.history(), learned);
    return rules.hedges() && stays.statements() >= StatedStays.LEAST_STATEMENTS
        ? new Hedge(
            stays,
            Double.isNaN(rules.shortfallPrice())
                ? Hedge.usualPrice(ahead.prices)
                : rules.shortfallPrice())
        : null;
  }
}
