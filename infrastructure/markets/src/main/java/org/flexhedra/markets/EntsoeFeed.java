package org.flexhedra.markets;

import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.prices.Feed;

/** Day-ahead prices for Europe's bidding zones. */
@Singleton
class EntsoeFeed extends DocumentFeed {
  private static final Map<String, String> EIC_CODES =
      Map.of(
          "DE-LU",
          "10Y1001A1001A82H",
          "AT",
          "10YAT-APG------L",
          "BE",
          "10YBE----------2",
          "NL",
          "10YNL----------L",
          "FR",
          "10YFR-RTE------C",
          "DK1",
          "10YDK-1--------W",
          "DK2",
          "10YDK-2--------M");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);
  private final FeedCalls calls;
  private final EntsoeClient client;
  private final Optional<String> token;

  EntsoeFeed(
      FeedCalls calls,
      @ConfigProperty(
              name = "flexhedra.feeds.entsoe-url",
              defaultValue = "https://web-api.tp.entsoe.eu")
          URI address,
      @ConfigProperty(name = "flexhedra.feeds.entsoe-token") Optional<String> token) {
    this.calls = calls;
    this.client = calls.clientAt(address).build(EntsoeClient.class);
    this.token = token;
  }

  @Override
  public String market() {
    return "entsoe";
  }

  @Override
  public Map<Feed, String> offered() {
    return EIC_CODES.keySet().stream()
        .filter(area -> token.isPresent())
        .collect(Collectors.toMap(area -> feed(area, ""), area -> "ENTSO-E day-ahead, " + area));
  }

  @Override
  public Feed feed(String area, String product) {
    return new Feed(
        market(),
        checked(
            EIC_CODES.getOrDefault(area, area),
            "\\d\\d[A-Z][A-Z0-9-]{13}",
            "area",
            "an EIC code, or one of " + new TreeSet<>(EIC_CODES.keySet())),
        "",
        "EUR");
  }

  @Override
  List<byte[]> documents(Feed feed, Instant from, Instant to) {
    String secret =
        token.orElseThrow(
            () ->
                new InvalidInputException(
                    "This service has no ENTSO-E token. Ask its operator to set one."));
    return List.of(
        calls.bodyOf(
            feed,
            this::withoutSecrets,
            () ->
                client.dayAhead(
                    secret, feed.area(), feed.area(), TIME.format(from), TIME.format(to))));
  }

  @Override
  String withoutSecrets(String message) {
    return token.map(secret -> message.replace(secret, "***")).orElse(message);
  }
}
