package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DischargeTest {
  private static Series prices(int steps, int perDay) {
    return Series.perStep(
        IntStream.range(0, steps)
            .mapToDouble(
                step ->
                    0.25
                        + 0.12 * Math.cos((step - 0.3 * perDay) * 2 * Math.PI / perDay)
                        + 1e-4 * (step % 7))
            .toArray());
  }

  private static Fleet fleet(int cars, int circuits) {
    int[] number = {0};
    return Fleet.of(FleetProfile.V2G.sessions(cars, 1, LocalDate.of(2026, 1, 15), ZoneOffset.UTC))
        .with(car -> car.toBuilder().circuit("c" + number[0]++ % circuits).build());
  }

  /** A fleet this large is not solved whole. The gap needs no trust in how it was. */
  @ParameterizedTest
  @ValueSource(strings = {"limit", "circuits", "peak", "flatten", "overload"})
  void largeFleetIsProvedOptimal(String kind) {
    int cars = 6000;
    PlanRequest.Builder request =
        PlanRequest.builder(fleet(cars, 2), PlannerTest.horizon(12, 120))
            .minimiseCost(prices(12, 12));
    switch (kind) {
      case "limit" -> request.limit(1.1 * cars);
      case "circuits" ->
          request
              .limit(1.5 * cars)
              .circuits(
                  Circuits.builder()
                      .add("c0", null, 0.5 * cars)
                      .add("c1", null, 1.1 * cars)
                      .build());
      case "peak" -> request.demandCharge(0.5);
      case "flatten" -> request.flatten().ramp(0.5 * cars);
      default -> request.limit(0.4 * cars);
    }
    Plan plan = Planner.standard().plan(request.build());
    assertThat(plan.status()).isEqualTo(kind.equals("overload") ? Status.PARTIAL : Status.OPTIMAL);
    assertThat(plan.gap()).isLessThan(1e-6);
    assertThat(plan.load().dischargedKwh()).isPositive();
    if (kind.equals("overload")) {
      assertThat(plan.shortfallKwh())
          .isPositive()
          .isLessThan(plan.withoutDischarging().orElseThrow().shortfallKwh());
    }
  }

  @Test
  void schedulesHaveFewStartsAndNoDust() {
    Plan plan =
        Planner.standard()
            .plan(
                PlanRequest.builder(fleet(300, 1), PlannerTest.horizon(48, 30))
                    .minimiseCost(prices(48, 48))
                    .limit(400)
                    .build());
    long starts = 0;
    for (int car = 0; car < 300; car++) {
      List<Run> runs = plan.schedules().runs(car);
      assertThat(runs).allMatch(run -> Math.abs(run.energyKwh()) > 1e-4);
      starts +=
          IntStream.range(0, runs.size())
              .filter(at -> at == 0 || !runs.get(at).start().equals(runs.get(at - 1).end()))
              .count();
    }
    assertThat(starts).isBetween(400L, 700L);
  }

  @Test
  void nothingDischargesWhereThatGainsNothing() {
    Fleet lossless =
        fleet(20, 1)
            .with(
                car ->
                    car.toBuilder()
                        .battery(
                            car.battery().orElseThrow().toBuilder().efficiencyPercent(100).build())
                        .build());
    PlanRequest.Builder request =
        PlanRequest.builder(lossless, PlannerTest.horizon(24, 60))
            .minimiseCost(Series.constant(0.2));
    Plan plan = Planner.standard().plan(request.build());
    assertThat(plan.load().dischargedKwh()).isZero();
    Plan followed =
        Planner.standard().plan(request.track(Series.perStep(plan.load().powerKw())).build());
    assertThat(followed.status()).isEqualTo(Status.OPTIMAL);
    assertThat(followed.objectiveValue()).isLessThan(1e-6);
    assertThat(followed.load().dischargedKwh()).isZero();
  }

  @Test
  void dearerExportIsPricedTrulyAndTheGapCoversIt() {
    Plan plan =
        Planner.standard()
            .plan(
                PlanRequest.builder(Fleet.of(), PlannerTest.horizon(2, 60))
                    .batteries(
                        List.of(
                            StationaryBattery.of(
                                "store",
                                Battery.builder(10, 0).efficiencyPercent(100).build(),
                                10)))
                    .minimiseCost(Series.perStep(0.2, 0.1))
                    .exportPrice(Series.perStep(0.2, 0.5))
                    .build());
    // Buying at 0.2 and selling at 0.5 would earn 3.
    assertThat(plan.status()).isEqualTo(Status.FEASIBLE);
    assertThat(plan.objectiveValue() - plan.gap()).isLessThanOrEqualTo(-3);
    assertThat(plan.warnings()).anyMatch(warning -> warning.contains("Export pays more"));
  }

  @Test
  void replayKeepsABatteryGoingBeyondTheLongestPlan() {
    int days = 70;
    Simulation run =
        Planner.standard()
            .simulate(
                PlanRequest.builder(
                        Fleet.of(PlannerTest.car("a", 0, 5, 10, 8).build()),
                        PlannerTest.horizon(24 * days, 60))
                    .batteries(
                        List.of(
                            StationaryBattery.of(
                                "store",
                                Battery.builder(10, 0)
                                    .efficiencyPercent(80)
                                    .wearPerKwh(0.05)
                                    .build(),
                                20)))
                    .minimiseCost(
                        Series.perStep(
                            IntStream.range(0, 24 * days)
                                .mapToDouble(
                                    step -> step % 24 == 8 ? 0.5 : step % 24 == 2 ? 0.1 : 0.11)
                                .toArray()))
                    .build());
    // Each day it buys 12.5 kWh at 0.10, and sells 8 at 0.50 less the wear.
    Simulation.Figures rolling = run.total(Simulation.Strategy.ROLLING);
    assertThat(rolling.dischargedKwh()).isCloseTo(8.0 * days, within(1e-4));
    assertThat(rolling.cost().orElseThrow()).isCloseTo(0.8 + days * (1.25 - 3.6), within(1e-4));
    assertThat(run.total(Simulation.Strategy.UNCONTROLLED).energyKwh()).isEqualTo(8);
    assertThat(run.warnings())
        .anyMatch(warning -> warning.contains("Perfect foresight is left out"));
  }

  @Test
  void replayOfCarsThatAllComeAtOnceIsTheirPlan() {
    Seeds.forEach(
        40,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 8, 6, 3, 0);
          depot.sample.sessions.replaceAll(
              car ->
                  car.departure().isAfter(RandomCase.START)
                      ? car.toBuilder()
                          .arrival(RandomCase.START)
                          .departure(endOfItsStep(car.departure(), depot.sample.horizon))
                          .build()
                      : car);
          PlanRequest request =
              depot
                  .request(
                      depot
                          .site
                          .wired(
                              Goal.builder()
                                  .minimiseCost(
                                      depot.sample.series(
                                          () -> 0.1 + depot.sample.random.nextDouble())))
                          .build())
                  .build();
          Simulation run = Planner.standard().simulate(request);
          Plan plan = Planner.standard().plan(request);
          // A plan that holds a battery to its band has a gap, which later plans may use.
          double gap = plan.gap() * Math.max(1, Math.abs(plan.objectiveValue()));
          assertThat(run.total(Simulation.Strategy.ROLLING).cost().orElseThrow())
              .isCloseTo(plan.load().cost().orElseThrow(), within(1e-4 + gap));
        });
  }

  /**
   * Unlike a single plan, the controller holds the limits on the rest of a step in which a car
   * leaves, and after the horizon. Both can cost more.
   */
  private static Instant endOfItsStep(Instant time, Horizon horizon) {
    return horizon.startOf(
        Math.min(horizon.steps(), horizon.stepAtSecond(time.getEpochSecond() - 1) + 1));
  }
}
