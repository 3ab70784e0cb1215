package org.flexhedra.domain.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;

class HorizonTest {
  private static Instant at(String time) {
    return OffsetDateTime.parse(time).toInstant();
  }

  private static final Interval STAYS =
      new Interval(at("2026-01-15T18:07+05:30"), at("2026-01-15T21:10+05:30"));

  private static Horizon.Builder hourlyInIndia() {
    return Horizon.builder().step(Duration.ofHours(1)).zone(ZoneId.of("Asia/Kolkata"));
  }

  @Test
  void missingEndsWidenToBoundariesOfLocalTime() {
    assertThat(hourlyInIndia().covering(() -> STAYS))
        .hasToString("2026-01-15T18:00+05:30 to 2026-01-15T22:00+05:30 in steps of 1h");
  }

  @Test
  void boundariesCountFromTheEndThatIsGiven() {
    assertThat(hourlyInIndia().start(at("2026-01-15T19:20+05:30")).covering(() -> STAYS).end())
        .isEqualTo(at("2026-01-15T21:20+05:30"));
    assertThat(hourlyInIndia().end(at("2026-01-15T19:20+05:30")).covering(() -> STAYS).start())
        .isEqualTo(at("2026-01-15T17:20+05:30"));
  }

  @Test
  void partOfAStepIsRefusedWithTheEndThatWouldDo() {
    assertThatThrownBy(
            () -> Horizon.of(at("2026-01-15T18:00Z"), at("2026-01-15T19:10Z"), Duration.ofHours(1)))
        .hasMessageContaining("--end 2026-01-15T20:00Z");
  }

  @Test
  void tooManyStepsAreRefusedWithTheLimit() {
    assertThatThrownBy(
            () ->
                Horizon.of(at("1970-01-01T00:00Z"), at("2070-01-01T00:00Z"), Duration.ofSeconds(1)))
        .hasMessageContaining("110,000");
  }

  @Test
  void startAfterEverySessionNamesTheirSpan() {
    assertThatThrownBy(() -> hourlyInIndia().start(at("2027-01-01T00:00Z")).covering(() -> STAYS))
        .hasMessageContaining("2026-01-15T18:07+05:30 to 2026-01-15T21:10+05:30");
  }
}
