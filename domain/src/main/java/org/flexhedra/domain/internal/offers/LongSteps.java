package org.flexhedra.domain.internal.offers;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * Steps of up to an hour, each of which joins some of an offer's own. The search for a shape runs
 * on these, as an aggregate's size grows with the cube of its steps.
 *
 * @param neighbours how many steps are joined into one
 */
record LongSteps(int neighbours) {
  private static final int LONGEST_SECONDS = 3600;

  /** The longest steps that keep the ends of some blocks. */
  static LongSteps within(List<int[]> blocks, Horizon horizon) {
    return new LongSteps(
        IntStream.rangeClosed(1, LONGEST_SECONDS / horizon.stepSeconds())
            .filter(count -> blocks.stream().allMatch(block -> block.length % count == 0))
            .max()
            .orElse(1));
  }

  StepGoal of(StepGoal goal) {
    Horizon own = goal.horizon;
    return new StepGoal(
        goal.goal
            .withEachSeries(
                series ->
                    Series.perStep(Vectors.scaled(sums(series.meanPerStep(own)), 1.0 / neighbours)))
            .build(),
        Horizon.of(own.start(), own.end(), own.step().multipliedBy(neighbours)));
  }

  /** A day for the search, which has no use for the whole stays. */
  LikeDay of(LikeDay day) {
    Envelope counted = day.counted().joining(neighbours);
    return new LikeDay(
        day.date(),
        day.origin(),
        counted,
        HalfSteps.none(counted.steps()),
        counted,
        sums(day.atOnceKwh()));
  }

  private double[] sums(double[] values) {
    return IntStream.range(0, values.length / neighbours)
        .mapToDouble(step -> Vectors.sum(values, step * neighbours, (step + 1) * neighbours))
        .toArray();
  }

  /** Each long step's energy, spread evenly over its parts. */
  double[] spread(double[] kwh) {
    return IntStream.range(0, kwh.length * neighbours)
        .mapToDouble(step -> kwh[step / neighbours] / neighbours)
        .toArray();
  }
}
