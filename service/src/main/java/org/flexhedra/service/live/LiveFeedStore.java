package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flexhedra.service.prices.Feed;
import org.jspecify.annotations.Nullable;

/**
 * Storage for {@link LivePrices}: which price feeds (markets' sources of electricity prices) the
 * live fleets use, and when each feed may be asked again. All instances of the service share it, so
 * that only one of them asks a feed at a time.
 */
public interface LiveFeedStore {
  /** A feed, and how far ahead its prices are needed. */
  record Demand(Feed feed, Duration horizon) {}

  List<Demand> demands();

  /**
   * Claims the right to ask a feed, until a time. Returns the number of failures in a row, or
   * nothing if the feed is not due.
   */
  OptionalInt claim(Feed feed, Instant now, Instant until);

  /** Notes how asking went. If there is news, the fleets that follow the feed are planned again. */
  void tried(Feed feed, int failures, @Nullable String problem, Instant next, boolean hasNews);

  /** Why the last try failed, if it did. */
  Optional<String> problem(Feed feed);
}
