package org.flexhedra.domain.internal.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * Where one device was to feed another, and either has gone or never came, the one that is left
 * must slow down.
 */
final class StepCuts {
  private static final int MOST_ROUNDS = 1000;

  private StepCuts() {}

  /**
   * Lowers a step's energies in place until every limit holds both ways, and returns whether it had
   * to.
   */
  static boolean keepLimits(
      StepGoal goal, int step, double[] kwh, IntFunction<IntStream> circuitsAbove) {
    // The deepest circuit first.
    Map<Integer, List<Integer>> under = new TreeMap<>(Comparator.reverseOrder());
    IntStream.range(0, kwh.length)
        .forEach(
            index ->
                circuitsAbove
                    .apply(index)
                    .forEach(
                        circuit ->
                            under.computeIfAbsent(circuit, own -> new ArrayList<>()).add(index)));
    int rounds = 0;
    while (rounds < MOST_ROUNDS
        && under.entrySet().stream()
            .anyMatch(entry -> cut(goal, step, entry.getKey(), entry.getValue(), kwh))) {
      rounds++;
    }
    return rounds > 0;
  }

  private static boolean cut(
      StepGoal goal, int step, int circuit, List<Integer> devices, double[] kwh) {
    double loadKwh = devices.stream().mapToDouble(index -> kwh[index]).sum();
    double sign = Math.signum(loadKwh);
    double overKwh =
        loadKwh == 0
            ? 0
            : sign * loadKwh
                - (sign > 0 ? goal.circuits.roomKwh(circuit) : goal.circuits.exportRoomKwh(circuit))
                    .applyAsDouble(step);
    if (overKwh <= Shortfall.NOISE_KWH) {
      return false;
    }
    double kept =
        1 - overKwh / devices.stream().mapToDouble(index -> Math.max(0, sign * kwh[index])).sum();
    devices.stream().filter(index -> sign * kwh[index] > 0).forEach(index -> kwh[index] *= kept);
    return true;
  }
}
