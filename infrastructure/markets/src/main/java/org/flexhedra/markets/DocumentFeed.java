package org.flexhedra.markets;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesFile;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SeriesOptions;
import org.flexhedra.formats.read.SeriesReader;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.PriceFeed;

/** A vendor whose replies are documents that the reader of price files knows. */
abstract class DocumentFeed implements PriceFeed {
  // ENTSO-E gives 100 series a page. Twenty days never reach that, even with two auctions in two
  // resolutions.
  private static final Duration LONGEST_REQUEST = Duration.ofDays(20);
  private static final Pattern NO_ROWS =
      Pattern.compile("\"(data|results)\"\\s*:\\s*\\[\\s*]|\\A\\s*(\\[\\s*]|\\{\\s*})\\s*\\z");

  /** The documents that hold the prices for a time, as the vendor sent them. */
  abstract List<byte[]> documents(Feed feed, Instant from, Instant to);

  /** A message with any token taken out, since a vendor may echo the request. */
  String withoutSecrets(String message) {
    return message;
  }

  /** A value that goes into an address, and so must be checked. */
  static String checked(String value, String pattern, String name, String wanted) {
    if (!value.matches(pattern)) {
      throw new InvalidInputException(
          "The feed's " + name + " is \"" + value + "\". Give " + wanted + ".");
    }
    return value;
  }

  @Override
  public SortedMap<Long, Double> fetch(Feed feed, Interval time) {
    SortedMap<Long, Double> prices = new TreeMap<>();
    for (Instant from = time.start();
        from.isBefore(time.end());
        from = from.plus(LONGEST_REQUEST)) {
      for (byte[] document :
          documents(feed, from, Collections.min(List.of(from.plus(LONGEST_REQUEST), time.end())))) {
        if (isEmpty(document)) {
          continue;
        }
        try (Input input = Input.ofBytes("The reply of the feed " + feed.name(), document)) {
          addQuarters(read(feed, input), time, prices);
        } catch (InvalidInputException unusable) {
          throw new InvalidInputException(withoutSecrets(unusable.message(Spelling.MARKED)));
        }
      }
    }
    return prices;
  }

  /** Whether a vendor says that it has nothing, as it does before the auction. */
  private static boolean isEmpty(byte[] document) {
    String text = new String(document, StandardCharsets.UTF_8);
    return text.isBlank() || NO_ROWS.matcher(text).find();
  }

  private static Series read(Feed feed, Input input) {
    SeriesFile file =
        SeriesReader.read(
            input, SeriesOptions.builder(SeriesKind.PRICES).zone(ZoneOffset.UTC).build());
    // Until the day-ahead auction is out, ENTSO-E may have only a second one, which is another
    // market.
    if (!file.currency().equals(Optional.of(feed.currency()))
        || file.isLaterAuction()
        || file.series().span().isEmpty()) {
      throw new InvalidInputException(
          input.name()
              + " holds no day-ahead prices in "
              + feed.currency()
              + ". Try again later, or "
              + Part.WayOut.GIVE_PRICES
              + ".");
    }
    return file.series();
  }

  private static void addQuarters(Series series, Interval time, SortedMap<Long, Double> prices) {
    Interval span = series.span().orElseThrow();
    Instant first = Collections.max(List.of(time.start(), span.start()));
    Instant end = Collections.min(List.of(time.end(), span.end()));
    if (first.isBefore(end)) {
      double[] values =
          series.meanPerStep(Horizon.of(first, end, Duration.ofSeconds(QUARTER_SECONDS)));
      for (int quarter = 0; quarter < values.length; quarter++) {
        prices.put(first.getEpochSecond() + quarter * QUARTER_SECONDS, values[quarter]);
      }
    }
  }
}
