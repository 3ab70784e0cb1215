package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexhedra.service.prices.PriceStore;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresPrices implements PriceStore {
  @Override
  public SortedMap<Long, Known> between(String feed, long from, long to) {
    SortedMap<Long, Known> prices = new TreeMap<>();
    Sql.list(
            Object[].class,
            "select start_second, price, fetched_at from feed_price where feed = ?1 and"
                + " start_second >= ?2 and start_second < ?3",
            feed,
            from,
            to)
        .forEach(row -> prices.put((Long) row[0], new Known((Double) row[1], (Instant) row[2])));
    return prices;
  }

  @Override
  public void put(String feed, SortedMap<Long, Double> prices, Instant fetchedAt) {
    Sql.update(
        """
        insert into feed_price select ?1, *, ?4 from unnest(cast(?2 as bigint[]), cast(?3 as float8[]))
        on conflict (feed, start_second) do update set price = excluded.price, fetched_at = excluded.fetched_at
        """,
        feed,
        prices.keySet().toArray(Long[]::new),
        prices.values().toArray(Double[]::new),
        fetchedAt);
  }
}
