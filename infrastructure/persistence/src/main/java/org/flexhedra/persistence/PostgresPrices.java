package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexhedra.service.prices.PriceStore;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresPrices implements PriceStore {
  @Override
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

  @Override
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
