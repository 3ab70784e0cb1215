package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.time;

import java.time.Duration;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  @ParameterizedTest
  @CsvSource({
    "2026-01-15T18:00, 2026-01-15T17:00Z",
    "2026-01-15 18:00:30.5, 2026-01-15T17:00:30.5Z",
    "2026-07-01, 2026-06-30T22:00Z",
    "2026-01-15T24:00Z, 2026-01-16T00:00Z",
    "2026-10-25T02:30+01:00, 2026-10-25T01:30Z"
  })
  void timeIsInTheZoneUnlessItHasAnOffset(String text, String expected) {
    assertThat(TimeText.parse(text, BERLIN, "--start")).isEqualTo(time(expected));
  }

  @Test
  void dayWithNoMidnightStartsWhenItsClocksDo() {
    assertThat(TimeText.parse("2018-11-04", ZoneId.of("America/Sao_Paulo"), "--start"))
        .isEqualTo(time("2018-11-04T01:00-02:00"));
  }

  @Test
  void timeAtAClockChangeIsRefusedWithTheWayOut() {
    assertRefused(
        () -> TimeText.parse("2026-03-29T02:30", BERLIN, "--end"),
        "--end",
        "2026-03-29T03:30+02:00");
    assertRefused(
        () -> TimeText.parse("2026-10-25T02:30", BERLIN, "--end"), "02:30+02:00", "02:30+01:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "tomorrow", "01/02/2026", "2026-02-30", "18:00", "46037"})
  void otherTextIsNoTime(String text) {
    assertRefused(() -> TimeText.parse(text, BERLIN, "--start"), "--start \"" + text + "\"");
  }

  @ParameterizedTest
  @CsvSource({
    "15m, PT15M",
    "1h, PT1H",
    "60s, PT1M",
    "500ms, PT0.5S",
    "1h30m, PT90M",
    "1d, P1D",
    "PT15M, PT15M",
    "0.5h, PT30M",
    "15 min, PT15M"
  })
  void durationIsRead(String text, Duration expected) {
    assertThat(TimeText.duration(text, "--step")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "15", "m", "-5m", "1h30", "1w", "-PT1H", "PT-1H", "99999999999999999999d"})
  void otherTextIsNoDuration(String text) {
    assertRefused(() -> TimeText.duration(text, "--step"), "--step \"" + text + "\"", "15m");
  }
}
