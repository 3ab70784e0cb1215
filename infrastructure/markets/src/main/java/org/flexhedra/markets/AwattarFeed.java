package org.flexhedra.markets;

import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.flexhedra.service.prices.Feed;

/** Day-ahead prices for Germany and Austria. */
@Singleton
class AwattarFeed extends DocumentFeed {
  private final FeedCalls calls;
  private final AwattarClient germany;
  private final AwattarClient austria;

  AwattarFeed(
      FeedCalls calls,
      @ConfigProperty(
              name = "flexhedra.feeds.awattar-de-url",
              defaultValue = "https://api.awattar.de")
          URI germany,
      @ConfigProperty(
              name = "flexhedra.feeds.awattar-at-url",
              defaultValue = "https://api.awattar.at")
          URI austria) {
    this.calls = calls;
    this.germany = calls.clientAt(germany).build(AwattarClient.class);
    this.austria = calls.clientAt(austria).build(AwattarClient.class);
  }

  @Override
  public String market() {
    return "awattar";
  }

  @Override
  public Map<Feed, String> offered() {
    return Map.of(feed("DE", ""), "aWATTar, Germany", feed("AT", ""), "aWATTar, Austria");
  }

  @Override
  public Feed feed(String area, String product) {
    return new Feed(market(), checked(area, "DE|AT", "area", "DE or AT"), "", "EUR");
  }

  @Override
  List<byte[]> documents(Feed feed, Instant from, Instant to) {
    AwattarClient client = feed.area().equals("AT") ? austria : germany;
    return List.of(
        calls.bodyOf(
            feed,
            this::withoutSecrets,
            () -> client.prices(from.toEpochMilli(), to.toEpochMilli())));
  }
}
