package org.flexhedra.domain.time;

import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.SATURDAY;
import static java.time.DayOfWeek.SUNDAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeOfUseTariffTest {
  private static final String BERLIN = "Europe/Berlin";

  @ParameterizedTest
  @ValueSource(strings = {BERLIN, "America/Santiago", "Australia/Lord_Howe", "UTC"})
  void everyStepOfAYearHasThePriceOfItsWallClock(String zone) {
    TimeOfUseTariff tariff =
        TimeOfUseTariff.builder("tariff")
            .add(clock(23, 30), clock(2, 30), 0.1)
            .add(clock(2, 30), clock(23, 30), 0.3)
            .build();
    Horizon year = horizon("2026-01-01T00:00", "2027-01-01T00:00", 30, zone);
    double[] expected = new double[year.steps()];
    for (int step = 0; step < expected.length; step++) {
      LocalTime time = year.startOf(step).atZone(year.zone()).toLocalTime();
      expected[step] = time.isBefore(clock(2, 30)) || !time.isBefore(clock(23, 30)) ? 0.1 : 0.3;
    }
    assertThat(tariff.meanPerStep(year)).isEqualTo(expected);
    assertThat(tariff.resolution()).contains(Duration.ofMinutes(30));
  }

  @Test
  void stepAcrossTwoBandsHasTheirMean() {
    TimeOfUseTariff tariff =
        TimeOfUseTariff.builder("tariff")
            .add(clock(0, 0), clock(6, 45), 0.1)
            .add(clock(6, 45), clock(0, 0), 0.3)
            .build();
    assertThat(tariff.meanPerStep(horizon("2026-01-15T05:00", "2026-01-15T08:00", 60, BERLIN)))
        .containsExactly(0.1, 0.15, 0.3);
  }

  @Test
  void fridaysNightRateRunsIntoSaturday() {
    TimeOfUseTariff tariff = weekdayBands().add(clock(7, 0), clock(7, 0), weekend(), 3).build();
    assertThat(tariff.meanPerStep(horizon("2026-01-17T06:00", "2026-01-17T08:00", 60, BERLIN)))
        .containsExactly(2, 3);
  }

  @Test
  void bandsStayWithinTheirDaysIfOnlyThatCoversTheWeek() {
    TimeOfUseTariff tariff = weekdayBands().add(clock(0, 0), clock(0, 0), weekend(), 3).build();
    assertThat(tariff.meanPerStep(horizon("2026-01-16T23:00", "2026-01-17T01:00", 60, BERLIN)))
        .containsExactly(2, 3);
    assertThat(tariff.meanPerStep(horizon("2026-01-18T23:00", "2026-01-19T01:00", 60, BERLIN)))
        .containsExactly(3, 2);
  }

  @Test
  void holeIsRefusedOnlyInsideTheHorizon() {
    TimeOfUseTariff tariff = weekdayBands().build();
    assertThat(tariff.meanPerStep(horizon("2026-01-15T22:00", "2026-01-16T00:00", 60, BERLIN)))
        .containsExactly(1, 2);
    assertThatThrownBy(
            () -> tariff.meanPerStep(horizon("2026-01-17T12:00", "2026-01-17T13:00", 60, BERLIN)))
        .hasMessageContaining("no value from 2026-01-17T07:00+01:00 to 2026-01-19T07:00+01:00");
  }

  @Test
  void overlapNamesBothLines() {
    TimeOfUseTariff tariff =
        weekdayBands()
            .add(clock(17, 0), clock(19, 0), EnumSet.allOf(DayOfWeek.class), 9, 4)
            .build();
    assertThatThrownBy(
            () -> tariff.meanPerStep(horizon("2026-01-15T12:00", "2026-01-15T20:00", 60, BERLIN)))
        .hasMessageContainingAll("2026-01-15T17:00+01:00", "lines 2 and 4");
  }

  private static TimeOfUseTariff.Builder weekdayBands() {
    return TimeOfUseTariff.builder("tariff")
        .add(clock(7, 0), clock(23, 0), EnumSet.range(MONDAY, FRIDAY), 1, 2)
        .add(clock(23, 0), clock(7, 0), EnumSet.range(MONDAY, FRIDAY), 2, 3);
  }

  private static EnumSet<DayOfWeek> weekend() {
    return EnumSet.of(SATURDAY, SUNDAY);
  }

  private static LocalTime clock(int hour, int minute) {
    return LocalTime.of(hour, minute);
  }

  private static Horizon horizon(String start, String end, int stepMinutes, String zone) {
    ZoneId id = ZoneId.of(zone);
    return Horizon.builder()
        .start(ZonedDateTime.of(LocalDateTime.parse(start), id).toInstant())
        .end(ZonedDateTime.of(LocalDateTime.parse(end), id).toInstant())
        .step(Duration.ofMinutes(stepMinutes))
        .zone(id)
        .build();
  }
}
