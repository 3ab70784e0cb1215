package org.flexhedra.domain.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

/** The parts of a live site that share a limit out without the planner. */
class LivePrioritiesTest {
  private static final Instant START = Instant.parse("2026-01-15T18:00:00Z");
  private static final long OPEN = START.getEpochSecond();
  private static final Goal GOAL = Goal.builder().limit(10).build();

  private static Horizon hours(int from, int to) {
    return Horizon.of(
        START.plusSeconds(3600L * from), START.plusSeconds(3600L * to), Duration.ofHours(1));
  }

  private static Session car(String id, int hours, double kwh, int priority) {
    return Session.builder(id)
        .arrival(START)
        .departure(START.plusSeconds(3600L * hours))
        .energyKwh(kwh)
        .maxPowerKw(10)
        .priority(priority)
        .build();
  }

  private static List<List<PowerSpan>> fallback(
      List<PowerSpan> earlierOfFirst, Session... sessions) {
    Cars cars = new Cars(Fleet.of(sessions), hours(0, 2), false);
    Runs runs =
        ImmediateCharging.fallbackRuns(
            new StepGoal(GOAL, hours(0, 2)),
            new EarlierRuns(cars, id -> id.equals(sessions[0].id()) ? earlierOfFirst : null),
            true);
    return IntStream.range(0, cars.size).mapToObj(car -> PowerSpan.listOf(runs, car)).toList();
  }

  @Test
  void fallbackTakesEarlierRunsAwayOnlyForAHigherPriorityThatWouldGoShort() {
    List<PowerSpan> earlier = List.of(new PowerSpan(OPEN, OPEN + 3600, 10));
    Session guest = car("guest", 2, 10, Integer.MIN_VALUE);

    assertThat(fallback(earlier, guest, car("pool", 2, 15, 1)))
        .extracting(PowerSpan::kwhOf)
        .containsExactly(5.0, 15.0);
    assertThat(fallback(earlier, guest, car("pool", 2, 10, 1)).get(0)).isEqualTo(earlier);
    assertThat(fallback(earlier, guest, car("pool", 2, 15, Integer.MIN_VALUE)))
        .extracting(PowerSpan::kwhOf)
        .containsExactly(10.0, 10.0);
  }

  @Test
  void roomAfterTheHorizonGoesToTheHigherPriority() {
    Fleet fleet =
        Fleet.of(car("guest", 4, 40, Integer.MIN_VALUE), car("pool", 4, 40, Integer.MAX_VALUE));
    Deferral deferral =
        Deferral.of(
            fleet,
            CarRules.plain(false, false),
            new Deferral.Site(
                new StepGoal(GOAL, hours(0, 2)), end -> new StepGoal(GOAL, hours(2, 4)), false),
            session -> 0,
            Deadline.none());

    assertThat(deferral.laterKwh(0)).isCloseTo(0, within(1e-6));
    assertThat(deferral.laterKwh(1)).isCloseTo(20, within(1e-6));
    assertThat(deferral.dueKwh(1)).isCloseTo(20, within(1e-6));
  }
}
