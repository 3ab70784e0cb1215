package org.flexhedra.markets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.PriceFeed;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AwattarFeedTest extends FeedTest {
  @Inject AwattarFeed feed;

  @Override
  PriceFeed feed() {
    return feed;
  }

  @Override
  Feed named() {
    return feed.feed("AT", "");
  }

  @Override
  String prices() {
    return """
    {"object": "list", "data": [
      {"start_timestamp": 1768435200000, "end_timestamp": 1768438800000, "marketprice": 100, "unit": "Eur/MWh"},
      {"start_timestamp": 1768438800000, "end_timestamp": 1768442400000, "marketprice": 200, "unit": "Eur/MWh"}]}
    """;
  }

  @Test
  void austriaHasItsOwnAddressAndALongTimeGoesInParts() {
    vendor.answers(200, prices());
    vendor.answers(200, prices());
    feed.fetch(named(), new Interval(START, START.plus(Duration.ofDays(21))));
    assertThat(vendor.requests)
        .containsExactly(
            "/awattar-at/v1/marketdata?end=1770163200000&start=1768435200000",
            "/awattar-at/v1/marketdata?end=1770249600000&start=1770163200000");
  }

  @Test
  void silenceIsTold() {
    vendor.answers(500, "");
    vendor.answers(500, "");
    assertThatThrownBy(this::fetch).hasMessageContaining("did not answer in time");
  }
}
