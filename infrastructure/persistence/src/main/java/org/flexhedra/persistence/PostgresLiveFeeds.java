package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.prices.Feed;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
@StorageErrors
class PostgresLiveFeeds implements LiveFeedStore {
  private final Jdbc jdbc;

  PostgresLiveFeeds(Jdbc jdbc) {
    this.jdbc = jdbc;
  }

  @Override
  public List<Demand> demands() {
    return jdbc.list(
        row ->
            new Demand(
                StoredJson.read(row.getString(1), Feed.class), Duration.ofSeconds(row.getLong(2))),
        "select feed, max(horizon_seconds) from live_fleet where feed is not null group by feed");
  }

  @Override
  public OptionalInt claim(Feed feed, Instant now, Instant until) {
    return jdbc
        .list(
            row -> row.getInt(1),
            """
            insert into live_feed as f (feed, next_try_at) values (?, ?)
            on conflict (feed) do update set next_try_at = excluded.next_try_at where f.next_try_at <= ?
            returning failures
            """,
            feed.name(),
            until,
            now)
        .stream()
        .mapToInt(Integer::intValue)
        .findFirst();
  }

  @Override
  @Transactional
  public void tried(
      Feed feed, int failures, @Nullable String problem, Instant next, boolean hasNews) {
    jdbc.update(
        """
        insert into live_feed values (?, ?, ?, ?) on conflict (feed) do update
        set next_try_at = excluded.next_try_at, failures = excluded.failures, problem = excluded.problem
        """,
        feed.name(),
        next,
        failures,
        problem);
    if (hasNews) {
      jdbc.update("update live_fleet set calls = calls + 1 where feed = ?", StoredJson.write(feed));
    }
  }

  @Override
  public Optional<String> problem(Feed feed) {
    return jdbc.first(
        row -> row.getString(1),
        "select problem from live_feed where feed = ? and problem is not null",
        feed.name());
  }
}
