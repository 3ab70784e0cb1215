package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.time.Horizon;

/**
 * Adds up the load on each electrical circuit of a live site, now and in each time step of the
 * plan. It shows the operator how near each circuit is to its power limit, and which circuit holds
 * a car back.
 */
public final class LiveCircuitLoads {
  public final Circuits tree;

  private final StepCircuits circuits;
  private final Horizon horizon;
  private final Map<Integer, Double> carsNowKw = new HashMap<>();
  private final Map<Integer, double[]> carsMeanKw = new HashMap<>();
  private final Map<Integer, double[]> spareKw = new HashMap<>();

  /** {@code byCircuit} has the usages of the cars that hang directly on each circuit. */
  public LiveCircuitLoads(StepGoal goal, Map<Integer, List<CarUsage>> byCircuit) {
    circuits = goal.circuits;
    tree = circuits.tree;
    horizon = goal.horizon;
    long now = horizon.openSecondOf(0);
    List<SiteStep> steps = SiteStep.listOf(goal);
    byCircuit.forEach(
        (own, usages) -> {
          double nowKw =
              usages.stream().mapToDouble(usage -> PowerSpan.kwAt(usage.drawn(), now)).sum();
          double[] meanKw =
              goal.powerKw(
                  SiteStep.filled(steps, usages).stream()
                      .mapToDouble(SiteStep::fleetKwh)
                      .toArray());
          for (int circuit : tree.pathUp(own).toArray()) {
            carsNowKw.merge(circuit, nowKw, Double::sum);
            carsMeanKw.merge(circuit, meanKw, Vectors::plus);
          }
        });
  }

  /** The circuits below the connection that have a limit. */
  public IntStream limited() {
    return IntStream.range(Circuits.CONNECTION + 1, tree.size()).filter(circuits::hasLimit);
  }

  /** What the cars draw at this second, with the step's other load. */
  public double nowKw(int circuit) {
    return circuits.baseKw(circuit)[0] + carsNowKw.getOrDefault(circuit, 0.0);
  }

  /** By step. */
  public double[] meanKw(int circuit) {
    return Vectors.plus(
        circuits.baseKw(circuit), carsMeanKw.getOrDefault(circuit, new double[horizon.steps()]));
  }

  /** By step. */
  public double[] limitKw(int circuit) {
    return circuits.limitKw(circuit);
  }

  /**
   * Of a circuit and those above it, the one that has the least to spare between two seconds. There
   * is none if each has at least {@code enoughKw} to spare in every step.
   */
  public Optional<Integer> tightest(int circuit, long from, long to, double enoughKw) {
    int first = stepAt(from);
    int end = stepAt(to - 1) + 1;
    return tree.pathUp(circuit)
        .filter(circuits::hasLimit)
        .filter(own -> Arrays.stream(spareKw(own), first, end).anyMatch(kw -> kw < enoughKw))
        .boxed()
        .min(Comparator.comparingDouble(own -> Arrays.stream(spareKw(own), first, end).sum()));
  }

  private double[] spareKw(int circuit) {
    return spareKw.computeIfAbsent(circuit, own -> Vectors.minus(limitKw(own), meanKw(own)));
  }

  /** The step nearest to a second. */
  private int stepAt(long second) {
    long step = (second - horizon.startSecondOf(0)) / horizon.stepSeconds();
    return (int) Math.max(0, Math.min(horizon.steps() - 1, step));
  }
}
