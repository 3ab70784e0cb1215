package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

/**
 * Other load that breaks the limit by itself for part of a step leaves more room at each second
 * than the step's mean allows.
 */
class OverloadedByOtherLoadTest {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");
  private static final Horizon HORIZON =
      Horizon.of(START, START.plus(Duration.ofHours(1)), Duration.ofMinutes(5));

  // Runs last whole seconds, which can add this much to the mean of a step.
  private static final double ONE_SECOND_KW = 10.0 / 300;

  @Test
  void hardLimitStillGivesAPlanThatKeepsEachStepsMean() {
    for (int seed = 0; seed < 150 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      DatedSeries.Builder other = DatedSeries.builder("building");
      for (int minute = 0; minute < 60; minute += 2) {
        other.add(
            START.plusSeconds(60L * minute),
            START.plusSeconds(60L * minute + 120),
            random.nextInt(3) == 0 ? 30 : 4 + 8 * random.nextDouble());
      }
      Series otherKw = other.build();
      Fleet fleet =
          Fleet.of(
              IntStream.range(0, 3)
                  .mapToObj(
                      car ->
                          Session.builder("car " + car)
                              .arrival(START)
                              .departure(START.plusSeconds(600 + random.nextInt(3000)))
                              .maxPowerKw(10)
                              .minPowerKw(4.14)
                              .energyKwh(0.3 + random.nextDouble())
                              .circuit(random.nextBoolean() ? "shed" : "")
                              .build())
                  .toList());
      Plan plan =
          Planner.standard()
              .plan(
                  PlanRequest.builder(fleet, HORIZON)
                      .minimiseCost(Series.perStep(random.doubles(12, 0.1, 0.4).toArray()))
                      .circuits(Circuits.builder().add("shed", null, 7).build())
                      .baseLoad(otherKw)
                      .limit(22)
                      .hardLimit(true)
                      .build());

      double[] meanKw = otherKw.meanPerStep(HORIZON);
      for (int step = 0; step < meanKw.length; step++) {
        assertThat(plan.load().powerKw()[step])
            .as("seed %d, step %d", seed, step)
            .isLessThan(Math.max(0, 22 - meanKw[step]) + ONE_SECOND_KW);
      }
    }
  }
}
