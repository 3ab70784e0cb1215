package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.prices.Feed;
import org.junit.jupiter.api.Test;

class FeedPricesTest extends InMemory {
  private final List<ReadingNote> warnings = new ArrayList<>();

  private static Interval hours(int from, int to) {
    Instant day = Instant.parse("2026-01-16T00:00:00Z");
    return new Interval(day.plusSeconds(3600L * from), day.plusSeconds(3600L * to));
  }

  private double[] pricesFor(int from, int to) {
    Horizon horizon =
        Horizon.of(hours(from, to).start(), hours(from, to).end(), Duration.ofHours(1));
    return prices
        .covering(new Feed("hourly", "X", "", "EUR"), horizon, warnings::add)
        .meanPerStep(horizon);
  }

  @Test
  void onlyTheMissingHoursAreFetched() {
    pricesFor(1, 3);
    pricesFor(4, 6);
    pricesFor(1, 7);
    assertThat(fetched).containsExactly(hours(1, 3), hours(4, 6), hours(3, 4), hours(6, 7));
  }

  @Test
  void correctionArrivesUntilThePriceHasSettled() {
    pricesFor(10, 11);
    priceFactor = 2;
    clock.pass(Duration.ofMinutes(59));
    assertThat(pricesFor(10, 11)).containsExactly(0.1);
    clock.pass(Duration.ofMinutes(2));
    assertThat(pricesFor(10, 11)).containsExactly(0.2);
    clock.pass(Duration.ofDays(4));
    pricesFor(10, 11);
    clock.pass(Duration.ofDays(400));
    pricesFor(10, 11);
    assertThat(fetched).hasSize(3);
  }

  @Test
  void stalePricesServeWithAWarningWhileTheFeedIsDown() {
    pricesFor(10, 11);
    clock.pass(Duration.ofHours(2));
    whileFetching =
        () -> {
          throw new InvalidInputException("It is down.");
        };
    assertThat(pricesFor(10, 11)).containsExactly(0.1);
    assertThat(warnings.get(0).warnings())
        .singleElement()
        .asString()
        .contains("may have corrected");
    assertRefused(ErrorKind.INVALID_INPUT, "It is down.", () -> pricesFor(10, 12));
  }
}
