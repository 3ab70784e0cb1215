package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;

/** A quantity that varies over time: a price per kWh, or a power in kW. */
@FunctionalInterface
public interface Series {
  /**
   * The time-weighted mean in each step, in a new array.
   *
   * @throws InvalidInputException if the series has no value, or two, somewhere in the horizon
   */
  double[] meanPerStep(Horizon horizon);

  /** The longest step that loses none of this series' detail, if it has one. */
  default Optional<Duration> resolution() {
    return Optional.empty();
  }

  /** A time from which its changes lie whole {@link #resolution}s away, if there is one. */
  @Internal
  default Optional<Instant> boundaryNear(ZonedDateTime time) {
    return Optional.empty();
  }

  /**
   * The values to the second, which a hard limit must follow. A series that states a {@link
   * #resolution} but not its rows is sampled on the shortest steps that a horizon can have.
   */
  @Internal
  default Staircase staircase(Horizon horizon) {
    Horizon sampled = resolution().isPresent() ? horizon.inShortestParts() : horizon;
    return Staircase.ofSteps(sampled, meanPerStep(sampled));
  }

  /** Whether it is known to change within a step, where only the mean is kept. */
  @Internal
  default boolean changesWithinSteps(Horizon horizon) {
    return false;
  }

  /** From its first value to the end of its last, if it has ends. */
  default Optional<Interval> span() {
    return Optional.empty();
  }

  /** The same value at all times. */
  static Series constant(double value) {
    return horizon -> {
      double[] values = new double[horizon.steps()];
      Arrays.fill(values, value);
      return values;
    };
  }

  /** One value for each step of the horizon that it is used on. */
  static Series perStep(double... values) {
    double[] copy = values.clone();
    return horizon -> {
      if (copy.length != horizon.steps()) {
        throw new InvalidInputException(
            "The series has "
                + copy.length
                + " values but the horizon has "
                + horizon.steps()
                + " steps. Give one value for each step.");
      }
      return copy.clone();
    };
  }
}
