package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No peak is below 0, so a site that only exports is not paid the demand charge. */
class ExportingSiteTest {
  /** Two sunny hours, in which a kWh fed in earns 0.02 and then 0.15. */
  private static PlanRequest.Builder sunny(Session car, double sunKw) {
    return PlanRequest.builder(Fleet.of(car), horizon(2, 60))
        .minimiseCost(Series.constant(0.2))
        .generation(Series.constant(sunKw))
        .exportPrice(Series.perStep(0.02, 0.15))
        .demandCharge(5);
  }

  private static Plan planProvedAt(double cost, PlanRequest.Builder request) {
    Plan plan = Planner.standard().plan(request.build());
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.load().cost().orElseThrow()).isCloseTo(cost, within(1e-6));
    assertThat(plan.objectiveValue()).isCloseTo(cost, within(1e-6));
    assertThat(plan.proof().lowerBound(new double[1])).isCloseTo(cost, within(1e-6));
    return plan;
  }

  @ParameterizedTest
  @CsvSource({
    "FACETS, 10, false", "LIFTED, 10, false", "DIRECT, 10, false", "INTERIOR, 10, false",
    "FACETS, 10, true", "INTERIOR, 10, true", "FACETS, 50000, false", "INTERIOR, 50000, false"
  })
  void carTakesTheCheapestSunAndNoChargeIsDue(Method method, double sunKw, boolean hardLimit) {
    Plan plan =
        planProvedAt(
            4 * 0.02,
            sunny(car("a", 0, 2, 7, 4).build(), sunKw)
                .method(method)
                .limit(20)
                .hardLimit(hardLimit));
    assertThat(plan.load().powerKw()).containsExactly(new double[] {4, 0}, within(1e-5));
    assertThat(plan.baseline().cost().orElseThrow()).isCloseTo(4 * 0.02, within(1e-6));
    assertThat(
            new double[] {plan.load().peakKw(), plan.baseline().peakKw(), plan.momentaryPeakKw()})
        .containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"FACETS", "LIFTED", "DIRECT", "INTERIOR"})
  void cheapHourIsFilledOnlyUntilTheSiteWouldDraw(Method method) {
    Plan plan =
        planProvedAt(3 * 0.02 + 1 * 0.15, sunny(car("a", 0, 2, 7, 4).build(), 3).method(method));
    assertThat(plan.load().powerKw()).containsExactly(new double[] {3, 1}, within(1e-5));
    assertThat(plan.baseline().cost().orElseThrow()).isCloseTo(3 * 0.02 + 0.2 + 5, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"DIRECT", "INTERIOR"})
  void dischargingInEveryStepEarnsOnlyItsEnergy(Method method) {
    Battery toSell =
        Battery.builder(50, 80).targetSoc(60).maxDischargeKw(7).efficiencyPercent(100).build();
    Session car =
        Session.builder("a")
            .arrival(horizon(2, 60).start())
            .departure(horizon(2, 60).end())
            .maxPowerKw(7)
            .battery(toSell)
            .build();
    Plan plan = planProvedAt(-3 * 0.02 - 7 * 0.15, sunny(car, 0).method(method));
    assertThat(plan.load().peakKw()).isZero();
  }

  @Test
  void noStrategyOfAReplayIsPaidTheCharge() {
    Simulation run = Planner.standard().simulate(sunny(car("a", 0, 2, 7, 4).build(), 10).build());
    for (Strategy strategy : Strategy.values()) {
      assertThat(run.total(strategy).cost().orElseThrow()).isCloseTo(4 * 0.02, within(1e-6));
      assertThat(run.total(strategy).peakKw()).isZero();
    }
  }
}
