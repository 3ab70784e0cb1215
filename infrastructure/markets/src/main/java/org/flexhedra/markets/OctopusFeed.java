package org.flexhedra.markets;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.flexhedra.service.prices.Feed;

/** The unit rates of Octopus Energy's tariffs, such as Agile. */
@Singleton
class OctopusFeed extends DocumentFeed {
  private static final int MOST_PAGES = 50;
  private final FeedCalls calls;
  private final OctopusClient client;
  private final ObjectMapper json = new ObjectMapper();

  OctopusFeed(
      FeedCalls calls,
      @ConfigProperty(
              name = "flexhedra.feeds.octopus-url",
              defaultValue = "https://api.octopus.energy")
          URI address) {
    this.calls = calls;
    this.client = calls.clientAt(address).build(OctopusClient.class);
  }

  @Override
  public String market() {
    return "octopus";
  }

  @Override
  public Map<Feed, String> offered() {
    return "ABCDEFGHJKLMNP"
        .chars()
        .mapToObj(Character::toString)
        .collect(
            Collectors.toMap(
                region -> feed(region, "AGILE-24-10-01"),
                region -> "Octopus Agile (October 2024), region " + region));
  }

  @Override
  public Feed feed(String area, String product) {
    return new Feed(
        market(),
        checked(area, "[A-P]", "area", "the region's letter, from A to P"),
        checked(product, "[A-Z0-9][A-Z0-9-]{2,40}", "product", "its code, as AGILE-24-10-01"),
        "GBP");
  }

  @Override
  List<byte[]> documents(Feed feed, Instant from, Instant to) {
    List<byte[]> pages = new ArrayList<>();
    String tariff = "E-1R-" + feed.product() + "-" + feed.area();
    // Pages go by number. The address in `next` is the vendor's word, not the operator's.
    do {
      pages.add(
          calls.bodyOf(
              feed,
              this::withoutSecrets,
              () ->
                  client.rates(
                      feed.product(), tariff, from.toString(), to.toString(), pages.size() + 1)));
    } while (pages.size() < MOST_PAGES && hasNext(pages.get(pages.size() - 1)));
    return pages;
  }

  private boolean hasNext(byte[] page) {
    try {
      return json.readTree(page).path("next").isTextual();
    } catch (IOException unreadable) {
      return false;
    }
  }
}
