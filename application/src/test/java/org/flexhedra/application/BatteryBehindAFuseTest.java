package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** A battery that is large enough can always make up for a small connection. */
class BatteryBehindAFuseTest {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");
  private static final Horizon HORIZON =
      Horizon.of(START, START.plus(Duration.ofHours(16)), Duration.ofMinutes(30));

  @Test
  void noCarGoesShortWhateverItsMinimumPower() {
    List<String> shortPlans = new ArrayList<>();
    for (int seed = 0; seed < 60 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Fleet fleet =
          Fleet.of(
              IntStream.range(0, 1 + random.nextInt(4)).mapToObj(car -> car(car, random)).toList());
      // It must end as full as it started, and the last twelve hours have room for that.
      StationaryBattery store =
          StationaryBattery.of(
                  "store",
                  Battery.builder(100, 90 + 10 * random.nextInt(2))
                      .maxDischargeKw(100)
                      .wearPerKwh(0.05)
                      .build(),
                  100)
              .withMinPowerKw(seed % 2 * 4.14);
      PlanRequest.Builder request =
          PlanRequest.builder(fleet, HORIZON)
              .batteries(List.of(store))
              .baseLoad(Series.perStep(random.doubles(32, 0.5, 2.5).toArray()))
              .limit(6)
              .exportLimit(6 * random.nextInt(2))
              .hardLimit(true);
      if (random.nextBoolean()) {
        request.minimiseCost(Series.perStep(random.doubles(32, 0.1, 0.4).toArray()));
      }
      Plan plan = Planner.standard().plan(request.build());
      if (plan.shortfallKwh() > 0) {
        shortPlans.add("seed " + seed + " lacks " + plan.shortfallKwh() + " kWh");
      }
    }
    assertThat(shortPlans).isEmpty();
  }

  private static Session car(int number, Random random) {
    Instant arrival = START.plusSeconds(random.nextInt(7200));
    int seconds = 600 + random.nextInt(5400);
    double kw = random.nextBoolean() ? 11 : 22;
    return Session.builder("car " + number)
        .arrival(arrival)
        .departure(arrival.plusSeconds(seconds))
        .maxPowerKw(kw)
        .minPowerKw(4.14)
        .energyKwh(Math.min(1 + 6 * random.nextDouble(), kw * seconds / 3600))
        .build();
  }
}
