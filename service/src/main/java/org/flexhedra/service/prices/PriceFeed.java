package org.flexhedra.service.prices;

import java.util.Map;
import java.util.SortedMap;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Interval;

/**
 * The client of one vendor of electricity prices, through which {@link FeedPrices} fetches a
 * market's prices. The module {@code markets} has an implementation for each vendor.
 */
public interface PriceFeed {
  /** The length of time that each price is for. */
  long QUARTER_SECONDS = 900;

  /** The name by which a request chooses it. */
  String market();

  /** The feeds that a list can offer, each with the name that people know its area by. */
  Map<Feed, String> offered();

  /** The feed that a request names. Any value that the vendor cannot have is refused. */
  Feed feed(String area, String product);

  /**
   * The prices per kWh that the vendor has for a time, by the epoch second at which each quarter
   * hour starts.
   *
   * @throws InvalidInputException if the vendor is down or refuses
   */
  SortedMap<Long, Double> fetch(Feed feed, Interval time);
}
