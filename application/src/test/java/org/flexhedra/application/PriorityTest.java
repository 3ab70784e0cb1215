package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/**
 * Under overload, a higher priority is served in full before a lower one gets anything that
 * competes.
 */
class PriorityTest {
  private static final int[] PRIORITIES = {Integer.MIN_VALUE, -1, 0, 2, Integer.MAX_VALUE};
  private static final Instant START = Instant.parse("2026-01-15T18:00:00Z");
  private static final Horizon TWO_HOURS =
      Horizon.of(START, START.plusSeconds(7200), Duration.ofMinutes(30));

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static Session car(String id, double kwh, int priority) {
    return Session.builder(id)
        .arrival(START)
        .departure(TWO_HOURS.end())
        .energyKwh(kwh)
        .maxPowerKw(11)
        .priority(priority)
        .build();
  }

  private static double[] energiesKwh(Plan plan) {
    return IntStream.range(0, plan.schedules().size())
        .mapToDouble(plan.schedules()::energyKwh)
        .toArray();
  }

  private static void rank(RandomCase sample, boolean allDistinct) {
    sample.sessions.replaceAll(
        session ->
            session.toBuilder()
                .priority(
                    allDistinct
                        ? sample.random.nextInt()
                        : PRIORITIES[sample.random.nextInt(PRIORITIES.length)])
                .build());
  }

  @Test
  void poolCarIsServedInFullAndTheOthersShareTheRestByEveryMethod() {
    Fleet fleet = Fleet.of(car("staff-a", 8, 0), car("pool", 16, 2), car("staff-b", 4, 0));
    for (Method method : Method.values()) {
      for (boolean hard : new boolean[] {false, true}) {
        Plan plan =
            plan(
                PlanRequest.builder(fleet, TWO_HOURS)
                    .prices(Series.perStep(0.1, 0.1, 0.3, 0.3))
                    .limit(11)
                    .method(method)
                    .hardLimit(hard));

        assertThat(energiesKwh(plan))
            .as(method + " " + hard)
            .containsExactly(new double[] {4, 16, 2}, within(1e-4));
      }
    }
  }

  @Test
  void marginGivesWayIfItMovesEnergyToALowerPriority() {
    Session pool = car("pool", 11, 1).toBuilder().departure(START.plusSeconds(5400)).build();
    // With or without the margin, the limit is used to the full.
    Plan plan =
        plan(
            PlanRequest.builder(Fleet.of(pool, car("staff", 22, 0)), TWO_HOURS)
                .limit(8)
                .margin(Duration.ofMinutes(30)));

    assertThat(energiesKwh(plan)).containsExactly(new double[] {11, 5}, within(1e-6));
  }

  @Test
  void earlierSchedulesGiveWayToANewcomerOfHigherPriority() {
    for (boolean hard : new boolean[] {false, true}) {
      Plan first =
          plan(
              PlanRequest.builder(Fleet.of(car("staff", 22, 0)), TWO_HOURS)
                  .limit(11)
                  .hardLimit(hard));
      Plan second =
          plan(
              PlanRequest.builder(Fleet.of(car("staff", 22, 0), car("pool", 16, 1)), TWO_HOURS)
                  .limit(11)
                  .hardLimit(hard)
                  .previous(first));

      assertThat(energiesKwh(second)).containsExactly(new double[] {6, 16}, within(1e-4));
    }
  }

  @Test
  void noCarCanGainButFromAHigherPriorityOrAnEqualThatHasNoMore() {
    int[] overloaded = {0};
    Seeds.forEach(
        120,
        seed -> {
          RandomSite site = new RandomSite(seed, 6, 10, 0.8);
          rank(site.sample, seed % 4 == 0);
          Goal goal = site.wired(site.sunnyGoal().limit(0.6 * site.sample.meanKw())).build();
          Plan plan = plan(site.sample.request(goal));
          site.assertKeeps(plan, false);
          List<ReferenceCar> cars = site.sample.cars();
          double[] shares = PlanAudit.servedFractions(plan, cars);
          for (int car = 0; car < cars.size(); car++) {
            if (shares[car] < 1 - 1e-6) {
              int own = car;
              int priority = cars.get(own).session.priority();
              double[] keptKwh =
                  IntStream.range(0, cars.size())
                      .mapToDouble(
                          other -> {
                            int others = cars.get(other).session.priority();
                            boolean keeps =
                                others > priority
                                    || (others == priority && shares[other] <= shares[own] + 1e-6);
                            return keeps
                                ? Math.max(0, shares[other] * cars.get(other).leastKwh - 1e-7)
                                : 0;
                          })
                      .toArray();
              assertThat(site.best(goal, false, keptKwh, other -> other == own))
                  .isCloseTo(shares[own] * cars.get(own).leastKwh, within(1e-4));
            }
          }
          if (plan.status() == Status.PARTIAL) {
            overloaded[0]++;
            double neededKwh = cars.stream().mapToDouble(car -> car.leastKwh).sum();
            assertThat(neededKwh - plan.shortfallKwh())
                .isCloseTo(
                    site.best(goal, false, new double[cars.size()], car -> true), within(1e-5));
          }
        });
    assertThat(overloaded[0]).isGreaterThan(60);
  }

