package org.flexhedra.service.prices;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.flexhedra.application.internal.options.FeedName;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.StorageDownException;

/**
 * Gives plans the electricity prices of a market's feed, so that users need not upload them. It
 * takes prices from the {@link PriceStore} where it can, and fetches from the vendor those that are
 * missing or may have been corrected. No price is ever made up.
 */
public final class FeedPrices {
  private static final long QUARTER = PriceFeed.QUARTER_SECONDS;
  private static final long HOUR = 3600;
  private static final Duration LONGEST = Duration.ofDays(400);
  // A price that was fetched this long after its time is taken to be final.
  private static final Duration SETTLED = Duration.ofDays(2);
  private static final int MOST_REQUESTS = 5;
  private final Map<String, PriceFeed> vendors = new TreeMap<>();
  private final PriceStore stored;
  private final Duration refresh;
  private final Clock clock;

  /** A price that may still be corrected is fetched again once it is older than {@code refresh}. */
  public FeedPrices(List<PriceFeed> vendors, PriceStore stored, Duration refresh, Clock clock) {
    this.refresh = refresh;
    this.clock = clock;
    vendors.forEach(vendor -> this.vendors.put(vendor.market(), vendor));
    this.stored = stored;
  }

  /** The feeds that a list can offer, by their names for people. */
  public SortedMap<String, Feed> offered() {
    SortedMap<String, Feed> feeds = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    vendors
        .values()
        .forEach(vendor -> vendor.offered().forEach((feed, name) -> feeds.put(name, feed)));
    return feeds;
  }

  /** The feed that a request names. */
  public Feed feed(FeedName name) {
    return vendor(name.market()).feed(name.area().toUpperCase(Locale.ROOT), name.product());
  }

  /**
   * Prices for the whole hours that a horizon touches. {@code warn} hears if some may be out of
   * date.
   */
  public Series covering(Feed feed, Horizon horizon, Consumer<ReadingNote> warn) {
    long from = hourOf(horizon.start());
    long to = hourAfter(horizon.end());
    if (to - from > LONGEST.toSeconds()) {
      throw new InvalidInputException(
          "A feed serves at most 400 days at once. Set "
              + Option.START
              + " and "
              + Option.END
              + ".");
    }
    SortedMap<Long, PriceStore.Known> known = stored.between(feed.name(), from, to);
    for (Interval time : toFetch(known, from, to)) {
      try {
        stored.put(feed.name(), vendor(feed.market()).fetch(feed, time), clock.instant());
      } catch (InvalidInputException down) {
        if (down instanceof StorageDownException
            || known.subMap(time.start().getEpochSecond(), time.end().getEpochSecond()).size()
                < Duration.between(time.start(), time.end()).toSeconds() / QUARTER) {
          throw down;
        }
        warn.accept(
            new ReadingNote(
                "the feed " + feed.name(),
                "stored prices",
                List.of(
                    "The stored prices of the feed "
                        + feed.name()
                        + " from "
                        + Times.format(time.start(), horizon.zone())
                        + " could not be fetched again, and the market may have corrected them.")));
      }
    }
    SortedMap<Long, Double> prices =
        storedPrices(feed, new Interval(horizon.start(), horizon.end()));
    for (long second = Math.floorDiv(horizon.start().getEpochSecond(), QUARTER) * QUARTER;
        second < horizon.end().getEpochSecond();
        second += QUARTER) {
      if (!prices.containsKey(second)) {
        throw new InvalidInputException(
            "The feed "
                + feed.name()
                + " has no price for "
                + Times.exact(Instant.ofEpochSecond(second), horizon.zone())
                + ". It may not be published yet: try again later, or set an earlier "
                + Option.END
                + ".");
      }
    }
    return series(feed, prices);
  }

  /** The prices that are stored for some time, if there are any. They may have gaps. */
  public Optional<Series> known(Feed feed, Interval time) {
    SortedMap<Long, Double> prices = storedPrices(feed, time);
    boolean hasAny =
        !prices.tailMap(Math.floorDiv(time.start().getEpochSecond(), QUARTER) * QUARTER).isEmpty();
    return hasAny ? Optional.of(series(feed, prices)) : Optional.empty();
  }

  /**
   * Fetches what is missing or stale in some time, in one request, and returns whether a price came
   * or changed.
   */
  public boolean refresh(Feed feed, Interval time) {
    SortedMap<Long, Double> before = storedPrices(feed, time);
    toFetch(
            stored.between(feed.name(), hourOf(time.start()), hourAfter(time.end())),
            hourOf(time.start()),
            hourAfter(time.end()))
        .stream()
        .reduce(Interval::union)
        .ifPresent(
            wanted ->
                stored.put(
                    feed.name(), vendor(feed.market()).fetch(feed, wanted), clock.instant()));
    return !before.equals(storedPrices(feed, time));
  }

  /** After this long, a price that may still be corrected is stale. */
  public Duration refreshInterval() {
    return refresh;
  }

  private SortedMap<Long, Double> storedPrices(Feed feed, Interval time) {
    SortedMap<Long, Double> prices = new TreeMap<>();
    stored
        .between(feed.name(), hourOf(time.start()), hourAfter(time.end()))
        .forEach((second, price) -> prices.put(second, price.price()));
    return prices;
  }

  private static long hourOf(Instant time) {
    return Math.floorDiv(time.getEpochSecond(), HOUR) * HOUR;
  }

  private static long hourAfter(Instant time) {
    return hourOf(time.plusSeconds(HOUR - 1));
  }

  /**
   * The stretches of whole hours that have a missing or stale price. Too many are joined, as
   * vendors count requests.
   */
  private List<Interval> toFetch(SortedMap<Long, PriceStore.Known> known, long from, long to) {
    List<Interval> stretches = new ArrayList<>();
    for (long hour = from; hour < to; hour += HOUR) {
      if (known.subMap(hour, hour + HOUR).entrySet().stream().filter(this::isFresh).count()
          < HOUR / QUARTER) {
        Interval time =
            new Interval(Instant.ofEpochSecond(hour), Instant.ofEpochSecond(hour + HOUR));
        int last = stretches.size() - 1;
        stretches.add(
            last >= 0
                    && (stretches.get(last).end().equals(time.start())
                        || stretches.size() == MOST_REQUESTS)
                ? stretches.remove(last).union(time)
                : time);
      }
    }
    return stretches;
  }

  private boolean isFresh(Map.Entry<Long, PriceStore.Known> price) {
    Instant fetchedAt = price.getValue().fetchedAt();
    return fetchedAt.plus(refresh).isAfter(clock.instant())
        || fetchedAt.isAfter(Instant.ofEpochSecond(price.getKey()).plus(SETTLED));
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

  /** The prices at the market's own resolution, which becomes a plan's default step. */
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
