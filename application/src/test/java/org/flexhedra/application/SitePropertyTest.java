package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SitePropertyTest {
  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static Offset<Double> near(double value) {
    return within(2e-6 * Math.max(1, Math.abs(value)));
  }

  @Test
  void costWithSunCircuitsAndAPeakIsThatOfThePerCarProgram() {
    int[] binding = {0};
    Seeds.forEach(
        800,
        seed -> {
          RandomSite site = new RandomSite(seed, 8, 10, 2.5);
          RandomCase sample = site.sample;
          Goal.Builder free = site.sunnyGoal();
          if (seed % 3 == 0) {
            free.limit(sample.limit());
          }
          if (seed % 4 == 0) {
            free.demandCharge(0.2).peakSoFar(sample.meanKw() * sample.random.nextInt(3));
          }
          Goal goal = seed % 5 == 0 ? free.build() : site.wired(free).build();
          if (seed % 5 == 0) {
            site.limitKw.clear();
            site.loadKw.clear();
          }
          Plan plan =
              plan(
                  sample
                      .request(goal)
                      .method(seed % 10 == 5 && seed % 4 != 0 ? Method.SPLIT : Method.AUTO));
          double best = site.best(goal, false, null, null);
          site.assertKeeps(plan, false);
          assertThat(plan.status()).isEqualTo(Double.isNaN(best) ? Status.PARTIAL : Status.OPTIMAL);
          assertThat(plan.gap()).isLessThanOrEqualTo(1e-6);
          if (!Double.isNaN(best)) {
            assertThat(plan.objectiveValue()).isCloseTo(best, near(best));
            site.limitKw.clear();
            binding[0] += site.best(goal, false, null, null) < best - 1e-3 ? 1 : 0;
          }
        });
    assertThat(binding[0]).isGreaterThan(40);
  }

  @Test
  void everyObjectiveAgreesWithDirect() {
    Backends.named("clarabel");
    int[] compared = {0};
    Seeds.forEach(
        300,
        seed -> {
          RandomSite site = new RandomSite(seed, 10, 14, 2.5);
          RandomCase sample = site.sample;
          Goal.Builder goal =
              site.wired(
                  seed % 4 == 0
                      ? site.sunnyGoal().priceSlope(Series.constant(0.01))
                      : sample.goal());
          if (seed % 2 == 0) {
            goal.limit(sample.limit());
          }
          if (seed % 3 == 0) {
            goal.ramp(sample.meanKw() * (0.8 + sample.random.nextDouble()))
                .norm(new double[] {1, 2, Double.POSITIVE_INFINITY}[sample.random.nextInt(3)]);
          }
          if (seed % 5 == 0) {
            goal.demandCharge(0.3);
          }
          Supplier<PlanRequest.Builder> request =
              () ->
                  sample
                      .request(goal.build())
                      .solver("clarabel")
                      .scheduler(seed % 4 < 2 ? Scheduler.ON_OFF : Scheduler.PROPORTIONAL);
          Plan plan;
          try {
            plan = plan(request.get());
          } catch (InvalidInputException noPlan) {
            assertThat(goal.build().rampKw()).isPresent();
            assertThat(catchThrowable(() -> plan(request.get().method(Method.DIRECT))))
                .as(noPlan.getMessage())
                .isInstanceOf(InvalidInputException.class);
            return;
          }
          site.assertKeeps(plan, false);
          assertThat(plan.status()).isIn(Status.OPTIMAL, Status.PARTIAL);
          Plan direct = plan(request.get().method(Method.DIRECT));
          assertThat(plan.objectiveValue())
              .isCloseTo(
                  direct.objectiveValue(),
                  within(1e-5 * Math.max(1, Math.abs(direct.objectiveValue()))));
          compared[0]++;
        });
    assertThat(compared[0]).isGreaterThan(200);
  }

  @Test
  void overloadIsFairAndTheLimitsThatItNamesWouldDo() {
    int[] overloaded = {0};
    Seeds.forEach(
        200,
        seed -> {
          RandomSite site = new RandomSite(seed, 6, 8, 1.3);
          RandomCase sample = site.sample;
          Goal goal =
              site.wired(seed % 2 == 0 ? sample.goal() : sample.goal().limit(sample.limit()))
                  .build();
          Plan plan = plan(sample.request(goal));
          site.assertKeeps(plan, false);
          List<ReferenceCar> cars = sample.cars();
          double[] fractions = PlanAudit.servedFractions(plan, cars);
          IntStream.range(0, cars.size())
              .filter(car -> fractions[car] < 1 - 1e-9)
              .forEach(
                  favoured -> {
                    double[] keptKwh =
                        IntStream.range(0, cars.size())
                            .mapToDouble(
                                car ->
                                    fractions[car] <= fractions[favoured] + 1e-9
                                        ? Math.max(
                                            0, fractions[car] * cars.get(car).leastKwh - 1e-8)
                                        : 0)
                            .toArray();
                    assertThat(site.best(goal, false, keptKwh, car -> car == favoured))
                        .isCloseTo(plan.schedules().energyKwh(favoured), within(1e-5));
                  });
          if (plan.status() == Status.PARTIAL) {
            overloaded[0]++;
            assertThat(plan(raised(sample.request(goal), plan.congestions(), null)).status())
                .isEqualTo(Status.OPTIMAL);
            for (Congestion lowered : plan.congestions()) {
              assertThat(plan(raised(sample.request(goal), plan.congestions(), lowered)).status())
                  .isEqualTo(Status.PARTIAL);
            }
          }
        });
    assertThat(overloaded[0]).isGreaterThan(80);
  }

  static PlanRequest.Builder raised(
      PlanRequest.Builder request, List<Congestion> congestions, Congestion notQuite) {
    for (Congestion congestion : congestions) {
      Series kw = Series.constant(congestion.leastLimitKw() - (congestion == notQuite ? 1e-3 : 0));
      congestion
          .circuit()
          .ifPresentOrElse(name -> request.circuitLimit(name, kw), () -> request.limit(kw));
    }
    return request;
  }

  @Test
  void hardLimitHoldsOnEveryCircuitAndItsGapIsAgainstTheOptimumUnderAFuse() {
    int[] counts = new int[3];
    Seeds.forEach(
        300,
        seed -> {
          RandomSite site = new RandomSite(seed, 8, 9, 3);
          RandomCase sample = site.sample;
          boolean hasMinima = seed % 2 == 0;
          sample.sessions.replaceAll(
              session ->
                  session.toBuilder()
                      .minPowerKw(hasMinima ? sample.random.nextInt(3) * 2.07 : 0)
                      .build());
          Goal goal =
              site.wired(site.sunnyGoal())
                  .limit(sample.meanKw() * (1.5 + 2 * sample.random.nextDouble()))
                  .demandCharge(seed % 5 == 0 ? 0.2 : 0)
                  .build();
          Plan plan = plan(sample.request(goal).hardLimit(true));
          site.assertKeeps(plan, true);
          ChargerPropertyTest.assertRunsKeepPowerAndEnergy(plan, sample.cars());
          double best = site.best(goal, true, null, null);
          if (!hasMinima) {
            assertThat(plan.status() == Status.PARTIAL).isEqualTo(Double.isNaN(best));
          }
          if (plan.status() != Status.PARTIAL && !Double.isNaN(best)) {
            assertThat(plan.gap())
                .isCloseTo(
                    Math.max(0, plan.objectiveValue() - best)
                        / Math.max(1, Math.abs(plan.objectiveValue())),
                    within(2e-6));
            counts[0]++;
            counts[1] += best > site.best(goal, false, null, null) + 1e-3 ? 1 : 0;
            counts[2] += plan.gap() < 1e-3 ? 1 : 0;
          }
        });
    assertThat(counts[1]).isGreaterThan(20);
    assertThat(counts[2]).isGreaterThan(counts[0] * 3 / 4);
  }

  @ParameterizedTest
  @CsvSource({"60,1", "60,3", "400,1", "400,8"})
  void fuseCostsLittleAndMakesFewBriefRuns(int cars, int circuits) {
    List<Session> sessions = new ArrayList<>();
    PlannerTest.homeFleet(cars, 1)
        .forEach(
            session ->
                sessions.add(
                    session.toBuilder()
                        .minPowerKw(4.14)
                        .circuit("c" + sessions.size() % circuits)
                        .build()));
    Circuits.Builder tree = Circuits.builder();
    IntStream.range(0, circuits)
        .forEach(circuit -> tree.add("c" + circuit, null, 1.9 * cars / circuits));
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(sessions), PlannerTest.horizon(48, 30))
                .circuits(tree.build())
                .limit(1.4 * cars)
                .hardLimit(true)
                .minimiseCost(
                    Series.perStep(
                        IntStream.range(0, 48)
                            .mapToDouble(step -> 0.25 + 0.1 * Math.cos((step - 8) * Math.PI / 24))
                            .toArray())));
    List<Run> runs =
        IntStream.range(0, cars)
            .boxed()
            .flatMap(car -> plan.schedules().runs(car).stream())
            .toList();
    assertThat(plan.shortfallKwh()).isZero();
    assertThat(plan.gap()).isLessThan(1e-3);
    assertThat(
            runs.stream()
                .filter(run -> Duration.between(run.start(), run.end()).toSeconds() < 60)
                .count())
        .isLessThanOrEqualTo(runs.size() / 100);
  }

  @Test
  void dearerExportIsPricedTrulyAndTheGapCoversIt() {
    Plan plan =
        plan(
            PlanRequest.builder(
                    Fleet.of(PlannerTest.car("a", 0, 2, 10, 5).build()), PlannerTest.horizon(2, 60))
                .minimiseCost(Series.perStep(0.1, 0.2))
                .generation(Series.perStep(10, 0))
                .exportPrice(Series.constant(0.3)));
    assertThat(plan.load().cost().orElseThrow()).isCloseTo(1.5, within(1e-9));
    assertThat(plan.status()).isEqualTo(Status.FEASIBLE);
    assertThat(plan.objectiveValue() * (1 - plan.gap())).isLessThanOrEqualTo(1.0);
    assertThat(plan.warnings()).singleElement().asString().contains("Export pays more");
  }

  @Test
  void rollingPlansKeepTheCircuits() {
    Fleet fleet =
        Fleet.of(
            PlannerTest.car("a", 0, 2, 10, 8).circuit("shed").build(),
            PlannerTest.car("b", 0.5, 1, 10, 5).circuit("shed").build());
    Simulation run =
        Planner.standard()
            .simulate(
                PlanRequest.builder(fleet, PlannerTest.horizon(2, 60))
                    .minimiseCost(Series.perStep(0.2, 0.1))
                    .circuits(Circuits.builder().add("shed", null, 6).build())
                    .build());
    // Car a has drawn 1 kWh when b comes, and the half hour that is left has room for 3 more.
    assertThat(run.load(Simulation.Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {4, 6}, within(1e-9));
    assertThat(run.total(Simulation.Strategy.ROLLING).unservedKwh()).isCloseTo(3, within(1e-9));
  }

  @Test
  void fuseSearchThatRunsOutOfTimeSaysSoAndKeepsToTheFirstPlan() {
    boolean[] late = {false};
    PlanRequest.Builder request =
        PlanRequest.builder(PlannerTest.homeFleet(60, 1), PlannerTest.horizon(48, 30))
            .limit(80)
            .hardLimit(true)
            .minimiseCost(
                Series.perStep(
                    IntStream.range(0, 48)
                        .mapToDouble(step -> 0.25 + 0.1 * Math.cos(step / 7.0))
                        .toArray()));
    double best = plan(request).objectiveValue();
    Plan hasty =
        new Planner(() -> late[0] ? Long.MAX_VALUE / 2 : 0, Solvers::installed)
            .plan(
                request
                    .timeLimit(Duration.ofSeconds(1))
                    .progress((stage, share) -> late[0] |= stage == Stage.VERIFY)
                    .build());
    assertThat(hasty.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(hasty.objectiveValue()).isLessThan(1.01 * best);
  }
}
