package org.flexhedra.domain.internal.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.site.StepCircuits;

/** A circuit's mean load in the step under way, and its fullest step to come. */
public record CircuitOutlook(String name, double nowKw, double limitKw, double fullestShare) {
  /**
   * Those of a goal's circuits that have a limit, from the usages of the cars that hang on each.
   */
  public static List<CircuitOutlook> listOf(StepGoal goal, Map<Integer, List<Usage>> byCircuit) {
    StepCircuits circuits = goal.circuits;
    List<SiteStep> steps = SiteStep.listOf(goal);
    Map<Integer, double[]> carsKw = new HashMap<>();
    byCircuit.forEach(
        (own, usages) -> {
          double[] kw =
              goal.powerKw(
                  SiteStep.filled(steps, usages).stream()
                      .mapToDouble(SiteStep::fleetKwh)
                      .toArray());
          for (int circuit = own;
              circuit > Circuits.CONNECTION;
              circuit = circuits.tree.parent(circuit)) {
            carsKw.merge(circuit, kw, Vectors::plus);
          }
        });
    return IntStream.range(Circuits.CONNECTION + 1, circuits.tree.size())
        .filter(circuits::hasLimit)
        .mapToObj(
            circuit -> {
              double[] kw =
                  Vectors.plus(
                      circuits.baseKw(circuit),
                      carsKw.getOrDefault(circuit, new double[steps.size()]));
              double[] limitKw = circuits.limitKw(circuit);
              return new CircuitOutlook(
                  circuits.tree.name(circuit),
                  kw[0],
                  limitKw[0],
                  IntStream.range(0, kw.length)
                      .mapToDouble(step -> share(kw[step], limitKw[step]))
                      .max()
                      .orElse(0));
            })
        .toList();
  }

  /** A circuit is as full when it feeds in as when it draws. One that is switched off is full. */
  private static double share(double kw, double limitKw) {
    return limitKw > 0 ? Math.abs(kw) / limitKw : 1;
  }

  public double shareNow() {
    return share(nowKw, limitKw);
  }
}