  @Test
  void withDischargingEachPriorityMissesTheLeastThatTheHigherOnesAllow() {
    int[] compared = {0};
    Seeds.forEach(
        120,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 6, 10, 0.8, 0);
          rank(depot.sample, seed % 4 == 0);
          Goal goal =
              depot.site.wired(depot.site.sunnyGoal().limit(0.6 * depot.sample.meanKw())).build();
          Plan plan = plan(depot.request(goal).method(Method.INTERIOR));
          depot.audit(plan, false);
          List<ReferenceDevice> devices = depot.devices();
          double[] missingKwh = missingKwh(devices, plan);
          for (int priority :
              devices.stream().mapToInt(device -> device.session.priority()).distinct().toArray()) {
            IntPredicate isEqual = device -> devices.get(device).session.priority() == priority;
            double kwh =
                IntStream.range(0, devices.size())
                    .filter(isEqual)
                    .mapToDouble(device -> missingKwh[device])
                    .sum();
            if (kwh > 1e-4) {
              compared[0]++;
              double leastKwh =
                  depot.leastMissing(
                      goal,
                      device ->
                          devices.get(device).session.priority() > priority
                              ? missingKwh[device] + 2e-6
                              : Math.max(
                                  0, devices.get(device).endLeast / devices.get(device).efficiency),
                      isEqual);
              double keptKwh =
                  ReferenceDevice.wasHeldToBand(plan)
                      ? devices.stream().mapToDouble(ReferenceDevice::keptInBandKwh).sum()
                      : 0;
              assertThat(kwh).isBetween(leastKwh - 1e-4, leastKwh + keptKwh + 1e-4);
            }
          }
        });
    assertThat(compared[0]).isGreaterThan(60);
  }

  private static double[] missingKwh(List<ReferenceDevice> devices, Plan plan) {
    return IntStream.range(0, devices.size())
        .mapToDouble(device -> devices.get(device).audit(plan.schedules().runs(device)))
        .toArray();
  }

  /** A layout is a search, so it is held against the same search without the lower priorities. */
  @Test
  void underAFuseWithLeastPowersLowerPrioritiesHardlyCostTheHigherOnes() {
    for (boolean discharges : new boolean[] {false, true}) {
      double[] neededAndLostKwh = new double[2];
      Seeds.forEach(
          discharges ? 40 : 120,
          seed -> {
            RandomDepot depot = new RandomDepot(seed, 6, 10, 1.5, seed % 2 == 0 ? 1.38 : 4.14);
            RandomCase sample = depot.sample;
            depot.batteries.clear();
            if (!discharges) {
              sample.sessions.replaceAll(
                  session -> session.toBuilder().detail(Detail.MAX_DISCHARGE_KW, null).build());
            }
            sample.sessions.replaceAll(
                session -> session.toBuilder().priority(sample.random.nextInt(2)).build());
            Goal goal =
                depot.site.wired(depot.site.sunnyGoal().limit(5 + 0.5 * sample.meanKw())).build();
            double besideLowerKwh = missingAtTheTop(depot, goal);
            sample.sessions.removeIf(session -> session.priority() == 0);
            double lostKwh = besideLowerKwh - missingAtTheTop(depot, goal);
            neededAndLostKwh[0] +=
                depot.devices().stream().mapToDouble(device -> Math.max(0, device.endLeast)).sum();
            neededAndLostKwh[1] += Math.max(0, lostKwh);
          });
      assertThat(neededAndLostKwh[1]).isLessThan(1e-3 * neededAndLostKwh[0]);
    }
  }

  private static double missingAtTheTop(RandomDepot depot, Goal goal) {
    List<ReferenceDevice> devices = depot.devices();
    if (devices.isEmpty()) {
      return 0;
    }
    Plan plan = plan(depot.request(goal).hardLimit(true));
    depot.audit(plan, true);
    double[] missingKwh = missingKwh(devices, plan);
    return IntStream.range(0, devices.size())
        .filter(device -> devices.get(device).session.priority() == 1)
        .mapToDouble(device -> missingKwh[device])
        .sum();
  }
}
