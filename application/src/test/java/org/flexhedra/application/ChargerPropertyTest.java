package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChargerPropertyTest {
  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static double startsPerCar(Plan plan) {
    int starts = 0;
    for (int car = 0; car < plan.schedules().size(); car++) {
      Instant end = null;
      for (Run run : plan.schedules().runs(car)) {
        starts += run.start().equals(end) ? 0 : 1;
        end = run.end();
      }
    }
    return starts / (double) plan.schedules().size();
  }

  @Test
  void onOffKeepsEveryTotalOfProportional() {
    Seeds.forEach(
        400,
        seed -> {
          RandomCase sample = new RandomCase(seed, 40, 40);
          PlanRequest.Builder request =
              sample
                  .request(sample.goal().limit(sample.limit()).build())
                  .method(seed % 2 == 0 ? Method.SPLIT : Method.FLOW);
          Plan thin = plan(request.scheduler(Scheduler.PROPORTIONAL));
          Plan runs = plan(request.scheduler(Scheduler.ON_OFF));
          assertThat(runs.objectiveValue()).isEqualTo(thin.objectiveValue());
          new PlanAudit(runs, sample.cars()).isFeasible().statesItsObjective();
        });
  }

  @ParameterizedTest
  @CsvSource({"0,false,1.1", "1.38,false,1.1", "0,true,1.25", "1.38,true,1.25"})
  void homeCarsSeldomStartTwice(double minKw, boolean priced, double mostStarts) {
    List<Session> sessions = new ArrayList<>();
    PlannerTest.homeFleet(500, 1)
        .forEach(session -> sessions.add(session.toBuilder().minPowerKw(minKw).build()));
    PlanRequest.Builder request =
        PlanRequest.builder(Fleet.of(sessions), PlannerTest.horizon(96, 15));
    Random random = new Random(1);
    if (priced) {
      request
          .minimiseCost(
              Series.perStep(
                  IntStream.range(0, 96)
                      .mapToDouble(
                          t -> Math.cos((t - 26) * Math.PI / 48) + 0.1 * random.nextGaussian())
                      .toArray()))
          .limit(1.125 * 500);
    }
    assertThat(startsPerCar(plan(request))).isLessThanOrEqualTo(mostStarts);
  }

  private static RandomCase withMinimumPowers(int seed) {
    RandomCase sample = new RandomCase(seed, 12, 14, false);
    sample.sessions.replaceAll(
        session -> session.toBuilder().minPowerKw(sample.random.nextInt(3) * 2.07).build());
    return sample;
  }

  static void assertRunsKeepPowerAndEnergy(Plan plan, List<ReferenceCar> cars) {
    Set<String> shortIds =
        plan.problems().stream()
            .filter(problem -> problem.action() == Problem.Action.SHORT)
            .map(Problem::id)
            .collect(Collectors.toSet());
    for (int car = 0; car < cars.size(); car++) {
      Session session = cars.get(car).session;
      Instant free = session.arrival();
      for (Run run : plan.schedules().runs(car)) {
        assertThat(run.start()).isAfterOrEqualTo(free);
        assertThat(run.powerKw())
            .isBetween(session.minPowerKw() - 1e-6, session.maxPowerKw() + 1e-6);
        free = run.end();
      }
      assertThat(free).isBeforeOrEqualTo(session.departure());
      double kwh = plan.schedules().runs(car).stream().mapToDouble(Run::energyKwh).sum();
      double oneSecondKwh = session.minPowerKw() / 3600;
      assertThat(kwh)
          .isBetween(
              (shortIds.contains(session.id()) ? 0 : cars.get(car).leastKwh)
                  - 1e-5
                  - (session.minPowerKw() == session.maxPowerKw() ? oneSecondKwh : 0),
              cars.get(car).mostKwh + oneSecondKwh + 1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource(Scheduler.class)
  void noRunIsBelowTheMinimumPower(Scheduler scheduler) {
    Seeds.forEach(
        300,
        seed -> {
          RandomCase sample = withMinimumPowers(seed);
          assertRunsKeepPowerAndEnergy(
              plan(sample.request(sample.goal().build()).scheduler(scheduler)), sample.cars());
        });
  }

  @Test
  void hardLimitHoldsAtEverySecond() {
    int[] outcomes = new int[2];
    Seeds.forEach(
        300,
        seed -> {
          RandomCase sample =
              seed % 2 == 0 ? withMinimumPowers(seed) : new RandomCase(seed, 12, 14, false);
          Goal goal =
              sample.goal().limit(sample.meanKw() * (1.5 + 2 * sample.random.nextDouble())).build();
          Plan soft = plan(sample.request(goal));
          Plan hard = plan(sample.request(goal).hardLimit(true));
          assertRunsKeepPowerAndEnergy(hard, sample.cars());
          double[] roomKw = PlanAudit.roomKw(goal, sample.horizon);
          double[] loadKw = new double[roomKw.length * sample.horizon.stepSeconds()];
          for (int car = 0; car < hard.schedules().size(); car++) {
            for (Run run : hard.schedules().runs(car)) {
              for (long second = Duration.between(RandomCase.START, run.start()).toSeconds(),
                      end = Duration.between(RandomCase.START, run.end()).toSeconds();
                  second < end;
                  second++) {
                loadKw[(int) second] += run.powerKw();
              }
            }
          }
          assertThat(
                  IntStream.range(0, loadKw.length)
                      .filter(
                          second ->
                              loadKw[second]
                                  > roomKw[second / sample.horizon.stepSeconds()] + 1e-5))
              .isEmpty();
          if (soft.status() == Status.OPTIMAL
              && !soft.warnings().toString().contains("but the load reaches")) {
            assertThat(hard.status()).isNotEqualTo(Status.PARTIAL);
          }
          outcomes[hard.status() == Status.PARTIAL ? 0 : 1]++;
        });
    assertThat(Math.min(outcomes[0], outcomes[1])).isGreaterThan(30);
  }

  @ParameterizedTest
  @CsvSource({"11,10,6.666", "3.7,7,2.466"})
  void carsThatCannotChargeTogetherTakeEqualTurns(double maxKw, double limitKw, double eachKwh) {
    Fleet fleet =
        Fleet.of(
            Stream.of("a", "b", "c")
                .map(id -> PlannerTest.car(id, 0, 2, maxKw, 7).minPowerKw(4.14).build())
                .toList());
    Plan plan =
        plan(PlanRequest.builder(fleet, PlannerTest.horizon(4, 30)).limit(limitKw).hardLimit(true));
    assertThat(IntStream.range(0, 3).mapToDouble(plan.schedules()::energyKwh).toArray())
        .containsExactly(new double[] {eachKwh, eachKwh, eachKwh}, within(0.02));
  }

  @Test
  void carThatJoinsMidStepWaitsForTheFuse() {
    Fleet fleet = Fleet.of(PlannerTest.car("a", 0.5, 2, 22, 8).build());
    Plan plan =
        plan(
            PlanRequest.builder(fleet, PlannerTest.horizon(2, 60))
                .minimiseCost(Series.perStep(0.1, 0.3))
                .limit(10)
                .hardLimit(true));
    assertThat(plan.load().powerKw()).containsExactly(new double[] {5, 3}, within(1e-6));
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void overloadGivesEachCarTheFractionOfThePerCarPrograms() {
    int[] overloaded = {0};
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 7, 7, false);
          Goal goal =
              sample
                  .goal()
                  .limit(sample.series(() -> 2 * sample.meanKw() * sample.random.nextDouble()))
                  .build();
          Plan plan = plan(sample.request(goal).method(seed % 2 == 0 ? Method.SPLIT : Method.FLOW));
          List<ReferenceCar> cars = sample.cars();
          double[] fractions = PlanAudit.servedFractions(plan, cars);
          new PlanAudit(plan, cars).isFeasible();
          for (int car = 0; car < cars.size(); car++) {
            if (fractions[car] < 1 - 1e-9) {
              assertThat(plan.status()).isEqualTo(Status.PARTIAL);
              assertThat(mostKwh(car, fractions, cars, goal, sample.horizon))
                  .isCloseTo(plan.schedules().energyKwh(car), within(1e-5));
            }
          }
          assertThat(plan.gap()).isLessThan(1e-6);
          overloaded[0] += plan.status() == Status.PARTIAL ? 1 : 0;
        });
    assertThat(overloaded[0]).isGreaterThan(50);
  }

  /**
   * The most that a car can get while no car that is as badly off loses any. Fairness means that it
   * has just that.
   */
  private static double mostKwh(
      int favoured, double[] fractions, List<ReferenceCar> cars, Goal goal, Horizon horizon) {
    int steps = horizon.steps();
    Program.Builder program = Program.builder();
    for (int car = 0; car < cars.size(); car++) {
      double cost = car == favoured ? -1 : 0;
      int[] own =
          Arrays.stream(cars.get(car).capacityKwh)
              .mapToInt(kwh -> program.variable(0, kwh, cost))
              .toArray();
      double keptKwh =
          fractions[car] <= fractions[favoured] + 1e-9
              ? fractions[car] * cars.get(car).leastKwh - 1e-8
              : 0;
      program.row(
          keptKwh,
          cars.get(car).leastKwh,
          own,
          Arrays.stream(own).mapToDouble(variable -> 1).toArray());
    }
    double[] roomKw = PlanAudit.roomKw(goal, horizon);
    for (int t = 0; t < steps; t++) {
      int[] column =
          IntStream.iterate(t, variable -> variable + steps).limit(cars.size()).toArray();
      program.row(
          0,
          roomKw[t] * horizon.stepHours(),
          column,
          Arrays.stream(column).mapToDouble(variable -> 1).toArray());
    }
    return -program
        .build()
        .objective(Backends.named("ojalgo").solve(program.build(), Duration.ofMinutes(1)).values());
  }
}
