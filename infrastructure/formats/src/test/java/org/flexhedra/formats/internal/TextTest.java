package org.flexhedra.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @ParameterizedTest
  @CsvSource({"0,0", "-1e-9,0", "0.9999996,1", "-0.05,-0.05", "1e15,1000000000000000", "100,100"})
  void numbersHaveNoExponentNoTrailingZeroAndNoNegativeZero(double value, String text) {
    assertThat(Decimals.format(value)).isEqualTo(text);
  }

  @Test
  void everyNumberOfSixDecimalsKeepsItsDigits() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      BigDecimal exact = BigDecimal.valueOf(random.nextLong() >> (14 + random.nextInt(50)), 6);
      assertThat(Decimals.format(exact.doubleValue()))
          .isEqualTo(exact.stripTrailingZeros().toPlainString());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe"})
  void timesMatchTheJdksAcrossClockChanges(String name) {
    ZoneId zone = ZoneId.of(name);
    Timestamps times = new Timestamps(zone);
    DateTimeFormatter jdk = DateTimeFormatter.ISO_OFFSET_DATE_TIME.withZone(zone);
    Instant start = Instant.parse("2026-01-01T00:00:00Z");
    for (int halfHour = 0; halfHour < 17_520; halfHour++) {
      for (int offset : new int[] {0, -1}) {
        Instant time = start.plusSeconds(1800L * halfHour + offset);
        assertThat(times.format(time)).isEqualTo(jdk.format(time));
      }
    }
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      Instant time = start.plusSeconds(3600L * i - random.nextInt(20 * 86_400));
      assertThat(times.format(time)).isEqualTo(jdk.format(time));
    }
  }
}
