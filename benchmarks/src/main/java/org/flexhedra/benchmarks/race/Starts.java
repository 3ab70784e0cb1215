package org.flexhedra.benchmarks.race;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.schedule.Run;

/**
 * How often a car starts to charge, on average.
 *
 * @param fewest what no optimal plan can be below
 */
public record Starts(double mean, double fewest) {
  static final Starts NONE = new Starts(Double.NaN, Double.NaN);

  /** The floor is known only for cars that hang on the connection, and only charge. */
  static Starts of(Plan plan) {
    int cars = plan.schedules().size();
    double[] prices = plan.marginalPrices();
    return new Starts(
        IntStream.range(0, cars).map(car -> count(plan.schedules().runs(car))).average().orElse(0),
        plan.circuits().isEmpty()
            ? IntStream.range(0, cars).map(car -> fewest(plan, prices, car)).average().orElse(0)
            : Double.NaN);
  }

  private static int count(List<Run> runs) {
    return (int)
        IntStream.range(0, runs.size())
            .filter(at -> at == 0 || !runs.get(at).start().equals(runs.get(at - 1).end()))
            .count();
  }

  /**
   * In every optimal plan, a car is full below the highest marginal price that it pays, and idle
   * above it. So each stretch between idle steps that has a full one is a start.
   */
  private static int fewest(Plan plan, double[] prices, int car) {
    double[] kwh = plan.schedules().energyKwhPerStep(car);
    double highest =
        IntStream.range(0, kwh.length)
            .filter(step -> kwh[step] > 1e-6)
            .mapToDouble(step -> prices[step])
            .max()
            .orElse(Double.NaN);
    int starts = 0;
    boolean runs = false;
    for (int step = 0; step < kwh.length; step++) {
      boolean isFull = kwh[step] > 1e-6 && prices[step] < highest;
      starts += isFull && !runs ? 1 : 0;
      runs = isFull || (runs && prices[step] <= highest);
    }
    return Double.isNaN(highest) ? 0 : Math.max(1, starts);
  }
}
