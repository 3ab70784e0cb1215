package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.assertj.core.data.Offset;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class DischargePropertyTest {
  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static Offset<Double> near(double value) {
    return within(2e-6 * Math.max(1, Math.abs(value)));
  }

  private static boolean wasFixed(Plan plan) {
    return ReferenceDevice.wasHeldToBand(plan)
        || plan.warnings().stream().anyMatch(warning -> warning.contains("fixed to one direction"));
  }

  private static Goal.Builder limited(RandomDepot depot, Goal.Builder goal, int seed) {
    if (seed % 2 == 0) {
      goal.limit(depot.sample.limit());
    }
    if (seed % 3 == 0) {
      goal.exportLimit(depot.sample.meanKw() * depot.sample.random.nextInt(3) / 2);
    }
    return depot.site.wired(goal);
  }

  @Test
  void costAndShortfallAreThoseOfAProgramWrittenApart() {
    int[] counts = new int[3];
    Seeds.forEach(
        500,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 8, 8, 2.5, seed % 7 == 0 ? 1.38 : 0);
          Goal.Builder free = limited(depot, depot.site.sunnyGoal(), seed);
          if (seed % 5 == 0) {
            free.demandCharge(0.2)
                .peakSoFar(depot.sample.meanKw() * depot.sample.random.nextInt(3));
          }
          Goal goal = free.build();
          Plan plan = plan(depot.request(goal).method(Method.INTERIOR));
          depot.audit(plan, false);
          assertThat(plan.shortfallKwh()).isCloseTo(depot.best(goal, true), within(1e-5));
          if (plan.status() == Status.PARTIAL) {
            counts[0]++;
            return;
          }
          double best = depot.best(goal, false);
          double bound =
              plan.objectiveValue() - plan.gap() * Math.max(1, Math.abs(plan.objectiveValue()));
          assertThat(bound)
              .isCloseTo(best, near(Math.max(Math.abs(best), Math.abs(plan.objectiveValue()))));
          assertThat(plan.status()).isEqualTo(wasFixed(plan) ? Status.FEASIBLE : Status.OPTIMAL);
          counts[1] += wasFixed(plan) ? 1 : 0;
          counts[2] += !wasFixed(plan) && plan.load().dischargedKwh() > 1 ? 1 : 0;
        });
    assertThat(Arrays.stream(counts).min().orElseThrow()).isGreaterThan(30);
  }

  @Test
  void everyObjectiveAgreesWithDirect() {
    Backends.named("clarabel");
    int[] compared = {0};
    Seeds.forEach(
        400,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 10, 10, 3, 0);
          RandomCase sample = depot.sample;
          Goal.Builder goal =
              limited(depot, sample.goal(), seed)
                  .norm(new double[] {1, 2, Double.POSITIVE_INFINITY}[sample.random.nextInt(3)]);
          if (seed % 5 == 0) {
            goal.ramp(sample.meanKw() * (0.8 + sample.random.nextDouble()));
          }
          if (seed % 7 == 0) {
            goal.demandCharge(0.3);
          }
          Function<Method, Plan> by =
              method ->
                  plan(
                      depot
                          .request(goal.build())
                          .method(method)
                          .solver("clarabel")
                          .scheduler(seed % 2 == 0 ? Scheduler.ON_OFF : Scheduler.PROPORTIONAL));
          Plan plan;
          try {
            plan = by.apply(Method.INTERIOR);
          } catch (InvalidInputException noPlan) {
            assertThat(noPlan).hasMessageContaining("No plan serves every car with --ramp");
            assertThatThrownBy(() -> by.apply(Method.DIRECT))
                .isInstanceOf(InvalidInputException.class);
            return;
          }
          depot.audit(plan, false);
          if (plan.status() != Status.PARTIAL && !wasFixed(plan)) {
            assertThat(plan.gap()).isLessThanOrEqualTo(1e-6);
            Plan direct = by.apply(Method.DIRECT);
            depot.audit(direct, false);
            assertThat(plan.objectiveValue())
                .isCloseTo(
                    direct.objectiveValue(),
                    within(
                        (2e-6
                                + (wasFixed(direct) || direct.status() == Status.FEASIBLE
                                    ? direct.gap()
                                    : 1e-6))
                            * Math.max(1, Math.abs(direct.objectiveValue()))));
            compared[0] += direct.status() == Status.OPTIMAL ? 1 : 0;
          }
        });
    assertThat(compared[0]).isGreaterThan(120);
  }

  @Test
  void withNoDischargingItGivesTheFlowsOptimumAndItsFairShares() {
    Seeds.forEach(
        200,
        seed -> {
          RandomSite site = new RandomSite(seed, 8, 8, 1.6);
          Goal goal = site.wired(site.sample.goal().norm(2).limit(site.sample.limit())).build();
          Plan flow = plan(site.sample.request(goal));
          Plan interior = plan(site.sample.request(goal).method(Method.INTERIOR));
          assertThat(interior.status()).isEqualTo(flow.status());
          assertThat(interior.objectiveValue())
              .isCloseTo(
                  flow.objectiveValue(),
                  within(
                      (flow.status() == Status.PARTIAL ? 1e-3 : 2e-6)
                          * Math.max(1, Math.abs(flow.objectiveValue()))));
          List<ReferenceCar> cars = site.sample.cars();
          for (int car = 0; car < cars.size(); car++) {
            double least = cars.get(car).leastKwh;
            assertThat(Math.min(least, interior.schedules().energyKwh(car)))
                .isCloseTo(Math.min(least, flow.schedules().energyKwh(car)), within(1e-3));
          }
        });
  }

  @Test
  void theLimitsThatAnOverloadNamesWouldDo() {
    int[] overloaded = {0};
    Seeds.forEach(
        120,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 6, 8, 1, 0);
          Goal goal =
              depot
                  .site
                  .wired(depot.site.sunnyGoal().limit(depot.sample.meanKw()).exportLimit(1e3))
                  .build();
          Plan plan = plan(depot.request(goal));
          if (plan.status() == Status.PARTIAL) {
            overloaded[0]++;
            assertThat(plan.congestions())
                .isNotEmpty()
                .allMatch(congestion -> !congestion.times().isEmpty());
            assertThat(
                    plan(SitePropertyTest.raised(depot.request(goal), plan.congestions(), null))
                        .shortfallKwh())
                .isZero();
            if (plan.congestions().size() == 1 && plan.congestions().get(0).circuit().isEmpty()) {
              assertThat(
                      plan(SitePropertyTest.raised(
                              depot.request(goal), plan.congestions(), plan.congestions().get(0)))
                          .status())
                  .isEqualTo(Status.PARTIAL);
            }
          }
        });
    assertThat(overloaded[0]).isGreaterThan(40);
  }

  @Test
  void hardLimitHoldsBothWaysAtEverySecondAndDischargingDoesNoHarm() {
    int[] counts = new int[4];
    Seeds.forEach(
        200,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 8, 8, 3, seed % 2 == 0 ? 0 : 2.07);
          Goal goal =
              depot
                  .site
                  .wired(
                      depot
                          .site
                          .sunnyGoal()
                          .prices(depot.sample.series(() -> 0.4 + depot.sample.random.nextDouble()))
                          .exportPrice(Series.constant(0.4)))
                  .limit(depot.sample.meanKw() * (1.5 + 2 * depot.sample.random.nextDouble()))
                  .exportLimit(depot.sample.meanKw() * (seed % 3))
                  .demandCharge(seed % 5 == 0 ? 0.2 : 0)
                  .build();
          Plan plan = plan(depot.request(goal).hardLimit(true));
          depot.audit(plan, true);
          plan.withoutDischarging()
              .filter(other -> other.shortfallKwh() == 0)
              .ifPresent(
                  other -> {
                    assertThat(plan.shortfallKwh()).isZero();
                  });
          if (plan.status() != Status.PARTIAL) {
            counts[seed % 2]++;
            counts[2 + seed % 2] += plan.gap() < 1e-2 ? 1 : 0;
          }
        });
    assertThat(counts[2]).isGreaterThan(counts[0] * 3 / 4);
    assertThat(counts[3]).isGreaterThan(counts[1] / 2);
  }
}
