package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.CostTerms;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;

/**
 * Works out the marginal prices that a plan reports to the user: what one more kWh would cost in
 * each time step, and on each circuit.
 *
 * <p>They come from the optimiser's Lagrange multipliers. Many sets of multipliers prove the same
 * lower bound on the objective, and this picks the set that has that meaning. No change here lowers
 * the bound.
 */
final class MarginalPrices {
  private MarginalPrices() {}

  static Duals of(Proof rough) {
    Duals found = rough.duals;
    StepGoal goal = rough.problem.goal();
    Tracking tracking = goal.terms.tracking();
    Duals duals = withoutTraces(found.with(sharedOf(rough), found.ramp()));
    double length = tracking == null ? 1 : lengthOfSlopes(duals, tracking);
    duals = duals.times(length > 0 ? 1 / length : 0);
    return rough.onSlots.bands == null ? raised(duals, rough) : duals;
  }

  /** An interior method leaves a trace of a surcharge on every line that is not full. */
  private static Duals withoutTraces(Duals duals) {
    double trace = 1e-12 * Vectors.maxAbs(duals.step());
    return new Duals(
        duals.step(),
        duals.shared(),
        duals.ramp(),
        duals.slotSeconds(),
        duals.behind(),
        duals.lines().stream()
            .map(
                line ->
                    new Duals.OnLine(
                        line.limit(),
                        line.export(),
                        new Duals.Row(
                            line.surcharges().from(),
                            Arrays.stream(line.surcharges().prices())
                                .map(price -> Math.abs(price) < trace ? 0 : price)
                                .toArray())))
            .filter(line -> Vectors.maxAbs(line.surcharges().prices()) > 0)
            .toList());
  }

  static double lengthOfSlopes(Duals duals, Tracking tracking) {
    return tracking.stepHours() * tracking.dualLength(Objects.requireNonNull(duals.shared()));
  }

  private static double[] sharedOf(Proof rough) {
    CostTerms terms = rough.problem.terms();
    Tracking tracking = terms.tracking();
    int steps = terms.steps().size();
    double[] given = rough.duals.shared();
    if (tracking == null) {
      return given == null
          ? new double[steps * Math.max(1, terms.peaks().size())]
          : IntStream.range(0, given.length)
              .mapToDouble(
                  entry ->
                      terms.isReward(entry / steps)
                          ? Math.min(0, given[entry])
                          : Math.max(0, given[entry]))
              .toArray();
    }
    return given != null
        ? given
        : IntStream.range(0, steps)
            .mapToDouble(step -> slopeOfDistance(rough, tracking, step))
            .toArray();
  }

  /**
   * A method that minimises squares, or a sum of distances, leaves each step's slope to be read
   * from its price.
   */
  private static double slopeOfDistance(Proof rough, Tracking tracking, int step) {
    double hours = tracking.stepHours();
    double lowKwh = rough.ranges.leastKwh[step] - tracking.signalKwh()[step];
    double highKwh = rough.ranges.mostKwh[step] - tracking.signalKwh()[step];
    double price = rough.duals.ownPrice(step) * hours;
    return (tracking.norm() == 1
            ? Math.max(lowKwh >= 0 ? 1 : -1, Math.min(highKwh < 0 ? -1 : 1, price))
            : Math.max(lowKwh, Math.min(highKwh, price)))
        / hours;
  }

  /**
   * For cars that only charge, raises each price to that of its step's cheapest kWh, and the price
   * behind a circuit to the price above it.
   */
  private static Duals raised(Duals duals, Proof rough) {
    CostTerms terms = rough.problem.terms();
    double[] step = duals.step().clone();
    Arrays.setAll(
        step,
        at -> step[at] + Math.max(0, terms.step(at).leastMarginalFrom(0) - duals.ownPrice(at)));
    Map<Integer, Duals.Row> rows = new TreeMap<>();
    Circuits tree = rough.problem.goal().circuits.tree;
    // Each circuit comes after those above it.
    duals
        .behind()
        .forEach(
            (circuit, row) -> {
              int above = circuit == Circuits.CONNECTION ? -1 : tree.parent(circuit);
              while (above >= 0 && !rows.containsKey(above)) {
                above = tree.parent(above);
              }
              Duals.Row parent = rows.get(above);
              double[] prices = row.prices().clone();
              Arrays.setAll(
                  prices,
                  place ->
                      Math.max(
                          prices[place],
                          parent == null
                              ? step[rough.onSlots.stepOf(row.from() + place)]
                              : parent.prices()[row.from() - parent.from() + place]));
              rows.put(circuit, new Duals.Row(row.from(), prices));
            });
    return new Duals(step, duals.shared(), duals.ramp(), duals.slotSeconds(), rows, duals.lines());
  }
}
