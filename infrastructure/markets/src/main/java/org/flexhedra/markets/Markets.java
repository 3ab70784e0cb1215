package org.flexhedra.markets;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.microprofile.rest.client.RestClientBuilder;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Interval;

/**
 * Fetches documents, with time-outs, a few retries and paging. No message holds an address, since
 * one holds a token.
 */
@ApplicationScoped
public class Markets {
  private static final int TRIES = 3;
  private static final int PAGE_SIZE = 1500;
  private static final int MOST_PAGES = 50;
  // ENTSO-E gives 100 series a page. Twenty days never reach that, even with two auctions in two
  // resolutions.
  private static final Duration LONGEST_REQUEST = Duration.ofDays(20);
  private static final DateTimeFormatter ENTSOE_TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final FeedSettings settings;
  private final ObjectMapper json = new ObjectMapper();

  Markets(FeedSettings settings) {
    this.settings = settings;
  }

  /**
   * The documents that hold a feed's prices for a time, as the market sent them.
   *
   * @throws InvalidInputException if the feed is down or refuses
   */
  public List<byte[]> fetch(Feed feed, Interval time) {
    List<byte[]> documents = new ArrayList<>();
    try (FeedClient client = clientOf(feed)) {
      for (Instant from = time.start();
          from.isBefore(time.end());
          from = from.plus(LONGEST_REQUEST)) {
        Instant to = from.plus(LONGEST_REQUEST);
        fetch(client, feed, from, to.isBefore(time.end()) ? to : time.end(), documents);
      }
    }
    return documents;
  }

  /** A text with the token taken out, since a market may echo the request. */
  public String withoutSecrets(String text) {
    return settings.entsoeToken().map(token -> text.replace(token, "***")).orElse(text);
  }

  private void fetch(
      FeedClient client, Feed feed, Instant from, Instant to, List<byte[]> documents) {
    if (feed.market().equals("awattar")) {
      documents.add(retrying(feed, () -> client.awattar(from.toEpochMilli(), to.toEpochMilli())));
    } else if (feed.market().equals("entsoe")) {
      String token =
          settings
              .entsoeToken()
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "This service has no ENTSO-E token. Ask its operator to set one."));
      documents.add(
          retrying(
              feed,
              () ->
                  client.entsoe(
                      token,
                      "A44",
                      "A01",
                      feed.area(),
                      feed.area(),
                      ENTSOE_TIME.format(from),
                      ENTSOE_TIME.format(to))));
    } else {
      // Pages go by number. The address in `next` is the market's word, not the operator's.
      for (int number = 1;
          number <= MOST_PAGES && (number == 1 || hasNext(documents.get(documents.size() - 1)));
          number++) {
        int page = number;
        documents.add(
            retrying(
                feed,
                () ->
                    client.octopus(
                        feed.product(),
                        "E-1R-" + feed.product() + "-" + feed.area(),
                        from.toString(),
                        to.toString(),
                        PAGE_SIZE,
                        page)));
      }
    }
  }

  private boolean hasNext(byte[] page) {
    try {
      return json.readTree(page).path("next").isTextual();
    } catch (IOException unreadable) {
      return false;
    }
  }

  private FeedClient clientOf(Feed feed) {
    URI address =
        switch (feed.market()) {
          case "octopus" -> settings.octopusUrl();
          case "entsoe" -> settings.entsoeUrl();
          default -> feed.area().equals("AT") ? settings.awattarAtUrl() : settings.awattarDeUrl();
        };
    long millis = settings.timeout().toMillis();
    return RestClientBuilder.newBuilder()
        .baseUri(address)
        .connectTimeout(millis, TimeUnit.MILLISECONDS)
        .readTimeout(millis, TimeUnit.MILLISECONDS)
        .property("microprofile.rest.client.disable.default.mapper", true)
        .build(FeedClient.class);
  }

  private byte[] retrying(Feed feed, Supplier<Response> request) {
    for (int attempt = 1; ; attempt++) {
      String fault;
      try (Response response = request.get()) {
        int status = response.getStatus();
        if (status == 200) {
          return Objects.requireNonNullElse(response.readEntity(byte[].class), new byte[0]);
        }
        fault = "answered with HTTP " + status;
        // Asking again would not help, and after a 429 it prolongs the ban.
        attempt = status < 500 ? TRIES : attempt;
      } catch (ProcessingException | WebApplicationException unreachable) {
        fault = "could not be reached, or did not answer in time";
      }
      if (attempt == TRIES) {
        throw new InvalidInputException(
            "The feed "
                + feed.name()
                + " "
                + fault
                + ". Try again later, or give the prices in the request.");
      }
      try {
        Thread.sleep(settings.retryDelay().toMillis() * attempt);
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
        throw new CancellationException("Fetching prices was interrupted.");
      }
    }
  }
}
