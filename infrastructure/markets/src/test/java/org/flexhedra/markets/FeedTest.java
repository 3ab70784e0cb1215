package org.flexhedra.markets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.quarkus.test.common.QuarkusTestResource;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.PriceFeed;
import org.junit.jupiter.api.Test;

/**
 * What every feed must do. Its vendor charges 0.10 a kWh for the first hour, and 0.20 for the
 * second.
 */
@QuarkusTestResource(Vendor.class)
abstract class FeedTest {
  static final Instant START = Instant.parse("2026-01-15T00:00:00Z");
  Vendor vendor;

  abstract PriceFeed feed();

  abstract Feed named();

  abstract String prices();

  SortedMap<Long, Double> fetch() {
    return feed().fetch(named(), new Interval(START, START.plusSeconds(7200)));
  }

  @Test
  void pricesComeByTheQuarterHourAfterTwoPassingFaults() {
    vendor.answers(503, "");
    vendor.answers(500, "");
    vendor.answers(200, prices());
    assertThat(fetch())
        .hasSize(8)
        .allSatisfy(
            (second, price) ->
                assertThat(price)
                    .isCloseTo(second < START.getEpochSecond() + 3600 ? 0.1 : 0.2, within(1e-12)));
  }

  @Test
  void thirdFaultEndsIt() {
    IntStream.range(0, 4).forEach(again -> vendor.answers(502, ""));
    assertThatThrownBy(this::fetch)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(named().name(), "HTTP 502");
    assertThat(vendor.requests).hasSize(3);
  }

  @Test
  void refusalIsNotRepeated() {
    vendor.answers(429, "");
    assertThatThrownBy(this::fetch).hasMessageContaining("HTTP 429");
    assertThat(vendor.requests).hasSize(1);
  }

  @Test
  void pageForPeopleIsNoPrice() {
    vendor.answers(200, "<html>Maintenance</html>");
    assertThatThrownBy(this::fetch)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(named().name());
  }

  @Test
  void areaCannotChangeTheAddress() {
    assertThatThrownBy(() -> feed().feed("../X", "AGILE")).hasMessageContaining("area is \"../X\"");
  }

  @Test
  void errorKeepsItsReason() {
    for (String body :
        List.of(
            "{\"detail\": \"No such area.\"}",
            "<Reason><code>999</code><text>No such area.</text></Reason>",
            "<html><style>p {}</style><p>No such\narea.</p></html>")) {
      vendor.answers(400, body);
      assertThatThrownBy(this::fetch).hasMessageContaining("HTTP 400: \"No such area.\"");
    }
  }

  @Test
  void emptyReplyIsNoPricesYet() {
    for (String body :
        List.of(
            "",
            "{\"object\": \"list\", \"data\": []}",
            "{\"count\": 0, \"next\": null, \"results\": []}")) {
      vendor.answers(200, body);
      assertThat(fetch()).isEmpty();
    }
  }
}
