package org.flexhedra.service.prices;

import java.time.Instant;
import java.util.SortedMap;

/**
 * Storage for the electricity prices that have been fetched from markets, so that each need not be
 * fetched again for every plan. There is one price for each quarter hour, keyed by the epoch second
 * at which the quarter hour starts.
 */
public interface PriceStore {
  /** A price per kWh, and when the market last gave it. */
  record Known(double price, Instant fetchedAt) {}

  /** The prices that are stored, from one second up to another. */
  SortedMap<Long, Known> between(String feed, long from, long to);

  /** Stores prices, in place of any older ones. */
  void put(String feed, SortedMap<Long, Double> prices, Instant fetchedAt);
}
