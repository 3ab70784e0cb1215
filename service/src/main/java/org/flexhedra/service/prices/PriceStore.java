package org.flexhedra.service.prices;

import java.util.SortedMap;

/** The port that keeps feeds' prices, by the epoch second at which each quarter hour starts. */
public interface PriceStore {
  /** Those that are known, from one second up to another. */
  SortedMap<Long, Double> between(String feed, long from, long to);

  /** Stores those that are not known yet. */
  void add(String feed, SortedMap<Long, Double> prices);
}
