package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flexhedra.application.internal.control.Surroundings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.FeedPrices;

/**
 * Fetches electricity prices in the background for the live fleets that take their prices from a
 * market's feed. Planning only reads the prices that are already stored, so a slow market delays no
 * event. When new prices come, the fleets that use the feed are planned again.
 */
public final class LivePrices {
  // A market may allow as few as 100 requests a day.
  private static final Duration BETWEEN_TRIES = Duration.ofMinutes(30);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(10);
  private static final Duration LONGEST_TRY = Duration.ofMinutes(5);

  private final FeedPrices prices;
  private final LiveFeedStore store;
  private final Clock clock;

  public LivePrices(FeedPrices prices, LiveFeedStore store, Clock clock) {
    this.prices = prices;
    this.store = store;
    this.clock = clock;
  }

  Optional<Feed> feedOf(PolicyDocument policy) {
    return policy.question().feed().map(prices::feed);
  }

  /** The prices of a policy's feed, as far as they are known, and why there are no more. */
  record FeedState(Feed feed, Optional<Series> prices, Optional<String> problem) {
    Surroundings.FeedStatus status() {
      return new Surroundings.FeedStatus(
          prices.isPresent(),
          problem.orElse("The feed " + feed.name() + " has not published them yet."));
    }
  }

  Optional<FeedState> stateOf(PolicyDocument policy) {
    return feedOf(policy)
        .map(
            feed ->
                new FeedState(
                    feed,
                    prices.known(feed, ahead(policy.horizon().plusDays(1))),
                    store.problem(feed)));
  }

  /** A policy's goal, with what its feed has given. */
  static Goal goalOf(PolicyDocument policy, Optional<FeedState> feed) {
    return feed.flatMap(FeedState::prices)
        .map(policy.question()::goalAt)
        .orElseGet(policy.question()::goal);
  }

  private Interval ahead(Duration horizon) {
    return new Interval(clock.instant(), clock.instant().plus(horizon).plusSeconds(3600));
  }

  /** Asks each feed whose turn has come. */
  public void refresh() {
    for (LiveFeedStore.Demand demand : store.demands()) {
      store
          .claim(demand.feed(), clock.instant(), clock.instant().plus(LONGEST_TRY))
          .ifPresent(failures -> fetch(demand, failures));
    }
  }

  /**
   * Asks a feed at once if it has no price for now, so that a new policy's first plan has prices.
   */
  void prepare(Feed feed, Duration horizon) {
    if (!hasPriceNow(feed)) {
      fetch(new LiveFeedStore.Demand(feed, horizon), 0);
    }
  }

  private boolean hasPriceNow(Feed feed) {
    return prices
        .known(feed, new Interval(clock.instant(), clock.instant().plusSeconds(1)))
        .isPresent();
  }

  private void fetch(LiveFeedStore.Demand demand, int failures) {
    String problem = null;
    boolean hasNews;
    try {
      hasNews = prices.refresh(demand.feed(), ahead(demand.horizon()));
    } catch (InvalidInputException down) {
      problem = down.message(Spelling.FIELDS);
      hasNews = failures == 0;
    }
    boolean isUrgent = !hasPriceNow(demand.feed());
    Duration usual = Collections.min(List.of(BETWEEN_TRIES, prices.refreshInterval()));
    Duration pause =
        isUrgent
            ? Collections.min(
                List.of(usual, FIRST_RETRY.multipliedBy(1L << Math.min(failures, 16))))
            : usual;
    store.tried(
        demand.feed(),
        isUrgent || problem != null ? failures + 1 : 0,
        problem,
        clock.instant().plus(pause),
        hasNews || (problem == null && failures > 0 && !isUrgent));
  }
}
