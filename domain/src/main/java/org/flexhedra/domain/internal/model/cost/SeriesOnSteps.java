package org.flexhedra.domain.internal.model.cost;

import java.util.Optional;
import java.util.function.DoublePredicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;

/**
 * Converts a user's time series, such as prices or a power limit, to one value for each time step
 * of the plan: its mean in that step. It refuses values that no plan can use.
 */
record SeriesOnSteps(Horizon horizon) {
  private static final double GREATEST_VALUE = 1e15;

  /** A limit, which may be infinite. */
  double[] limit(Series series, Option option) {
    double[] values = series.meanPerStep(horizon);
    require(values, option, limit -> limit >= -GREATEST_VALUE, "a number");
    return values;
  }

  /** Any other series. One that was not given is 0. */
  double[] finite(Optional<Series> series, Option option) {
    double[] values =
        series.map(given -> given.meanPerStep(horizon)).orElse(new double[horizon.steps()]);
    require(values, option, value -> Math.abs(value) <= GREATEST_VALUE, "a number within 1e15");
    return values;
  }

  void require(double[] values, Option option, DoublePredicate valid, String wanted) {
    if (values.length != horizon.steps()) {
      throw new InvalidInputException(
          option + " gave " + values.length + " values for " + horizon.steps() + " steps.");
    }
    for (int step = 0; step < values.length; step++) {
      if (!valid.test(values[step])) {
        Part time = Times.exact(horizon.startOf(step), horizon.zone());
        throw new InvalidInputException(
            "%s is %s at %s. Give %s."
                .formatted(option, Numbers.plain(values[step]), time, wanted));
      }
    }
  }
}
