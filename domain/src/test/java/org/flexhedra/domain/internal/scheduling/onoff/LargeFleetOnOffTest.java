package org.flexhedra.domain.internal.scheduling.onoff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

class LargeFleetOnOffTest {
  private static final Instant START = Instant.parse("2026-01-15T18:00:00Z");
  private static final List<int[]> ONE_BLOCK = List.of(new int[] {0, 1, 2}, new int[] {3});

  // Each takes 1 kWh in three hours, but only one in a hundred is there in the first.
  private final Cars cars =
      new Cars(
          Fleet.of(
              IntStream.range(0, 5000)
                  .mapToObj(
                      car ->
                          Session.builder("car " + car)
                              .arrival(START.plusSeconds(car % 100 == 0 ? 0 : 3600))
                              .departure(START.plusSeconds(3 * 3600))
                              .energyKwh(1)
                              .maxPowerKw(1)
                              .build())
                  .toList()),
          Horizon.of(START, START.plusSeconds(3 * 3600), Duration.ofHours(1)),
          false);

  @Test
  void loadAtTheEdgeOfTheFleetsReachIsHit() {
    double[] loadKwh = {50, 1000.25, 3949.75};
    assertThat(LargeFleetOnOff.schedule(cars, ONE_BLOCK, loadKwh, 1000).orElseThrow().loadKwh())
        .containsExactly(loadKwh, within(1e-8));
  }

  @Test
  void loadBeyondItGivesNoSchedules() {
    assertThat(
            LargeFleetOnOff.schedule(cars, ONE_BLOCK, new double[] {50.001, 1000, 3949.999}, 1000))
        .isEmpty();
  }
}
