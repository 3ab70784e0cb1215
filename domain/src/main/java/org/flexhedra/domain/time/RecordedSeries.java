package org.flexhedra.domain.time;

import java.time.Instant;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;

/**
 * The values that a series has on one long horizon, as a series that answers for any part of that
 * time.
 */
@Internal
public final class RecordedSeries implements Series {
  private final Staircase values;

  /** A series of one value for each step could not answer for a part by itself. */
  public RecordedSeries(Series series, Horizon whole) {
    values = series.staircase(whole);
  }

  @Override
  public double[] meanPerStep(Horizon part) {
    Staircase stairs = staircase(part);
    StepMeans means = new StepMeans(part);
    for (int stair = 0; stair < stairs.size(); stair++) {
      means.holdUntil(stairs.startOf(stair + 1), stairs.valueOf(stair));
    }
    return means.values();
  }

  @Override
  public Staircase staircase(Horizon part) {
    if (part.openSecondOf(0) < values.startOf(0)
        || part.openSecondOf(part.steps()) > values.startOf(values.size())) {
      throw new InvalidInputException("The series has no values for all of " + part + ".");
    }
    return values.during(part);
  }

  @Override
  public Optional<Interval> span() {
    return Optional.of(
        new Interval(
            Instant.ofEpochSecond(values.startOf(0)),
            Instant.ofEpochSecond(values.startOf(values.size()))));
  }
}
