package org.flexhedra.documents;

import java.time.Duration;
import java.util.Optional;
import org.flexhedra.application.internal.options.FeedName;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.requests.InputNotes;
import org.flexhedra.service.requests.PricedQuestion;

/** A goal's options as the command line reads them, so that the two shells cannot disagree. */
abstract class ReadPricedQuestion implements PricedQuestion {
  private final OptionValues values;
  private final PlanOptions options;
  private final RunNotes notes;

  ReadPricedQuestion(OptionValues values, PlanOptions options, RunNotes notes) {
    this.values = values;
    this.options = options;
    this.notes = notes;
  }

  @Override
  public Goal goal() {
    return options.goal();
  }

  @Override
  public Optional<Duration> timeLimit() {
    return TimeText.duration(values, Option.TIME_LIMIT);
  }

  @Override
  public Optional<FeedName> feed() {
    return options.feed();
  }

  @Override
  public void prices(Series prices, String currency) {
    notes.currency(currency);
    options.prices(prices);
  }

  @Override
  public void note(ReadingNote reading) {
    notes.add(Notes.readingOf(reading));
  }

  @Override
  public InputNotes notes() {
    return Notes.ofInputs(notes);
  }
}
