package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Series whose times of day are whole hours with no minutes. */
class BareHoursTest {
  @Test
  void hourFromZeroHoldsUntilTheNextRow() {
    String text =
        "Date,Hour,kWh\n" + rows(8, at -> "2026-01-15," + 3 * at + "," + (at % 2 == 0 ? 6 : 3));

    assertThat(hourly(series(text, options(BASE_LOAD)), "2026-01-15T00:00Z", 6))
        .containsExactly(2, 2, 2, 1, 1, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Dato;Time|15.01.2026;Kl. %02d-%02d",
        "Datum;Zeit|15.01.2026;%d - %d Uhr",
        "Dato/klokkeslett|2026-01-15 Kl. %02d-%02d",
        "Time|2026-01-15 %02d-%02d",
        "Date;From;To|2026-01-15;%d;%d",
        "Datum;Stunde von;Stunde bis|15.01.2026;%d;%d"
      })
  void twoHoursAreAnInterval(String header, String time) {
    String text =
        header + ";kW\n" + rows(4, at -> time.formatted(20 + at, (21 + at) % 24) + ";" + (7 - at));

    assertThat(hourly(series(text, options(BASE_LOAD)), "2026-01-15T20:00Z", 4))
        .containsExactly(7, 6, 5, 4);
  }

  @Test
  void rowOfTotalsDoesNotHideTheHours() {
    String text = "Date,From,To,kWh\n2026-01-15,20,21,7\n2026-01-15,21,22,6\nTotal,41,43,13\n";

    assertThat(hourly(series(text, options(BASE_LOAD)), "2026-01-15T20:00Z", 2))
        .containsExactly(7, 6);
  }

  @Test
  void quartersThatAreNumberedFromAndToAreNoHours() {
    String text =
        "Date,From,To,kW\n" + rows(96, at -> "2026-01-15," + at + "," + (at + 1) + ",2.5");

    assertRefused(() -> series(text, options(BASE_LOAD)), "--base-load-time DATE+TIME");
  }

  @Test
  void minutesAfterADashAreNoSecondHour() {
    String text = "Time,kW\n2026-01-15 10-15,1\n2026-01-15 10-20,2\n";

    assertRefused(() -> series(text, options(BASE_LOAD)), "is not a time");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Date+From"})
  void bandsOfHoursHaveTheirOwnLengths(String time) {
    String text = "Date,From,To,kWh\n2026-01-15,0,6,6\n2026-01-15,6,22,48\n2026-01-15,22,24,4\n";
    double[] day = hourly(series(text, options(BASE_LOAD).time(time)), "2026-01-15T00:00Z", 24);

    assertThat(new double[] {day[5], day[6], day[21], day[23]}).containsExactly(1, 3, 3, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-10-25,2026-10-24T22:00Z,0 1 2 2 3 4 5",
    "2026-03-29,2026-03-28T23:00Z,0 1 3 4 5"
  })
  void hoursFromAndToCrossAClockChange(String date, String midnight, String starts) {
    int[] hours = Arrays.stream(starts.split(" ")).mapToInt(Integer::parseInt).toArray();
    String text =
        "Date,Hour from,Hour to,kW\n"
            + rows(hours.length, at -> date + "," + hours[at] + "," + (hours[at] + 1) + "," + at);

    assertThat(hourly(series(text, options(BASE_LOAD).zone(BERLIN)), midnight, hours.length))
        .containsExactly(IntStream.range(0, hours.length).asDoubleStream().toArray());
  }

  @Test
  void timesThatWereTakenForEndsCanBeCalledStarts() {
    String text = "Time,kW\n2026-01-15 23:00,1\n2026-01-15 24:00,2\n";

    assertThat(series(text, options(BASE_LOAD)).reading().warnings())
        .singleElement()
        .asString()
        .contains("--base-load-time :start");
    assertThat(values(series(text, options(BASE_LOAD).time(":start")), "2026-01-15T23:00Z", 2))
        .containsExactly(1, 2);
  }

  private static double[] hourly(SeriesFile file, String start, int hours) {
    return file.series()
        .meanPerStep(
            Horizon.of(
                time(start), time(start).plus(Duration.ofHours(hours)), Duration.ofHours(1)));
  }
}
