package org.flexhedra.web.jobs;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesFile;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SeriesOptions;
import org.flexhedra.formats.read.SeriesReader;
import org.flexhedra.markets.Feed;
import org.flexhedra.markets.Markets;
import org.flexhedra.persistence.FeedPrices;

/**
 * A feed's prices, from the store where it has them all, and else from the market. No price is ever
 * made up.
 */
@Singleton
class MarketPrices {
  private static final long QUARTER = 900;
  private static final long HOUR = 3600;
  private static final Duration LONGEST = Duration.ofDays(400);

  private final Markets markets;
  private final FeedPrices stored;

  MarketPrices(Markets markets, FeedPrices stored) {
    this.markets = markets;
    this.stored = stored;
  }

  /** Prices for the whole hours that a horizon touches. */
  Series covering(Feed feed, Horizon horizon) {
    long from = Math.floorDiv(horizon.start().getEpochSecond(), HOUR) * HOUR;
    long to = Math.floorDiv(horizon.end().getEpochSecond() + HOUR - 1, HOUR) * HOUR;
    if (to - from > LONGEST.toSeconds()) {
      throw new InvalidInputException(
          "A feed serves at most 400 days at once. Set --start and --end.");
    }
    SortedMap<Long, Double> prices = stored.between(feed.name(), from, to);
    if (prices.size() < (to - from) / QUARTER) {
      stored.add(feed.name(), fetch(feed, from, to));
      prices = stored.between(feed.name(), from, to);
    }
    for (long second = Math.floorDiv(horizon.start().getEpochSecond(), QUARTER) * QUARTER;
        second < horizon.end().getEpochSecond();
        second += QUARTER) {
      if (!prices.containsKey(second)) {
        throw new InvalidInputException(
            "The feed "
                + feed.name()
                + " has no price for "
                + Times.format(Instant.ofEpochSecond(second), horizon.zone())
                + ". It may not be published yet: try again later, or set an earlier --end.");
      }
    }
    return series(feed, prices);
  }

  private SortedMap<Long, Double> fetch(Feed feed, long from, long to) {
    SortedMap<Long, Double> prices = new TreeMap<>();
    for (byte[] document :
        markets.fetch(feed, new Interval(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to)))) {
      try (Input input = Input.ofBytes("The reply of the feed " + feed.name(), document)) {
        SeriesFile file =
            SeriesReader.read(
                input, SeriesOptions.builder(SeriesKind.PRICES).zone(ZoneOffset.UTC).build());
        // Until the day-ahead auction is out, ENTSO-E may have only a second one, which is another
        // market.
        if (!file.currency().equals(Optional.of(feed.currency()))
            || file.reading().description().contains("sequence 2")) {
          throw new InvalidInputException(
              input.name()
                  + " holds no day-ahead prices in "
                  + feed.currency()
                  + ". Try again later, or give the prices in the request.");
        }
        Interval span =
            file.series()
                .span()
                .orElseThrow(
                    () ->
                        new InvalidInputException(
                            input.name() + " has no dates. Try again later."));
        long first = Math.max(from, span.start().getEpochSecond());
        long end = Math.min(to, span.end().getEpochSecond());
        double[] values =
            first < end
                ? file.series()
                    .meanPerStep(
                        Horizon.of(
                            Instant.ofEpochSecond(first),
                            Instant.ofEpochSecond(end),
                            Duration.ofSeconds(QUARTER)))
                : new double[0];
        IntStream.range(0, values.length)
            .forEach(quarter -> prices.put(first + quarter * QUARTER, values[quarter]));
      } catch (InvalidInputException unusable) {
        throw new InvalidInputException(
            markets.withoutSecrets(String.valueOf(unusable.getMessage())));
      }
    }
    return prices;
  }

  /** In the market's own pace, which is a plan's default step. */
  private static Series series(Feed feed, SortedMap<Long, Double> prices) {
    long pace =
        LongStream.of(HOUR, 2 * QUARTER, QUARTER)
            .filter(
                length ->
                    prices.entrySet().stream()
                        .allMatch(
                            price -> {
                              long start = Math.floorDiv(price.getKey(), length) * length;
                              return price.getValue().equals(prices.get(start))
                                  && prices.containsKey(start + length - QUARTER);
                            }))
            .findFirst()
            .orElseThrow();
    DatedSeries.Builder series = DatedSeries.builder("The feed " + feed.name());
    prices.forEach(
        (second, price) -> {
          if (second % pace == 0) {
            series.add(Instant.ofEpochSecond(second), Instant.ofEpochSecond(second + pace), price);
          }
        });
    return series.build();
  }
}
