package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * Where several multipliers prove as much, it takes those that say what one more kWh would cost. No
 * change here lowers the bound.
 */
final class MarginalPrices {
  private MarginalPrices() {}

  static Duals of(Proof rough) {
    Duals found = rough.duals;
    StepGoal goal = rough.question.goal();
    Duals duals = found.with(sharedOf(rough), found.ramp());
    double length = goal.objective() == Objective.TRACK ? lengthOfSlopes(duals, goal) : 1;
    duals = duals.times(length > 0 ? 1 / length : 0);
    return rough.onSlots.bands == null ? raised(duals, rough) : duals;
  }

  static double lengthOfSlopes(Duals duals, StepGoal goal) {
    return goal.horizon.stepHours()
        * Vectors.norm(Objects.requireNonNull(duals.shared()), Certificate.dual(goal.goal.norm()));
  }

  private static double[] sharedOf(Proof rough) {
    StepGoal goal = rough.question.goal();
    double[] given = rough.duals.shared();
    if (goal.objective() != Objective.TRACK) {
      return given == null
          ? new double[goal.horizon.steps()]
          : Arrays.stream(given).map(price -> Math.max(0, price)).toArray();
    }
    return given != null
        ? given
        : IntStream.range(0, goal.horizon.steps())
            .mapToDouble(step -> slopeOfDistance(rough, step))
            .toArray();
  }

  /**
   * A method that minimises squares, or a sum of distances, leaves each step's slope to be read
   * from its price.
   */
  private static double slopeOfDistance(Proof rough, int step) {
    StepGoal goal = rough.question.goal();
    double hours = goal.horizon.stepHours();
    double lowKwh = rough.ranges.leastKwh[step] - goal.signalKw[step] * hours;
    double highKwh = rough.ranges.mostKwh[step] - goal.signalKw[step] * hours;
    double price = rough.duals.ownPrice(step) * hours;
    return (goal.goal.norm() == 1
            ? Math.max(lowKwh >= 0 ? 1 : -1, Math.min(highKwh < 0 ? -1 : 1, price))
            : Math.max(lowKwh, Math.min(highKwh, price)))
        / hours;
  }

  /**
   * With nothing to give back, a kWh costs no less than the first in its step, nor less behind a
   * circuit than before it.
   */
  private static Duals raised(Duals duals, Proof rough) {
    double[] step = duals.step().clone();
    Arrays.setAll(
        step, at -> step[at] + Math.max(0, rough.ranges.leastSlope(at) - duals.ownPrice(at)));
    Map<Integer, Duals.Row> rows = new TreeMap<>();
    Circuits tree = rough.question.goal().circuits.tree;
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
    return new Duals(step, duals.shared(), duals.ramp(), duals.slotSeconds(), rows);
  }
}
