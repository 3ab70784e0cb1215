package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class VehicleTest {
  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static Session.Builder stay(String id, int fromHour, int toHour, double kw) {
    return Session.builder(id)
        .arrival(RandomVehicles.START.plusSeconds(3600L * fromHour))
        .departure(RandomVehicles.START.plusSeconds(3600L * toHour))
        .maxPowerKw(kw);
  }

  private static Session trip(
      String id, int fromHour, int toHour, Battery.Builder battery, double tripKwh) {
    return stay(id, fromHour, toHour, 50)
        .battery(battery.efficiencyPercent(100).build())
        .vehicle("bus", tripKwh)
        .build();
  }

  private static PlanRequest.Builder hourly(List<Session> sessions, double... prices) {
    return PlanRequest.builder(
            Fleet.of(sessions),
            Horizon.of(
                RandomVehicles.START,
                RandomVehicles.START.plusSeconds(3600L * prices.length),
                Duration.ofHours(1)))
        .minimiseCost(Series.perStep(prices));
  }

  @Test
  void cheapEnergyIsCarriedOverATripAsFarAsTheBatteryHoldsIt() {
    Plan plan =
        plan(
            hourly(
                List.of(
                    trip("night", 0, 2, Battery.builder(100, 40), 30),
                    trip("noon", 3, 4, Battery.builder(100), 65)),
                0.1,
                0.1,
                0.1,
                0.4));
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.schedules().energyKwh(0)).isCloseTo(60, within(1e-6));
    assertThat(plan.schedules().energyKwh(1)).isCloseTo(15, within(1e-6));
  }

  @Test
  void tripThatIsTooLongIsAShortfallAndBlamesNoLimit() {
    Plan plan =
        plan(
            hourly(
                    List.of(
                        trip("night", 0, 2, Battery.builder(100, 40), 90),
                        trip("noon", 3, 4, Battery.builder(100), 10)),
                    0.1,
                    0.1,
                    0.1,
                    0.4)
                .limit(45));
    assertThat(plan.status()).isEqualTo(Status.PARTIAL);
    assertThat(plan.shortfallKwh()).isCloseTo(10, within(1e-5));
    assertThat(plan.schedules().energyKwh(1)).isCloseTo(10, within(1e-5));
    assertThat(plan.congestions()).isEmpty();
    assertThat(plan.problems())
        .singleElement()
        .extracting(Problem::reason)
        .asString()
        .contains("its battery holds too little", "need 110% of the battery");
  }

  @Test
  void lastStayInTheHorizonBringsWhatALaterOneHasNoTimeFor() {
    Plan plan =
        plan(
            hourly(
                List.of(
                    trip("night", 0, 2, Battery.builder(100, 20), 10),
                    trip("noon", 3, 4, Battery.builder(100), 70)),
                0.1,
                0.2));
    assertThat(plan.schedules().energyKwh(0)).isCloseTo(30, within(1e-6));
  }

  @Test
  void staysThatOverlapOrStartWithNoStateOfChargeAreRefused() {
    assertThatThrownBy(
            () ->
                plan(
                    hourly(
                        List.of(
                            trip("night", 0, 2, Battery.builder(100, 20), 10),
                            trip("noon", 1, 4, Battery.builder(100), 70)),
                        0.1,
                        0.2)))
        .hasMessageContainingAll("bus", "noon", "before it has left");
    assertThatThrownBy(
            () -> plan(hourly(List.of(trip("night", 0, 2, Battery.builder(100), 10)), 0.1, 0.2)))
        .hasMessageContaining("no state of charge");
  }

  @Test
  void powerStaysUnderTheCurveAtTheEndOfEachStep() {
    // From 40%, an hour at p kW ends where the curve has 80 - (p - 10) kW, so p is 45.
    Battery battery =
        Battery.builder(100, 40)
            .targetSoc(90)
            .efficiencyPercent(100)
            .curve("0:80 50:80 100:30")
            .build();
    Plan plan = plan(hourly(List.of(stay("car", 0, 2, 100).battery(battery).build()), 0.1, 0.3));
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    assertThat(plan.load().powerKw()).containsExactly(new double[] {45, 5}, within(1e-6));
    Plan hurried = plan(hourly(List.of(stay("car", 0, 1, 100).battery(battery).build()), 0.1));
    assertThat(hurried.sessions().adjusted()).isEqualTo(1);
    assertThat(hurried.schedules().energyKwh(0)).isCloseTo(45, within(1e-4));
  }

  @Test
  void planOnACurveThatIsNotConcaveIsNotCalledOptimal() {
    Battery battery =
        Battery.builder(100, 10)
            .targetSoc(90)
            .efficiencyPercent(100)
            .curve("0:80 40:80 45:30 100:25")
            .build();
    Plan plan =
        plan(hourly(List.of(stay("car", 0, 4, 100).battery(battery).build()), 0.1, 0.2, 0.3, 0.4));
    assertThat(plan.status()).isEqualTo(Status.FEASIBLE);
    assertThat(plan.schedules().energyKwh(0)).isCloseTo(80, within(1e-6));
  }

  @Test
  void batteryThatStartsOutsideItsBandStaysInsideOnceItIsBack() {
    // It sells 6 kWh, buys only the 3 that its band holds, and sells those.
    Battery battery =
        Battery.builder(10, 100).maxSoc(70).minSoc(40).targetSoc(40).efficiencyPercent(100).build();
    Plan plan =
        plan(
            hourly(List.of(stay("idle", 0, 3, 7).energyKwh(0).build()), 0.5, 0.1, 0.5)
                .batteries(List.of(StationaryBattery.of("store", battery, 8))));
    assertThat(plan.load().powerKw()).containsExactly(new double[] {-6, 3, -3}, within(1e-6));
  }

  private static Status agreesWithTheProgram(
      RandomVehicles depot, Method method, boolean discharges) {
    Plan plan = plan(depot.request().method(method).solver("clarabel"));
    assertThat(plan.shortfallKwh()).isCloseTo(depot.audit(plan, false, 1e-4), within(1e-3));
    double leastMissingKwh = depot.best(true);
    assertThat(plan.status() == Status.PARTIAL).isEqualTo(leastMissingKwh > 1e-5);
    if (plan.status() != Status.PARTIAL) {
      double best = depot.best(false);
      assertThat(plan.objectiveValue()).isCloseTo(best, within(2e-6 * Math.max(1, Math.abs(best))));
      assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    } else if (!discharges) {
      // Priorities and unlike efficiencies may cost a little more energy in all.
      assertThat(plan.shortfallKwh())
          .isBetween(leastMissingKwh - 1e-3, 1.12 * leastMissingKwh + 1e-3);
    }
    return plan.status();
  }

  @Test
  void costAndShortfallAreThoseOfAProgramWrittenApart() {
    List<Status> seen = new ArrayList<>();
    Seeds.forEach(
        120,
        seed ->
            seen.add(
                agreesWithTheProgram(
                    new RandomVehicles(seed, 24, 1 + seed % 3, seed % 4 == 0, 0),
                    seed % 5 == 0 ? Method.DIRECT : Method.AUTO,
                    seed % 4 == 0)));
    assertThat(Collections.frequency(seen, Status.OPTIMAL)).isGreaterThan(20);
    assertThat(Collections.frequency(seen, Status.PARTIAL)).isGreaterThan(20);
  }

  /** The connection's rows are then eliminated by panels, and the peak has copies. */
  @Test
  void longHorizonsAgreeToo() {
    List<Status> seen = new ArrayList<>();
    Seeds.forEach(
        4,
        seed -> {
          RandomVehicles depot = new RandomVehicles(seed, 450, 0.5, false, 0);
          depot.vehicles.forEach(
              stays ->
                  stays.replaceAll(
                      stay ->
                          stay.toBuilder()
                              .vehicle(
                                  stay.vehicle().orElseThrow(),
                                  Math.min(8, stay.tripKwh().orElseThrow()))
                              .build()));
          seen.add(agreesWithTheProgram(depot, Method.AUTO, false));
        });
    assertThat(seen).contains(Status.OPTIMAL);
  }

  @Test
  void hardLimitsAndLeastPowersKeepEveryCurveAndTrip() {
    double[] lostKwh = {0};
    double[] servedKwh = {0};
    Seeds.forEach(
        60,
        seed -> {
          RandomVehicles depot =
              new RandomVehicles(seed, 24, 1, seed % 4 == 0, seed % 3 == 0 ? 1.4 : 0);
          Plan onMeans = plan(depot.request());
          Plan plan = plan(depot.request().hardLimit(true));
          assertThat(onMeans.shortfallKwh())
              .isCloseTo(depot.audit(onMeans, false, 5e-3), within(5e-3));
          assertThat(plan.shortfallKwh()).isCloseTo(depot.audit(plan, true, 5e-3), within(5e-3));
          lostKwh[0] += plan.shortfallKwh() - onMeans.shortfallKwh();
          servedKwh[0] += Math.abs(onMeans.load().energyKwh());
        });
    assertThat(lostKwh[0]).isLessThan(0.005 * servedKwh[0]);
  }
}
