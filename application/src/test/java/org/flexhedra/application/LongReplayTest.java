package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.util.stream.IntStream;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** With discharging, a rolling plan looks only 700 steps ahead, and cars can stay for longer. */
class LongReplayTest {
  @Test
  void carsThatOutlastARollingPlanLeaveForLaterOnlyWhatFitsUnderTheLimit() {
    Battery battery = Battery.builder(200, 20).maxDischargeKw(5).build();
    Fleet fleet =
        Fleet.of(
            car("two-way", 0, 30, 11, 60).battery(battery).build(),
            car("plain", 0, 30, 11, 60).build());
    // The 120 kWh need 24 of the 30 hours, and each hour is cheaper than the one before.
    Series falling =
        Series.perStep(
            IntStream.range(0, 1800)
                .mapToDouble(step -> 0.3 - Math.floorDiv(step, 60) * 0.001)
                .toArray());
    Simulation run =
        Planner.standard()
            .simulate(
                PlanRequest.builder(fleet, horizon(1800, 1))
                    .minimiseCost(falling)
                    .limit(5)
                    .build());
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isCloseTo(0, within(1e-4));
    assertThat(run.total(Strategy.ROLLING).energyKwh()).isCloseTo(120, within(1e-4));
  }
}
