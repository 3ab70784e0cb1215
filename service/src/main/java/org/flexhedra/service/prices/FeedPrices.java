package org.flexhedra.service.prices;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.options.FeedName;

/**
 * A feed's prices, from the store where it has them all, and else from the market. No price is ever
 * made up.
 */
public final class FeedPrices {
  private static final long QUARTER = PriceFeed.QUARTER_SECONDS;
  private static final long HOUR = 3600;
  private static final Duration LONGEST = Duration.ofDays(400);
  private final Map<String, PriceFeed> vendors = new TreeMap<>();
  private final PriceStore stored;

  public FeedPrices(List<PriceFeed> vendors, PriceStore stored) {
    vendors.forEach(vendor -> this.vendors.put(vendor.market(), vendor));
    this.stored = stored;
  }

  /** The feed that a request names. */
  public Feed feed(FeedName name) {
    return vendor(name.market()).feed(name.area().toUpperCase(Locale.ROOT), name.product());
  }

  /** Prices for the whole hours that a horizon touches. */
  public Series covering(Feed feed, Horizon horizon) {
    long from = Math.floorDiv(horizon.start().getEpochSecond(), HOUR) * HOUR;
    long to = Math.floorDiv(horizon.end().getEpochSecond() + HOUR - 1, HOUR) * HOUR;
    if (to - from > LONGEST.toSeconds()) {
      throw new InvalidInputException(
          "A feed serves at most 400 days at once. Set "
              + Option.START
              + " and "
              + Option.END
              + ".");
    }
    SortedMap<Long, Double> prices = stored.between(feed.name(), from, to);
    if (prices.size() < (to - from) / QUARTER) {
      stored.add(
          feed.name(),
          vendor(feed.market())
              .fetch(feed, new Interval(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to))));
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
                + ". It may not be published yet: try again later, or set an earlier "
                + Option.END
                + ".");
      }
    }
    return series(feed, prices);
  }

  private PriceFeed vendor(String market) {
    return Optional.ofNullable(vendors.get(market))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "Unknown feed \""
                        + market
                        + "\". Available: "
                        + String.join(", ", vendors.keySet())
                        + "."));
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
