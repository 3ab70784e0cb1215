package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The prices that feeds have given, by the epoch second at which each quarter hour starts. */
@ApplicationScoped
@Transactional
public class FeedPrices {
  /** Those that are known, from one second up to another. */
  public SortedMap<Long, Double> between(String feed, long from, long to) {
    SortedMap<Long, Double> prices = new TreeMap<>();
    Sql.list(
            Object[].class,
            "select start_second, price from feed_price where feed = ?1 and start_second >= ?2 and"
                + " start_second < ?3",
            feed,
            from,
            to)
        .forEach(row -> prices.put((Long) row[0], (Double) row[1]));
    return prices;
  }

  /** Stores those that are not known yet. */
  public void add(String feed, SortedMap<Long, Double> prices) {
    prices.forEach(
        (second, price) ->
            Sql.update(
                "insert into feed_price values (?1, ?2, ?3) on conflict do nothing",
                feed,
                second,
                price));
  }
}
