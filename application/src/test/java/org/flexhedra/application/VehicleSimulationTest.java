package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Replays of vehicles and curves, with known answers. Each battery holds 100 kWh, and has no
 * losses.
 */
class VehicleSimulationTest {
  private static Session stay(
      String id, int from, int to, double tripKwh, Battery.Builder battery) {
    return car(id, from, to, 50, 0)
        .battery(battery.efficiencyPercent(100).build())
        .vehicle("bus", tripKwh)
        .build();
  }

  private static PlanRequest.Builder twoStays() {
    return PlanRequest.builder(
            Fleet.of(
                stay("a", 0, 2, 40, Battery.builder(100, 30)),
                stay("b", 3, 5, 50, Battery.builder(100))),
            horizon(5, 60))
        .minimiseCost(Series.perStep(0.1, 0.2, 0.3, 0.5, 0.4));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACTUAL", "UNKNOWN"})
  void timetableIsKnownAheadWhateverOtherCarsSay(Departures departures) {
    Simulation run = Planner.standard().simulate(twoStays().departures(departures).build());
    assertThat(run.load(Strategy.UNCONTROLLED).powerKw())
        .containsExactly(new double[] {50, 20, 0, 40, 0}, within(1e-6));
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {50, 20, 0, 0, 10}, within(0.1));
    assertThat(run.total(Strategy.PERFECT_FORESIGHT).cost().orElseThrow())
        .isCloseTo(13, within(1e-4));
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isLessThan(0.05);
  }

  @Test
  void eachShortTripIsCountedOnce() {
    Simulation run = Planner.standard().simulate(twoStays().limit(10).build());
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isCloseTo(10 + 30, within(1e-4));
    assertThat(run.total(Strategy.ROLLING).unservedShare()).isCloseTo(0.5, within(1e-4));
    assertThat(run.total(Strategy.UNCONTROLLED).unservedKwh()).isZero();
    assertThat(run.problems())
        .extracting(problem -> problem.id() + ": " + problem.reason())
        .containsExactly(
            "a: under the rolling plans it starts its trip 10 kWh short",
            "b: under the rolling plans it starts its trip 30 kWh short");
  }

  /** Uncontrolled, the 50 kWh that are missing fall by a factor of e each hour. */
  @Test
  void uncontrolledVehicleTapersByItsTrueCurveAndMayGoShort() {
    Fleet fleet = Fleet.of(stay("a", 0, 2, 78, Battery.builder(100, 50).curve("0:50 50:50 100:0")));
    Simulation run =
        Planner.standard()
            .simulate(
                PlanRequest.builder(fleet, horizon(2, 60))
                    .minimiseCost(Series.constant(0.1))
                    .build());
    assertThat(run.load(Strategy.UNCONTROLLED).powerKw())
        .containsExactly(
            new double[] {50 * (1 - Math.exp(-1)), 50 * (Math.exp(-1) - Math.exp(-2))},
            within(1e-3));
    assertThat(run.total(Strategy.UNCONTROLLED).unservedKwh())
        .isCloseTo(50 * Math.exp(-2) - 2, within(1e-3));
    assertThat(run.load(Strategy.ROLLING).powerKw())
        .containsExactly(new double[] {25, 12.5}, within(1e-3));
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isCloseTo(10.5, within(1e-3));
  }

  /** Four buses for some days, each with a short stay at noon. */
  private static PlanRequest.Builder depot(int days) {
    Random random = new Random(days);
    List<Session> stays = new ArrayList<>();
    for (int bus = 0; bus < 4; bus++) {
      for (int stay = 0; stay < 2 * days; stay++) {
        int hour = 12 * stay + bus;
        stays.add(
            stay(
                    bus + "-" + stay,
                    hour,
                    hour + (stay % 2 == 0 ? 8 : 2),
                    20 + random.nextInt(30),
                    (stay == 0 ? Battery.builder(100, 40) : Battery.builder(100))
                        .curve("0:50 70:50 100:10"))
                .toBuilder()
                .detail(Detail.VEHICLE, "bus " + bus)
                .build());
      }
    }
    return PlanRequest.builder(Fleet.of(stays), horizon(24 * days, 60))
        .minimiseCost(
            Series.perStep(
                IntStream.range(0, 24 * days)
                    .mapToDouble(hour -> hour % 24 < 10 ? 0.1 : 0.3)
                    .toArray()));
  }

  @Test
  void depotMissesNoTripAndPaysLittleMoreThanWithForesight() {
    Simulation run = Planner.standard().simulate(depot(5).limit(40).build());
    double least = run.total(Strategy.PERFECT_FORESIGHT).cost().orElseThrow();
    assertThat(run.total(Strategy.ROLLING).unservedKwh()).isZero();
    assertThat(run.total(Strategy.ROLLING).cost().orElseThrow())
        .isBetween(least - 1e-4, 1.05 * least);
  }

  @Test
  void simulatedChargersGetAnAnnouncedStaysProfileWhenItBegins() {
    Simulation run =
        Planner.standard()
            .simulate(
                depot(1).limit(80).hardLimit(true).build(),
                SimulationOptions.builder().confirm(true).fault(Fault.FULL, 100).build());
    assertThat(run.overloads().get(0).seconds()).isZero();
    assertThat(run.total(Strategy.ROLLING).unservedShare()).isLessThan(0.005);
    assertThat(run.total(Strategy.ROLLING).cost().orElseThrow())
        .isLessThan(1.02 * run.total(Strategy.PERFECT_FORESIGHT).cost().orElseThrow());
  }
}
