package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.first;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.time;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTimesTest {
  private static final String SAME_DAY = ",01/02/2026 08:00,01/02/2026 17:00,1,1";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-15T19:00+01:00",
        "2026-01-15 13:00:00.000-0500",
        "2026/01/15 18:00:00+00",
        "20260115T180000Z",
        "202601151800",
        "2026-01-15T19:00+01:00[Europe/Berlin]",
        "2026-01-15 19:00 CET",
        "15/1/2026 18:00",
        "1/15/26 6:00 PM",
        "1/15/2026, 6 p.m.",
        "15.01.2026 18.00",
        "15-Jan-26 18:00",
        "January 15th, 2026 at 6:00pm",
        "15 janv. 2026 18h00",
        "15. Januar 2026 18:00 Uhr",
        "18:00 15-01-2026",
        "Thu, 15 Jan 2026 18:00:00 GMT",
        "Thu Jan 15 2026 19:00:00 GMT+0100 (Central European Standard Time)",
        "Thu Jan 15 10:00:00 PST 2026",
        "1768500000",
        "1768500000000",
        "1768500000.0",
        "46037.75",
        "46037,7499999999"
      })
  void everyFormGivesTheSameInstant(String arrival) {
    assertThat(first(HEADER + "a,\"" + arrival + "\",2026-01-16T07:00,14.5,7.4"))
        .isEqualTo(night("a").build());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd'T'HH:mm:ssXXX",
        "uuuu-MM-dd HH:mm:ss.SSSxx",
        "d/M/uuuu H:mm:ss xxx",
        "M/d/uu h:mm:ss a xxx",
        "EEE, d MMM uuuu HH:mm:ss xx",
        "EEEE MMMM d uuuu hh:mm:ss a O"
      })
  void timesThatTheJdkWritesAreReadBack(String pattern) {
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneId.of("America/St_Johns"));
    long[] seconds = new Random(5).longs(500, 1_000_000_000L, 2_000_000_000L).toArray();
    Fleet fleet =
        log(HEADER
                + rows(
                    seconds.length,
                    row ->
                        row
                            + ",\""
                            + format.format(Instant.ofEpochSecond(seconds[row]))
                            + "\",2040-01-01T00:00,1,1"))
            .fleet();
    assertThat(fleet)
        .extracting(session -> session.arrival().getEpochSecond())
        .containsExactly(Arrays.stream(seconds).boxed().toArray(Long[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "StartDate,StartTime,EndDate,EndTime | 2026-01-15,18:00:00,2026-01-16,07:00:00",
        "Start Date,Start Time,End Date,End Time | 2026-01-15T00:00:00,6:00"
            + " PM,2026-01-16T00:00:00,7:00 AM",
        "Start Date,Start Time,End Date,End Time | 46037,0.75,46038,0.291666666666667",
        "Datum,Von,Bis | 15.01.2026,18:00,07:00",
        "Date,Period | 2026-01-15,18:00-07:00",
        "Zeitraum | 15.01.2026 18:00 - 16.01.2026 07:00",
        "Interval | 2026-01-15T18:00Z/2026-01-16T07:00Z"
      })
  void stayMayBeSplitOrJoined(String names, String cells) {
    assertThat(first("id," + names + ",kWh,kW\na," + cells + ",14.5,7.4"))
        .isEqualTo(night("a").build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,UTCStart,UTCStop | 2026-01-15 18:00,2026-01-16 07:00",
        "id,Start (UTC+2),End | 2026-01-15 20:00,2026-01-16 09:00",
        "id,Start (EST),End (EST) | 2026-01-15 13:00,2026-01-16 02:00",
        "id,Start,End,Start UTC,End UTC | 2026-01-15 13:00,2026-01-16 02:00,2026-01-15"
            + " 18:00,2026-01-16 07:00",
        "id,Start,Start Time Zone,End,End Time Zone | 2026-01-15 10:00,PST,2026-01-16 00:00,PDT",
        "id,Start,End,timezone | 2026-01-16 03:00,2026-01-16 16:00,Asia/Tokyo",
        "All times are in UTC~id,Start,End | 2026-01-15 18:00,2026-01-16 07:00",
        "Time zone,Asia/Tokyo~id,Start,End | 2026-01-16 03:00,2026-01-16 16:00",
        "Exported 2026-02-01 10:00 UTC~id,Start,End | 2026-01-15 19:00,2026-01-16 08:00"
      })
  void zoneInTheFileWinsOverTheOption(String names, String cells) {
    String text = names.replace('~', '\n') + ",kWh,kW\na," + cells + ",14.5,7.4";
    assertThat(log(text, options().zone(BERLIN)).fleet()).containsExactly(night("a").build());
  }

  @Test
  void datesThatFitBothOrdersAskForOne() {
    assertRefused(() -> log(HEADER + "a" + SAME_DAY), "line 2", "01/02/2026 08:00", "--date-order");
    assertThat(
            log(HEADER + "a" + SAME_DAY, options().dateOrder(DateOrder.MONTH_FIRST))
                .fleet()
                .session(0)
                .arrival())
        .isEqualTo(time("2026-01-02T08:00Z"));
  }

  @ParameterizedTest
  @CsvSource({"13/02/2026, 2026-02-01T08:00Z", "02/13/2026, 2026-01-02T08:00Z"})
  void lastRowCanSettleTheDateOrder(String last, String arrival) {
    String text =
        HEADER + rows(1000, row -> row + SAME_DAY) + "z" + SAME_DAY.replace("01/02/2026", last);
    assertThat(first(text).arrival()).isEqualTo(time(arrival));
  }

  @Test
  void orderThatMakesANightLastAMonthIsDiscarded() {
    SessionLog log = log(HEADER + "a,01/02/2026 18:00,02/02/2026 07:00,1,1");
    assertThat(log.fleet().session(0).arrival()).isEqualTo(time("2026-02-01T18:00Z"));
    assertThat(log.reading().warnings())
        .singleElement()
        .asString()
        .contains("day-first", "--date-order");
  }

  @Test
  void mixedDateOrdersAreRefused() {
    String text =
        HEADER
            + "a"
            + SAME_DAY.replace("01/02", "13/02")
            + "\nb"
            + SAME_DAY.replace("01/02", "02/13");
    assertRefused(() -> log(text), "mixes date orders", "line 2", "line 3");
  }

  @Test
  void stayOfMonthsIsKeptWithAWarning() {
    SessionLog log = log(HEADER + "a,2018-02-03T23:50,2018-03-03T14:16,1,1");
    assertThat(log.fleet().session(0).departure()).isEqualTo(time("2018-03-03T14:16Z"));
    assertThat(log.reading().warnings()).singleElement().asString().contains("months", "line 2");
  }

  @Test
  void datesAloneOrTimesAloneAreRefused() {
    assertRefused(() -> log(HEADER + "a,2026-01-15,2026-01-16,1,1"), "no times of day");
    assertRefused(() -> log(HEADER + "a,18:00,07:00,1,1"), "no dates");
  }

  @Test
  void epochThatASpreadsheetRoundedIsNotATime() {
    assertRefused(() -> log(HEADER + "a,1.77E+09,1.78E+09,1,1"), "\"1.77E+09\"");
  }

  @ParameterizedTest
  @CsvSource({
    "02:10, 02:40, 00:10, 00:40",
    "02:40, 02:10, 00:40, 01:10",
    "02:30, 04:00, 00:30, 03:00"
  })
  void repeatedHourIsReadSoThatTheStayIsPositive(String from, String to, String start, String end) {
    String day = "2026-10-25T";
    Session session =
        log(HEADER + "a," + day + from + "," + day + to + ",1,1", options().zone(BERLIN))
            .fleet()
            .session(0);
    assertThat(session.arrival()).isEqualTo(time(day + start + "Z"));
    assertThat(session.departure()).isEqualTo(time(day + end + "Z"));
  }

  @Test
  void timeThatTheClocksSkippedIsNotGuessed() {
    SessionLog log =
        log(
            HEADER + "a," + STAY + ",1,1\nb,2026-03-29T02:30,2026-03-29T07:00,1,1",
            options().zone(BERLIN));
    assertThat(log.skipped().get(0).reason())
        .contains("2026-03-29T02:30 does not exist in Europe/Berlin", "--zone");
  }
}
