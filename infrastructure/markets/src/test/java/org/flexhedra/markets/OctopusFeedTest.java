package org.flexhedra.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.PriceFeed;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OctopusFeedTest extends FeedTest {
  private static final String RATE =
      "{\"value_exc_vat\": 1, \"value_inc_vat\": %d, \"valid_from\": \"2026-01-15T0%d:00:00Z\","
          + " \"valid_to\": \"2026-01-15T0%d:00:00Z\"}";
  @Inject OctopusFeed feed;

  @Override
  PriceFeed feed() {
    return feed;
  }

  @Override
  Feed named() {
    return feed.feed("C", "AGILE-24");
  }

  @Override
  String prices() {
    return page("null", RATE.formatted(20, 1, 2) + "," + RATE.formatted(10, 0, 1));
  }

  private static String page(String next, String rates) {
    return "{\"count\": 2, \"next\": " + next + ", \"results\": [" + rates + "]}";
  }

  @Test
  void pagesGoByNumberWhateverAddressTheVendorGives() {
    vendor.answers(200, page("\"/elsewhere\"", RATE.formatted(20, 1, 2)));
    vendor.answers(200, page("null", RATE.formatted(10, 0, 1)));
    assertThat(fetch()).hasSize(8);
    assertThat(vendor.requests)
        .hasSize(2)
        .endsWith(
            "/octopus/v1/products/AGILE-24/electricity-tariffs/E-1R-AGILE-24-C/standard-unit-rates/?page=2&page_size=1500&period_from=2026-01-15T00:00:00Z&period_to=2026-01-15T02:00:00Z");
  }
}
