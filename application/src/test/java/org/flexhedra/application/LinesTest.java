package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/** Limits in amperes on each of three lines. */
class LinesTest {
  private static final Instant START = Instant.parse("2026-01-15T18:00:00Z");

  private static Plan plan(PlanRequest.Builder request) {
    return Planner.standard().plan(request.build());
  }

  private static PlanRequest.Builder threeCars(String... rotations) {
    return PlanRequest.builder(
            Fleet.of(
                IntStream.range(0, 3)
                    .mapToObj(
                        car -> {
                          Session.Builder session =
                              Session.builder("car " + car)
                                  .arrival(START)
                                  .departure(START.plusSeconds(3 * 3600))
                                  .energyKwh(3.68)
                                  .maxPowerKw(3.68)
                                  .phases(1);
                          return (car < rotations.length
                                  ? session.rotation(rotations[car])
                                  : session)
                              .build();
                        })
                    .toList()),
            Horizon.of(START, START.plusSeconds(3 * 3600), Duration.ofHours(1)))
        .prices(Series.perStep(0.1, 0.2, 0.4))
        .limitA(16);
  }

  @Test
  void carsOnThreeLinesChargeTogetherAndCarsOnOneTakeTurns() {
    for (boolean hard : new boolean[] {false, true}) {
      assertThat(plan(threeCars("L1L2L3", "STR", "L3").hardLimit(hard)).load().powerKw())
          .containsExactly(new double[] {11.04, 0, 0}, within(1e-6));
      assertThat(plan(threeCars("L2", "L2L1L3", "srt").hardLimit(hard)).load().powerKw())
          .containsExactly(new double[] {3.68, 3.68, 3.68}, within(1e-6));
      assertThat(plan(threeCars().hardLimit(hard)).load().powerKw())
          .containsExactly(new double[] {3.68, 3.68, 3.68}, within(1e-6));
    }
  }

  @Test
  void randomSitesAgreeWithThePerCarProgram() {
    int[] servedAndShort = new int[2];
    Seeds.forEach(
        150,
        seed -> {
          RandomLines site = new RandomLines(seed, 1, seed % 3 == 0, 0);
          Plan plan =
              plan(
                  site.request()
                      .method(seed % 10 == 1 ? Method.DIRECT : Method.AUTO)
                      .scheduler(seed % 4 == 0 ? Scheduler.PROPORTIONAL : Scheduler.ON_OFF));
          double[] missingKwh = site.audit(plan, false);
          servedAndShort[plan.status() == Status.PARTIAL ? 1 : 0]++;
          for (int each : new int[] {1, 0}) {
            assertThat(
                    IntStream.range(0, missingKwh.length)
                        .filter(car -> site.sessions.get(car).priority() == each)
                        .mapToDouble(car -> missingKwh[car])
                        .sum())
                .isCloseTo(site.leastMissingKwh(each, missingKwh), within(1e-4));
          }
          assertThat(plan.objectiveValue())
              .isCloseTo(
                  site.leastCost(Arrays.stream(missingKwh).map(kwh -> kwh + 1e-6).toArray()),
                  within(1e-4));
          assertThat(plan.gap()).isLessThan(1e-5);
          assertThat(
                  plan.proof()
                      .gapOf(
                          Layout.energiesOf(
                              plan.proof().problem.cars(), plan.schedules().rawRuns())))
              .isLessThan(1e-5);
        });
    assertThat(Arrays.stream(servedAndShort).min().orElseThrow()).isGreaterThan(30);
  }

  @Test
  void limitsThatAreSaidToDoServeEveryCarAndATenthLessDoesNot() {
    int[] tried = {0};
    Seeds.forEach(
        60,
        seed -> {
          RandomLines site = new RandomLines(seed, 1, false, 0);
          List<Congestion> congestions = plan(site.request()).congestions();
          congestions.forEach(site::raise);
          double[] none = new double[site.sessions.size()];
          assertThat(site.leastMissingKwh(1, none) + site.leastMissingKwh(0, none))
              .isLessThan(1e-4);
          if (congestions.size() == 1 && congestions.get(0).leastLimitA().isPresent()) {
            tried[0]++;
            site.lowerByATenth(congestions.get(0));
            assertThat(plan(site.request()).status()).isEqualTo(Status.PARTIAL);
          }
        });
    assertThat(tried[0]).isGreaterThan(5);
  }

  @Test
  void hardLimitKeepsEachLineAtEverySecondUnderEveryObjective() {
    double[] neededAndLostKwh = new double[2];
    Seeds.forEach(
        90,
        seed -> {
          // Where cars come within a step, a hard limit leaves them less than the step's mean does.
          boolean isOnSteps = seed % 4 < 2;
          RandomLines site =
              new RandomLines(seed, isOnSteps ? 1800 : 1, seed % 3 == 0, seed % 2 * 1.38);
          PlanRequest.Builder request = site.request();
          switch (seed % 5) {
            case 0 -> request.flatten();
            case 1 -> request.track(Series.constant(8));
            case 2 -> request.demandCharge(0.5);
            default -> {}
          }
          double missingKwh = Arrays.stream(site.audit(plan(request.hardLimit(true)), true)).sum();
          if (isOnSteps) {

            neededAndLostKwh[0] += site.sessions.stream().mapToDouble(Session::energyKwh).sum();
            neededAndLostKwh[1] += missingKwh - plan(request.hardLimit(false)).shortfallKwh();
          }
        });

    assertThat(neededAndLostKwh[1]).isLessThan(0.01 * neededAndLostKwh[0]);
  }

  @Test
  void threePhaseCarsAreServedByAFastMethodWithTheSameProof() {
    int[] fast = {0};
    Seeds.forEach(
        60,
        seed -> {
          RandomLines site = new RandomLines(7 * seed + 6, 1, false, 0);
          PlanRequest.Builder request = site.request();
          switch (seed % 4) {
            case 0 -> request.flatten();
            case 1 -> request.track(Series.constant(8));
            case 2 -> request.demandCharge(0.5);
            default -> {}
          }
          Plan plan = plan(request);
          site.audit(plan, false);
          if (plan.status() != Status.PARTIAL) {
            fast[0]++;
            assertThat(plan.method()).isNotEqualTo(Method.INTERIOR);
            assertThat(plan.objectiveValue())
                .isCloseTo(plan(request.method(Method.INTERIOR)).objectiveValue(), within(1e-5));
            assertThat(
                    plan.proof()
                        .gapOf(
                            Layout.energiesOf(
                                plan.proof().problem.cars(), plan.schedules().rawRuns())))
                .isLessThan(1e-5);
          }
        });
    assertThat(fast[0]).isGreaterThan(15);
  }
}
