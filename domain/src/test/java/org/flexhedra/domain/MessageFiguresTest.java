package org.flexhedra.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageFiguresTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource({
    "2004.433333, 2004.4",
    "12.3456, 12.35",
    "7, 7",
    "0.04321, 0.043",
    "0.0000004, 0",
    "0, 0",
    "-3.14159, -3.14"
  })
  void quantitiesAreRounded(double value, String text) {
    assertThat(Numbers.rounded(value)).isEqualTo(text);
  }

  @Test
  void anAdvisedLimitIsNeverRoundedDown() {
    assertThat(Numbers.roundedUp(23.330001)).isEqualTo("23.34");
    assertThat(Numbers.roundedUp(20)).isEqualTo("20");
  }

  @Test
  void twoQuantitiesThatDifferReadDifferently() {
    assertThat(Numbers.roundedApart(9.9987, 10)).isEqualTo("9.999");
    assertThat(Numbers.roundedApart(10, 9.9987)).isEqualTo("10");
    assertThat(Numbers.roundedApart(6.66666, 10)).isEqualTo("6.67");
  }

  @Test
  void timesAreLocalAndAListIsShort() {
    Instant first = Instant.parse("2026-01-15T18:00:00Z");
    List<Interval> times =
        IntStream.range(0, 20)
            .mapToObj(index -> first.plusSeconds(3 * 3600L * index))
            .map(start -> new Interval(start, start.plusSeconds(1800)))
            .toList();
    assertThat(Times.local(times, BERLIN))
        .isEqualTo(
            "2026-01-15 19:00 to 19:30, 22:00 to 22:30, 2026-01-16 01:00 to 01:30 and 17 more"
                + " times");
    assertThat(Times.local(first, ZoneId.of("UTC"))).isEqualTo("2026-01-15 18:00 UTC");
  }

  @Test
  void theRepeatedHourHasItsOffset() {
    Interval hour =
        new Interval(Instant.parse("2026-10-25T00:00:00Z"), Instant.parse("2026-10-25T01:00:00Z"));
    assertThat(Times.local(hour, BERLIN)).isEqualTo("2026-10-25 02:00+02:00 to 02:00+01:00");
  }
}
