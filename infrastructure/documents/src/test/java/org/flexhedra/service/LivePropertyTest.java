package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.schedule.Run;
import org.junit.jupiter.api.Test;

/** Random sites that run for some hours, judged by the runs that they show at each moment. */
class LivePropertyTest extends InMemoryLive {
  private final Map<String, Double> wantedKwh = new HashMap<>();
  private final Map<String, Double> keptKwh = new HashMap<>();
  private final Map<String, Instant> leaves = new LinkedHashMap<>();
  private final Set<String> canDischarge = new HashSet<>();
  private final Set<String> staysAsSaid = new HashSet<>();

  @Test
  void limitsHoldAndCarsGetTheirEnergyAndNoMore() {
    // The first three once left a few cars a room of mere rounding.
    for (int seed :
        IntStream.concat(
                IntStream.of(68, 96, 238), IntStream.range(0, 20 * Integer.getInteger("seeds", 1)))
            .toArray()) {
      try {
        runSite(new Random(1000L * seed), "6h");
        if (seed % 2 == 1) {
          // Every car then stays beyond the horizon at first.
          runSite(new Random(1000L * seed), "1h");
        }
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }

  private static String oneOf(Random random, String... texts) {
    return texts[random.nextInt(texts.length)];
  }

  private void runSite(Random random, String horizon) {
    Stream.of(wantedKwh, keptKwh, leaves).forEach(Map::clear);
    staysAsSaid.clear();
    canDischarge.clear();
    clock.now = time("12:00");
    fleets.remove(tenant, fleet);
    fleet = fleets.create(tenant, "Depot").toString();
    boolean isTight = random.nextBoolean();
    boolean isHard = random.nextBoolean();
    double limitKw = isTight ? 14 : 80;
    String prices = hourly(random.doubles(8, -0.05, 0.4).toArray());
    String battery =
        oneOf(
            random,
            "",
            "",
            ",'batteries':[{'id':'store','battery_kwh':20,'soc':50,'max_power_kw':8}]");
    String goal =
        oneOf(
            random,
            prices,
            prices,
            prices + ",'demand_charge':0.3",
            prices + ",'generation':6,'export_price':-0.05",
            "'objective':'flatten'",
            "'signal':9",
            prices + ",'ramp':12",
            prices + ",'margin':'20m'");
    policy(
        "{"
            + goal
            + battery
            + oneOf(random, "", ",'min_power':4.14")
            + ",'step':'30m','horizon':'"
            + horizon
            + "','limit':"
            + limitKw
            + ",'hard_limit':"
            + isHard
            + "}");
    double roomKw = limitKw + (goal.contains("generation") ? 6 : 0);
    boolean mayDischarge = random.nextInt(3) == 0;
    double stepKwh = 0;
    for (int minute = 0; minute < 7 * 60; minute++) {
      if (minute < 180 && random.nextInt(25) == 0) {
        arrive(random, "car " + minute, mayDischarge);
      }
      leaveThoseDue(isTight);
      replica.tick();
      assertThat(status().problem()).isNull();
      double[] kw = nextMinuteKw(battery.isEmpty() ? List.of() : List.of("store"));
      stepKwh += Arrays.stream(kw).sum() / 3600;
      if (isHard) {
        assertThat(Arrays.stream(kw).max().orElseThrow()).isLessThan(roomKw + 1e-4);
      }
      if (minute % 30 == 29) {
        assertThat(2 * stepKwh).as("step that ends at minute " + minute).isLessThan(roomKw + 0.01);
        stepKwh = 0;
      }
      clock.pass(Duration.ofMinutes(1));
    }
  }

  private void arrive(Random random, String id, boolean mayDischarge) {
    int minutes = 120 + random.nextInt(110);
    double kwh = 1 + random.nextInt(12);
    boolean leavesEarly = random.nextInt(4) == 0;
    wantedKwh.put(id, kwh);
    keptKwh.put(id, 0.0);
    leaves.put(
        id, clock.now.plusSeconds(60L * (leavesEarly ? 1 + random.nextInt(minutes) : minutes)));
    if (!leavesEarly) {
      staysAsSaid.add(id);
    }
    boolean chargesNow = random.nextInt(6) == 0;
    if (mayDischarge && random.nextBoolean()) {
      canDischarge.add(id);
    }
    accept(
        "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10,'charge_now':%s%s}"
            .formatted(
                id,
                clock.now.plusSeconds(60L * minutes),
                kwh,
                chargesNow,
                canDischarge.contains(id)
                    ? ",'battery_kwh':60,'soc':40,'max_discharge_kw':7"
                    : ""));
  }

  private void leaveThoseDue(boolean isTight) {
    for (String id : List.copyOf(leaves.keySet())) {
      if (leaves.get(id).equals(clock.now)) {
        leaves.remove(id);
        accept(leave(id, ""));
        if (staysAsSaid.contains(id)) {
          assertThat(keptKwh.get(id))
              .as(id)
              .isBetween(
                  isTight
                      ? -1e-3
                      : wantedKwh.get(id)
                          - 0.01, // One that can discharge is never made to give back what it has
                  // already stored.
                  canDischarge.contains(id) ? 0.6 * 60 / 0.95 : wantedKwh.get(id) + 0.01);
        }
      }
    }
  }

  private double[] nextMinuteKw(List<String> batteries) {
    double[] kw = new double[60];
    long now = clock.now.getEpochSecond();
    for (String id : Stream.concat(leaves.keySet().stream(), batteries.stream()).toList()) {
      for (Run run : runs(id)) {
        for (long second = Math.max(now, run.start().getEpochSecond());
            second < Math.min(now + 60, run.end().getEpochSecond());
            second++) {
          kw[(int) (second - now)] += run.powerKw();
          keptKwh.merge(
              id, run.powerKw() / 3600 / (run.powerKw() < 0 ? 0.95 * 0.95 : 1), Double::sum);
        }
      }
    }
    return kw;
  }
}
