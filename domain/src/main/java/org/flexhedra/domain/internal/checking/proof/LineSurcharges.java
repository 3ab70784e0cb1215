package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.model.site.StepCircuits;

/**
 * Completes the proof of a plan whose limits in amperes were planned as limits on kW, which is
 * possible where all cars load the lines alike. The method then gave prices for those limits on kW.
 * This class moves each such price to the lines that really set the limit.
 */
final class LineSurcharges {
  private LineSurcharges() {}

  /** The multipliers for the true limits, from a proof under {@link StepGoal#withLinesAsKw}. */
  static Duals of(Proof asKw) {
    StepCircuits circuits = asKw.problem.goal().circuits;
    Duals duals = asKw.duals;
    int steps = duals.step().length;
    Map<Integer, double[]> movedByCircuit = new HashMap<>();
    Map<Integer, double[]> byLine = new TreeMap<>();
    circuits
        .site
        .circuitsWithLines()
        .forEach(
            circuit -> {
              double[] rise =
                  circuit == Circuits.CONNECTION
                      ? IntStream.range(0, steps)
                          .mapToDouble(step -> LimitValue.riseAtTheConnection(asKw, step))
                          .toArray()
                      : Vectors.minus(
                          asKw.pricesBySlot(circuit),
                          asKw.pricesBySlot(circuits.tree.parent(circuit)));
              for (int step = 0; step < steps; step++) {
                List<SiteLimits.Use> full =
                    rise[step] > 0 ? circuits.linesThatSetRoom(circuit, step) : List.of();
                rise[step] = full.isEmpty() ? 0 : rise[step];
                for (SiteLimits.Use line : full) {
                  byLine.computeIfAbsent(line.limit(), own -> new double[steps])[step] =
                      rise[step] / line.factor() / full.size();
                }
              }
              movedByCircuit.put(circuit, rise);
            });
    IntFunction<double[]> left =
        circuit ->
            circuits
                .tree
                .pathUp(circuit)
                .mapToObj(movedByCircuit::get)
                .filter(Objects::nonNull)
                .reduce(asKw.pricesBySlot(circuit), Vectors::minus);
    Map<Integer, Duals.Row> behind = new TreeMap<>();
    duals
        .behind()
        .forEach(
            (circuit, row) ->
                behind.put(
                    circuit,
                    new Duals.Row(
                        row.from(),
                        Arrays.copyOfRange(
                            left.apply(circuit), row.from(), row.from() + row.prices().length))));
    return new Duals(
        left.apply(Circuits.CONNECTION),
        duals.shared(),
        duals.ramp(),
        null,
        behind,
        byLine.entrySet().stream()
            .map(line -> new Duals.OnLine(line.getKey(), false, new Duals.Row(0, line.getValue())))
            .toList());
  }
}
