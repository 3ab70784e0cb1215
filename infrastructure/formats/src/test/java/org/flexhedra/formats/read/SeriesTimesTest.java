package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;
import static org.flexhedra.formats.read.SeriesKind.GENERATION;
import static org.flexhedra.formats.read.SeriesKind.LIMIT;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.stream.IntStream;
import org.flexhedra.domain.time.Interval;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Times that are a little off, lack a part, have one too many, or lie on a day of 23 or 25 hours.
 */
class SeriesTimesTest {
  private static final String NOON = "2026-07-20T12:00Z";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "14:00:00 CEST+0200", "14:00 CEST +02:00", "14:00:00 CET+0200", "08:00:00 EDT-0400",
            "08:00 EDT-04:00",
        "17:30:00 IST+0530", "17:30:00 +0530 IST", "20:00:00 CST+0800", "15:00:00 +0300 +03",
            "14:00 MESZ+2"
      })
  void offsetBesideAZonesNameSaysItAll(String clock) {
    assertThat(
            prices("time,price_per_kwh\n2026-07-20 " + clock + ",0.3\n")
                .series()
                .span()
                .map(Interval::start))
        .hasValue(time(NOON));
  }

  @ParameterizedTest
  @CsvSource({
    "'start,end', '12:00:01,D12:30:00', '12:30:01,D13:00:00'",
    "'start,end', '12:01,D12:30', '12:31,D13:00'",
    "'start,end', '12:00:03,D12:30:02', '12:30:02,D12:59:58'",
    "time, 12:00:01, 12:30:01",
    "time, 11:59:58, 12:30:04",
    "end, 12:30:02, 13:00:01"
  })
  void timesThatNarrowlyMissTheGridAreRounded(String names, String first, String second) {
    String text =
        (names + ",kWh\nD" + first + ",1\nD" + second + ",2\n").replace("D", "2026-07-20T");
    SeriesFile file = series(text, options(BASE_LOAD));

    assertThat(values(file, NOON, 2)).containsExactly(2, 4);
    assertThat(file.series().resolution()).hasValue(Duration.ofMinutes(30));
    assertThat(file.reading().description()).contains("rounded");
  }

  @ParameterizedTest
  @CsvSource({
    "LIMIT,12:00:03,13:00:00",
    "BASE_LOAD,12:00:03,12:07:13",
    "BASE_LOAD,12:00:03,12:00:06"
  })
  void limitsAndOddTimesKeepTheirSeconds(SeriesKind kind, String first, String second) {
    String text = "time,power_kw\n2026-07-20T%s,1\n2026-07-20T%s,2\n".formatted(first, second);

    assertThat(series(text, options(kind)).series().span().map(Interval::start))
        .hasValue(time("2026-07-20T12:00:03Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Month,Day,Hour,Beam Irradiance (W/m2),DC Array Output (W),AC System Output"
            + " (W)|7,20,12,500,2100,2000|7,20,13,500,3100,3000",
        "Monat;Tag;Stunde;Minute;Ertrag (kWh)|7;20;12;0;1,0|7;20;12;30;1,5",
        "month,day,time,pv_kw|Jul,20,12:00,2|Jul,20,13:00,3",
        "Time stamp,System power generated (kW)|\"Jul 20, 12:00 pm\",2|\"Jul 20, 01:00 pm\",3",
        "date,hour,pv_kw|07/20,12:00,2|07/20,13:00,3",
        "time,pv_kw|07-20T12:00,2|07-20T13:00,3",
        "Zeit;PV (kW)|20.07. 12:00;2|20.07. 13:00;3",
        "Date/Time,PV (kW)|07/20  12:00:00,2|07/20  13:00:00,3"
      })
  void datesWithNoYearAreLaidOnAnyYear(String lines) {
    SeriesFile file = series(lines.replace('|', '\n'), options(GENERATION));

    assertThat(values(file, NOON, 2)).containsExactly(2, 3);
    assertThat(values(file, "2032-07-20T12:00Z", 2)).containsExactly(2, 3);
    assertThat(file.reading().warnings()).singleElement().asString().contains("no year");
    assertRefused(() -> values(file, NOON, 3), "ends at 2026-07-20T");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void typicalYearCoversNewYearLeapDaysAndClockChanges(boolean countsHours) {
    // Each value tells its day of the month and its hour.
    String text =
        (countsHours ? "hour" : "month,day,hour")
            + ",power_kw\n"
            + rows(
                8760,
                hour -> {
                  LocalDateTime at = LocalDateTime.of(2019, 1, 1, 0, 0).plusHours(hour);
                  return (countsHours
                          ? String.valueOf(hour + 1)
                          : at.getMonthValue() + "," + at.getDayOfMonth() + "," + at.getHour())
                      + ","
                      + (100 * at.getDayOfMonth() + at.getHour());
                });
    SeriesFile load = series(text, options(BASE_LOAD).zone(BERLIN));
    SeriesFile sun = series(text, options(GENERATION).zone(BERLIN));

    assertThat(values(load, "2026-12-31T23:00+01:00", 2)).containsExactly(3123, 100);
    assertThat(values(load, "2028-02-29T23:00+01:00", 2)).containsExactly(2823, 100);
    assertThat(values(load, "2026-03-29T01:00+01:00", 2)).containsExactly(2901, 2903);
    assertThat(values(load, "2026-10-25T01:00+02:00", 4)).containsExactly(2501, 2502, 2502, 2503);
    assertThat(values(sun, "2026-07-20T13:00+02:00", 1)).containsExactly(2012);
    assertThat(values(sun, "2026-10-25T01:00+02:00", 4)).containsExactly(2500, 2501, 2502, 2503);
  }

  @Test
  void typicalYearsOwnLeapDayIsUsedOnlyInLeapYears() {
    SeriesFile file =
        series(
            "month,day,hour,power_kw\n2,28,22,1\n2,28,23,2\n"
                + rows(24, hour -> "2,29," + hour + ",9")
                + "3,1,0,3\n",
            options(BASE_LOAD));

    assertThat(values(file, "2028-02-28T23:00Z", 2)).containsExactly(2, 9);
    assertThat(values(file, "2026-02-28T23:00Z", 2)).containsExactly(2, 3);
  }

  // A form has a row's start in hours and minutes, and then its end.
  @ParameterizedTest
  @CsvSource({
    "hour, 60, %1$d-%3$d",
    "hour, 60, %1$02d - %3$02d",
    "time, 60, %02d:%02d-%02d:%02d",
    "period, 15, %02d:%02d - %02d:%02d",
    "'from,to', 30, '%02d:%02d,%02d:%02d'",
    "time, 60, %02d:%02d",
    "hour ending, 60, %3$02d:%4$02d",
    "hour, 60, %d"
  })
  void dayOfAClockChangeMayCountItsHoursOrFollowTheClock(String names, int minutes, String form) {
    for (LocalDate change :
        new LocalDate[] {LocalDate.of(2026, 3, 29), LocalDate.of(2026, 10, 25)}) {
      for (boolean counts : new boolean[] {true, false}) {
        StringBuilder text = new StringBuilder("date," + names + ",power_kw\n");
        int count = 0;
        for (var at = change.minusDays(1).atStartOfDay(BERLIN);
            at.toLocalDate().isBefore(change.plusDays(2));
            at = at.plusMinutes(minutes)) {
          long from =
              counts
                  ? Duration.between(at.toLocalDate().atStartOfDay(BERLIN), at).toMinutes()
                  : 60L * at.getHour() + at.getMinute();
          long to = from + minutes;
          text.append(
              at.toLocalDate()
                  + ","
                  + form.formatted(from / 60, from % 60, to / 60, to % 60)
                  + ","
                  + count++
                  + "\n");
        }
        SeriesFile file = series(text.toString(), options(BASE_LOAD).zone(BERLIN));

        assertThat(
                values(
                    file,
                    change.minusDays(1).atStartOfDay(BERLIN).toOffsetDateTime().toString(),
                    count))
            .as("%s, counted: %s", change, counts)
            .containsExactly(IntStream.range(0, count).asDoubleStream().toArray());
      }
    }
  }

  @Test
  void columnForThe25thHourIsEmptyOnOtherDays() {
    String text =
        "date"
            + rows(25, hour -> "," + hour + "-" + (hour + 1) + " (kW)").replace("\n", "")
            + "\n2026-10-24"
            + ",1".repeat(24)
            + ",\n2026-10-25"
            + ",2".repeat(24)
            + ",3\n2026-10-26"
            + ",4".repeat(24)
            + ",\n";

    assertThat(values(series(text, options(BASE_LOAD).zone(BERLIN)), "2026-10-25T22:00+01:00", 3))
        .containsExactly(2, 3, 4);
  }

  @Test
  void hour25MayShareItsCellWithTheDate() {
    String text =
        "time,power_kw\n"
            + rows(25, hour -> "25.10.2026 %02d:00-%02d:00,%d".formatted(hour, hour + 1, hour));

    assertThat(values(series(text, options(BASE_LOAD).zone(BERLIN)), "2026-10-25T22:00+01:00", 2))
        .containsExactly(23, 24);
  }

  @Test
  void optionNamesAYearWithLostDigits() {
    assertRefused(() -> TimeText.parse("0026-07-20T12:00", BERLIN, "--start"), "the year 0026");
  }

  @Test
  void hour25OnAnOrdinaryDayNamesTheZone() {
    String text =
        "date,hour,power_kw\n" + rows(25, hour -> "2026-10-25," + hour + "-" + (hour + 1) + ",1");

    assertRefused(
        () -> series(text, options(LIMIT)), "line 26", "24-25", "clocks do not go back", "UTC");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0026-07-20T12:00", "20.07.0026 12:00", "Jul 20 0026 12:00"})
  void yearWithLostDigitsIsNamed(String cell) {
    assertRefused(
        () -> prices("time,price_per_kwh\n" + cell + ",0.3\n"), "line 2", "the year 0026", "2026");
    assertRefused(
        () -> log(HEADER + "a," + cell + "," + cell.replace("12:", "15:") + ",5,7\n"),
        "the year 0026");
  }
}
