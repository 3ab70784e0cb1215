package org.flexhedra.domain.internal.checking.proof;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;

/**
 * Tells the user what one more kW on a power limit could save at most, such as "up to 4 euros if
 * the garage's circuit allowed 51 kW and not 50". That shows which limit is most worth raising.
 *
 * <p>The figure is the most that the objective, which need not be money, could fall if the limit
 * were one kW higher throughout the plan. It is read from the plan's shadow prices.
 *
 * @param circuit the circuit's name, or an empty text for the grid connection
 */
public record LimitValue(String circuit, double perKw) {
  // Less than this share of a circuit's prices is a method's rounding.
  private static final double NOISE = 1e-6;

  /** The limits that are worth raising, the most valuable first. */
  public static List<LimitValue> listOf(Proof proof) {
    StepGoal goal = proof.problem.goal();
    double noise = noiseOf(proof);
    return IntStream.concat(
            IntStream.of(Circuits.CONNECTION),
            proof.duals.behind().keySet().stream().mapToInt(Integer::intValue))
        .distinct()
        .mapToObj(
            circuit -> new LimitValue(goal.circuits.tree.name(circuit), perKwOf(proof, circuit)))
        .filter(value -> value.perKw > noise)
        .sorted(Comparator.comparingDouble(LimitValue::perKw).reversed())
        .toList();
  }

  /** The value of a kW that a method's rounding could explain. */
  static double noiseOf(Proof proof) {
    Horizon horizon = proof.problem.goal().horizon;
    return NOISE * Vectors.maxAbs(proof.duals.step()) * horizon.stepHours() * horizon.steps();
  }

  private static double perKwOf(Proof proof, int circuit) {
    StepGoal goal = proof.problem.goal();
    boolean isConnection = circuit == Circuits.CONNECTION;
    double[] limitKw = goal.circuits.limitKw(circuit);
    double[] behind = proof.pricesBySlot(circuit);
    double[] before = isConnection ? null : proof.pricesBySlot(goal.circuits.tree.parent(circuit));
    // A limit holds both ways, unless the connection has another for export.
    boolean countsExport =
        proof.onSlots.bands != null && (!isConnection || goal.goal.exportLimitKw().isEmpty());
    double[] baseKw = goal.circuits.baseKw(circuit);
    double[] firmBaseKw = goal.circuits.firmBaseKw(circuit);
    double value = 0;
    for (int slot = 0; slot < behind.length; slot++) {
      int step = proof.onSlots.stepOf(slot);
      double rise =
          behind[slot]
              - (before == null
                  ? proof.duals.step()[step] - riseAtTheConnection(proof, step)
                  : before[slot]);
      // Where other load alone is over a kW above the limit, a kW more frees nothing.
      boolean helps =
          Double.isFinite(limitKw[step])
              && (rise > 0
                  ? limitKw[step] + 1 > firmBaseKw[step]
                  : countsExport && limitKw[step] + 1 > -baseKw[step]);
      value += helps ? Math.abs(rise) * proof.hoursOf(slot) : 0;
    }
    return value;
  }

  /** By how much a step's price is beyond any that its own cost explains. */
  static double riseAtTheConnection(Proof proof, int step) {
    double price = proof.duals.ownPrice(step);
    return Math.max(0, price - proof.ranges.slope(step, proof.ranges.mostKwh[step]))
        + Math.min(0, price - proof.ranges.slope(step, proof.ranges.leastKwh[step]));
  }
}
