package org.flexhedra.service.requests;

import java.time.Duration;
import java.util.Optional;
import org.flexhedra.application.internal.options.FeedName;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Series;
import org.flexhedra.service.ReadingNote;

/**
 * What the parsed requests of all jobs share: a goal, whose prices may be a market feed's, and
 * notes on the inputs.
 */
public interface PricedQuestion {
  Goal goal();

  Optional<Duration> timeLimit();

  /** The feed that is to give the prices, if the options name one. */
  Optional<FeedName> feed();

  /** Sets the prices that the feed gave. */
  void prices(Series prices, String currency);

  /** Adds to the {@link #notes}. */
  void note(ReadingNote reading);

  InputNotes notes();
}
