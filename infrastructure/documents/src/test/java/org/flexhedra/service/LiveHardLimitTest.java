package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import org.flexhedra.domain.schedule.Run;
import org.junit.jupiter.api.Test;

/** A live fleet under a hard limit: fair shares, and payloads that keep the limit both ways. */
class LiveHardLimitTest extends InMemoryLive {

  private static final int SECONDS = 6 * 3600;

  private double plannedKwh(String id) {
    return runs(id).stream().mapToDouble(Run::energyKwh).sum();
  }

  @Test
  void carsThatJoinInTurnShareALimitThatIsTooLow() {
    policy("{'prices':0.25,'limit':11,'hard_limit':true}");
    List<String> ids = List.of("a", "b", "c", "d");
    ids.forEach(id -> send(arrive(id, "16:00", 40, "")));

    ids.forEach(id -> assertThat(plannedKwh(id)).as(id).isCloseTo(11, within(1e-4)));
  }

  @Test
  void summaryCountsWhatTooFewPeriodsKeepOut() {
    policy(
        "{"
            + hourly(0.4, 0.1, 0.4, 0.1, 0.4)
            + ",'limit':22,'hard_limit':true,'ocpp':{'version':'1.6','max_periods':2,'phases':3}}");
    send(arrive("a", "17:00", 20, ""));

    // Two periods cannot hold two separate hours, and a hard limit lets none be raised.
    assertThat(summary().get("status")).isEqualTo("partial");
    assertThat(number(summary(), "shortfall_kwh")).isGreaterThanOrEqualTo(10);
    assertThat(at(summary(), "warnings", 0).toString()).contains("max_periods");
  }

  @Test
  void carThatMayLeaveEmptierIsNotAtRisk() {
    policy("{'prices':0.3,'wear':0.01}");
    send(
        "{'type':'arrive','id':'giver','departure':'2026-01-15T16:00Z','max_power_kw':7,"
            + "'battery_kwh':60,'soc':80,'target_soc':60,'max_discharge_kw':7}");

    assertThat(plannedKwh("giver")).isCloseTo(-12 * 0.95, within(1e-4));
    assertThat(storage.live().overview(UUID.fromString(fleet)).orElseThrow().atRisk()).isZero();
  }

  @Test
  void limitThatChangesAtAnOddSecondIsFollowed() {
    policy(
        "{'prices':0.25,'hard_limit':true,'limit':[{'time':'2026-01-15T12:00:00Z','value':10},"
            + "{'time':'2026-01-15T12:07:13Z','value':2},"
            + "{'time':'2026-01-15T12:52:13Z','value':10}]}");
    send(arrive("a", "13:00", 10, ""));

    assertThat(runs("a"))
        .contains(
            new Run(
                Instant.parse("2026-01-15T12:07:13Z"), Instant.parse("2026-01-15T12:52:13Z"), 2));
  }

  @Test
  void payloadsWithFewPeriodsKeepBothLimitsUpToEveryDeparture() {
    int discharging = 0;
    for (int seed = 0; seed < 25 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      fleet = fleets.create(tenant, "Depot " + seed).toString();
      long start = clock.instant().getEpochSecond();
      policy(
          "{'prices':0.3,'wear':0.01,'limit':7,'export_limit':0,'hard_limit':true,"
              + "'ocpp':{'version':'2.1','max_periods':%d}}".formatted(2 + random.nextInt(4)));
      List<String> ids = new ArrayList<>();
      for (int car = 0; car < 5; car++) {
        ids.add("car" + car);
        send(arrival(car, start, random));
        pass(Duration.ofSeconds(random.nextInt(900)));

        double[] siteKw = new double[SECONDS];
        for (String id : ids) {
          double[] kw = drawnKw(id);
          Arrays.setAll(siteKw, second -> siteKw[second] + kw[second]);
          discharging += Arrays.stream(kw).anyMatch(own -> own < 0) ? 1 : 0;
        }
        // Each payload is rounded to a tenth of a watt.
        assertThat(Arrays.stream(siteKw).min().orElseThrow())
            .as("seed " + seed)
            .isGreaterThan(-5e-4);
        assertThat(Arrays.stream(siteKw).max().orElseThrow())
            .as("seed " + seed)
            .isLessThan(7 + 5e-4);
      }
      livePolicies.remove(tenant, fleet);
    }
    assertThat(discharging).isGreaterThan(25);
  }

  private static String arrival(int car, long start, Random random) {
    String need =
        car % 2 == 0
            ? "'energy_kwh':" + (3 + random.nextInt(12))
            : "'battery_kwh':60,'soc':80,'target_soc':20,'max_discharge_kw':7";
    return "{'type':'arrive','id':'car%d','departure':'%s','max_power_kw':11,'phases':3,'transaction':%d,'connector':%d,%s}"
        .formatted(
            car, Instant.ofEpochSecond(start + 7200 + random.nextInt(7200)), car, car + 1, need);
  }

  /** What a charger that obeys a car's payload draws in each second from now on. */
  private double[] drawnKw(String id) {
    Object schedule = at(car(id, "2.1"), "payload", "chargingProfile", "chargingSchedule", 0);
    long origin =
        OffsetDateTime.parse(at(schedule, "startSchedule").toString()).toEpochSecond()
            - clock.instant().getEpochSecond();
    double[] kw = new double[SECONDS];
    for (Object period : (List<?>) at(schedule, "chargingSchedulePeriod")) {
      double watts = number(period, at(period, "setpoint") == null ? "limit" : "setpoint");
      int from = (int) Math.max(0, origin + (long) number(period, "startPeriod"));
      Arrays.fill(kw, from, SECONDS, Math.abs(watts) < 4140 ? 0 : Math.min(11, watts / 1000));
    }
    return kw;
  }
}
