package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.time.YearMonth;
import java.util.Arrays;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static Simulation simulate(PlanRequest.Builder request) {
    return Planner.standard().simulate(request.build());
  }

  @Test
  void rollingPlanIsCaughtOutByACarThatItCouldNotKnow() {
    Fleet fleet = Fleet.of(car("early", 0, 2, 10, 10).build(), car("late", 1, 2, 10, 6).build());
    Simulation run =
        simulate(
            PlanRequest.builder(fleet, horizon(2, 60))
                .minimiseCost(Series.perStep(0.3, 0.1))
                .limit(10));
    assertThat(run.load(Strategy.UNCONTROLLED).powerKw()).containsExactly(10, 6);
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {0, 10}, within(1e-9));
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isCloseTo(6, within(1e-9));
    assertThat(run.total(Strategy.PERFECT_FORESIGHT).cost().orElseThrow())
        .isCloseTo(2.8, within(1e-9));
    assertThat(run.byMonth(Strategy.ROLLING)).containsOnlyKeys(YearMonth.of(2026, 1));
  }

  @Test
  void peakThatIsAlreadyPaidForIsFreeToUseAgain() {
    Fleet fleet = Fleet.of(car("first", 0, 1, 10, 10).build(), car("second", 1, 3, 10, 10).build());
    Simulation run =
        simulate(
            PlanRequest.builder(fleet, horizon(3, 60))
                .minimiseCost(Series.perStep(0.1, 0.2, 0.1))
                .demandCharge(5));
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {10, 0, 10}, within(1e-7));
  }

  @Test
  void changingALaterArrivalChangesNoEarlierDecision() {
    int[] changed = {0};
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 20, 15, false);
          Goal goal =
              sample.goal().limit(sample.limit()).demandCharge(seed % 5 == 0 ? 0.3 : 0).build();
          double[] before = simulate(sample.request(goal)).load(Strategy.ROLLING).powerKw();
          int cut = sample.random.nextInt(before.length);
          sample.sessions.replaceAll(
              session ->
                  session.arrival().isBefore(sample.horizon.startOf(cut))
                      ? session
                      : session.toBuilder()
                          .arrival(session.arrival().plusSeconds(700))
                          .departure(session.departure().plusSeconds(5000))
                          .energyKwh(session.energyKwh() + 3)
                          .build());
          double[] after = simulate(sample.request(goal)).load(Strategy.ROLLING).powerKw();
          assertThat(Arrays.copyOf(after, cut))
              .containsExactly(Arrays.copyOf(before, cut), within(1e-12));
          changed[0] += Arrays.equals(after, before) ? 0 : 1;
        });
    assertThat(changed[0]).isGreaterThan(50);
  }

  @Test
  void withoutALimitRollingPlansServeEveryCarAndNeverBeatForesight() {
    Seeds.forEach(
        100,
        seed -> {
          RandomCase sample = new RandomCase(seed, 20, 15, false);
          Simulation run =
              simulate(
                  sample.request(
                      Goal.builder()
                          .minimiseCost(sample.series(sample.random::nextDouble))
                          .build()));
          assertThat(run.total(Strategy.ROLLING).unservedKwh()).isZero();
          assertThat(run.total(Strategy.ROLLING).cost().orElseThrow())
              .isGreaterThan(run.total(Strategy.PERFECT_FORESIGHT).cost().orElseThrow() - 1e-7);
        });
  }
}
