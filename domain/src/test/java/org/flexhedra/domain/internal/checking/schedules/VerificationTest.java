package org.flexhedra.domain.internal.checking.schedules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerificationTest {
  private static final Instant START = Instant.parse("2026-01-15T00:00:00Z");

  /** A car that can take 2, 4 and 4 kWh, and needs 5 to 6. */
  private static StepEnergies taking(double... kwh) {
    Horizon horizon = Horizon.of(START, START.plusSeconds(3 * 3600), Duration.ofHours(1));
    Session car =
        Session.builder("a")
            .arrival(START.plusSeconds(1800))
            .departure(horizon.end())
            .maxPowerKw(4)
            .minEnergyKwh(5)
            .energyKwh(6)
            .build();
    StepEnergies energies = new StepEnergies(new Cars(Fleet.of(car), horizon, false));
    for (int step = 0; step < kwh.length; step++) {
      energies.set(0, step, kwh[step]);
    }
    return energies;
  }

  @Test
  void rightScheduleGivesItsLoad() {
    assertThat(Verification.checkCars(taking(2, 0, 4))).containsExactly(2, 0, 4);
  }

  @ParameterizedTest
  @CsvSource({"2.001,0,3", "0,4.001,1", "2,-0.001,4", "1,1,2.999", "2,2,2.001", "2,NaN,3"})
  void wrongScheduleIsCaught(double first, double second, double third) {
    assertThatThrownBy(() -> Verification.checkCars(taking(first, second, third)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("car a");
  }

  @Test
  void carsThatMissThePlannedLoadAreCaught() {
    assertThatThrownBy(() -> Verification.checkSum(new double[] {1, 2}, new double[] {1, 2.001}, 1))
        .hasMessageContaining("step 1");
  }
}
