package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.live.LiveActivations;
import org.junit.jupiter.api.Test;

/**
 * Random sites that are called to change their load, judged at each second by the runs that they
 * show.
 */
class ActivationPropertyTest extends InMemoryLive {
  private static final int SECONDS = 6 * 3600;
  private static final double EFFICIENCY = 0.95;

  private final LiveActivations calls = new LiveActivations(fleets, storage.live(), clock);
  private int deliveredInFull;

  @Test
  void callsKeepTheirPromisesAndTheLimitsAndCostNoDriverEnergy() {
    int seeds = 12 * Integer.getInteger("seeds", 1);
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < seeds; seed++) {
      try {
        Day called = new Day(seed);
        called.run(true);
        called.judgeLimits();
        called.judgeTheCall();
        if (called.missingKwh() > 0.02) {
          Day uncalled = new Day(seed);
          uncalled.run(false);
          assertThat(called.missingKwh())
              .as("the energy that drivers miss")
              .isLessThan(1.01 * uncalled.missingKwh() + 0.06);
        }
      } catch (AssertionError | RuntimeException failure) {
        failures.add("Seed " + seed + ": " + failure.toString().replace("\n", " "));
      }
    }
    assertThat(failures).isEmpty();
    assertThat(deliveredInFull).as("calls that were delivered in full").isGreaterThan(seeds / 4);
  }

  private record Car(String id, int leaves, double kwh, boolean isInTheRow, boolean canDischarge) {}

  /** One site from noon on. Seconds count from then. */
  private final class Day {
    private final Random random;
    private final List<Car> cars = new ArrayList<>();
    private final Map<String, double[]> drawnKw = new HashMap<>();
    private final int stepSeconds;
    private final boolean isHard;
    private final double limitKw;
    private final double rowKw;
    private final double minKw;
    private final int start;
    private final int end;
    private final Double reboundKw;
    private double changeKw;
    private double[] baselineKw;
    private Activation answer;

    Day(int seed) {
      random = new Random(7919L * seed);
      random.nextInt();
      clock.now = time("12:00");
      fleets.remove(tenant, fleet);
      fleet = fleets.create(tenant, "Depot").toString();
      stepSeconds = 900 << random.nextInt(3);
      isHard = random.nextBoolean();
      limitKw = random.nextBoolean() ? 25 + random.nextInt(20) : 200;
      rowKw = random.nextBoolean() ? 14 : 200;
      minKw = oneOf(0.0, 0.0, 4.14);
      start = 600 + random.nextInt(2400);
      end = start + 300 + random.nextInt(3000);
      reboundKw = oneOf(null, 5.0, 15.0);
      String prices =
          hourly(0.1, 0.15 + 0.1 * random.nextDouble(), 0.4 * random.nextDouble(), 0.3, 0.2);
      policy(
          "{"
              + oneOf(
                  prices,
                  prices,
                  prices + ",'demand_charge':0.3",
                  prices + ",'margin':'20m'",
                  prices + ",'reserve':8",
                  prices + ",'whole_steps':true",
                  "'objective':'flatten'",
                  "'signal':20")
              + oneOf(
                  "",
                  "",
                  "",
                  ",'batteries':[{'id':'store','battery_kwh':20,'soc':50,'max_power_kw':8}]")
              + ",'min_power':%s,'step':'%dm','horizon':'8h','limit':%s,'hard_limit':%s,'circuits':{'text':'circuit,limit_kw\\nrow,%s'}}"
                  .formatted(minKw, stepSeconds / 60, limitKw, isHard, rowKw));
      boolean mayDischarge = random.nextInt(3) == 0;
      for (int car = 0; car < 8; car++) {
        Car own =
            new Car(
                "car " + car,
                3600 + 60 * random.nextInt(290),
                4 + random.nextInt(20),
                random.nextInt(3) == 0,
                mayDischarge && random.nextBoolean());
        cars.add(own);
        accept(
            "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10,'priority':%d%s%s}"
                .formatted(
                    own.id,
                    at(own.leaves),
                    own.kwh,
                    random.nextInt(2),
                    own.isInTheRow ? ",'circuit':'row'" : "",
                    own.canDischarge ? ",'battery_kwh':60,'soc':40,'max_discharge_kw':7" : ""));
      }
      replica.tick();
    }

    @SafeVarargs
    private <T> T oneOf(T... choices) {
      return choices[random.nextInt(choices.length)];
    }

    private Instant at(int second) {
      return time("12:00").plusSeconds(second);
    }

    private int secondOf(long epochSecond) {
      return (int) Math.min(SECONDS, epochSecond - at(0).getEpochSecond());
    }

    /** Notes what each car will draw from now on, by its latest runs. */
    private void follow() {
      replica.tick();
      assertThat(status().problem()).isNull();
      int now = secondOf(clock.now.getEpochSecond());
      for (LiveCar car : storage.live().cars(UUID.fromString(fleet), null)) {
        double[] kw = drawnKw.computeIfAbsent(car.id(), id -> new double[SECONDS]);
        Arrays.fill(kw, now, SECONDS, 0);
        for (Run run : car.schedule() == null ? List.<Run>of() : runs(car.id())) {
          int to = secondOf(run.end().getEpochSecond());
          Arrays.fill(
              kw,
              Math.min(to, Math.max(now, secondOf(run.start().getEpochSecond()))),
              to,
              run.powerKw());
        }
      }
    }

    void run(boolean isCalled) {
      int comes = random.nextBoolean() ? start : start - random.nextInt(600);
      TreeSet<Integer> moments = new TreeSet<>(List.of(comes));
      IntStream.range(0, SECONDS / 900).forEach(quarter -> moments.add(900 * quarter));
      cars.forEach(car -> moments.add(car.leaves));
      for (int second : moments) {
        clock.now = at(second);
        cars.stream().filter(car -> car.leaves == second).forEach(car -> accept(leave(car.id, "")));
        follow();
        if (second == comes && isCalled) {
          baselineKw = loadKw(id -> true);
          changeKw =
              (mean(baselineKw, start, end) > 10 && random.nextInt(4) > 0 ? -1 : 1)
                  * (3 + random.nextInt(8));
          accept(
              "{'type':'activate','id':'call','change_kw':%s,'start':'%s','end':'%s','rebound_kw':%s}"
                  .formatted(changeKw, at(start), at(end), reboundKw));
          follow();
          answer = calls.get(tenant, fleet, "call");
          // Another replica takes over.
          replica.stop();
          replica = newReplica();
        }
      }
    }

    private double[] loadKw(Predicate<String> counts) {
      double[] sum = new double[SECONDS];
      drawnKw.forEach(
          (id, kw) ->
              Arrays.setAll(sum, second -> sum[second] + (counts.test(id) ? kw[second] : 0)));
      return sum;
    }

    private double mean(double[] kw, int from, int to) {
      return Arrays.stream(kw, from, to).sum() / (to - from);
    }

    double missingKwh() {
      return cars.stream()
          .mapToDouble(
              car ->
                  Math.max(
                      0,
                      car.kwh
                          - Arrays.stream(drawnKw.get(car.id), 0, car.leaves)
                                  .map(kw -> kw < 0 ? kw / EFFICIENCY / EFFICIENCY : kw)
                                  .sum()
                              / 3600))
          .sum();
    }

    void judgeLimits() {
      double[] siteKw = loadKw(id -> true);
      double[] inTheRowKw =
          loadKw(id -> cars.stream().anyMatch(car -> car.id.equals(id) && car.isInTheRow));
      int length = isHard ? 1 : stepSeconds;
      assertThat(
              IntStream.range(0, SECONDS / length)
                  .filter(
                      part ->
                          Math.abs(mean(siteKw, part * length, (part + 1) * length))
                                  > limitKw + 0.01
                              || Math.abs(mean(inTheRowKw, part * length, (part + 1) * length))
                                  > rowKw + 0.01)
                  .findFirst())
          .as("a time at which a limit is broken")
          .isEmpty();
      for (Car car : cars) {
        double[] kw = drawnKw.get(car.id);
        assertThat(
                Arrays.stream(kw)
                    .filter(
                        own ->
                            own > 10 + 1e-5
                                || own < (car.canDischarge ? -7 - 1e-5 : 0)
                                || (own > 0 && own < minKw - 1e-5))
                    .findFirst())
            .as("a power that %s cannot have", car.id)
            .isEmpty();
      }
    }

    void judgeTheCall() {
      double[] siteKw = loadKw(id -> true);
      Activation record = calls.get(tenant, fleet, "call");
      assertThat(record.minutes()).hasSize((end - start + 59) / 60);
      for (Activation.Minute minute : record.minutes()) {
        int from = secondOf(minute.start());
        int to = secondOf(minute.end());
        double deliveredKw = mean(siteKw, from, to) - mean(baselineKw, from, to);
        assertThat(minute.baselineKw())
            .as("the baseline at %d", from)
            .isCloseTo(mean(baselineKw, from, to), within(1e-3));
        assertThat(minute.deliveredKw())
            .as("the record at %d", from)
            .isCloseTo(deliveredKw, within(1e-3));
        if (minute.promisedKw() != 0) {
          assertThat(deliveredKw / changeKw)
              .as("the share of the call at %d", from)
              .isGreaterThan(minute.promisedKw() / changeKw - 0.01);
        }
      }
      deliveredInFull += answer.firmKw() == changeKw ? 1 : 0;
      for (int from = end; reboundKw != null && from < end + 7200; from += 60) {
        assertThat(Math.abs(mean(siteKw, from, from + 60) - mean(baselineKw, from, from + 60)))
            .as("the rebound at %d", from)
            .isLessThan(reboundKw + 0.01);
      }
    }
  }
}
