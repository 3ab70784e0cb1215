package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.time.Horizon;

/**
 * Adds up the load on each electrical circuit of a live site, now and in each time step of the
 * plan. It shows the operator how near each circuit is to its power limit, and which circuit holds
 * a car back.
 */
public final class LiveCircuitLoads {
  public final SiteLimits site;
  public final Circuits tree;

  private final StepCircuits circuits;
  private final Horizon horizon;
  private final Map<Integer, Double> carsNowKw = new HashMap<>();
  private final Map<Integer, double[]> carsMeanKw = new HashMap<>();
  private final Map<Integer, double[]> spareKw = new HashMap<>();

  /**
   * The cars' usages are grouped by the limits that they load. Every load is given by the number of
   * its limit, so a line's is the kW on that line.
   */
  public LiveCircuitLoads(StepGoal goal, Map<List<SiteLimits.Use>, List<CarUsage>> byLimits) {
    circuits = goal.circuits;
    site = circuits.site;
    tree = circuits.tree;
    horizon = goal.horizon;
    long now = horizon.openSecondOf(0);
    List<SiteStep> steps = SiteStep.listOf(goal);
    byLimits.forEach(
        (uses, usages) -> {
          double nowKw =
              usages.stream().mapToDouble(usage -> PowerSpan.kwAt(usage.drawn(), now)).sum();
          double[] meanKw =
              goal.powerKw(
                  SiteStep.filled(steps, usages).stream()
                      .mapToDouble(SiteStep::fleetKwh)
                      .toArray());
          for (SiteLimits.Use use : uses) {
            carsNowKw.merge(use.limit(), use.factor() * nowKw, Double::sum);
            carsMeanKw.merge(use.limit(), Vectors.scaled(meanKw, use.factor()), Vectors::plus);
          }
        });
  }

  /** The circuits below the connection that have a limit. */
  public IntStream limited() {
    return IntStream.range(Circuits.CONNECTION + 1, tree.size())
        .filter(circuit -> circuits.hasLimit(circuit) || Double.isFinite(site.limitA(circuit)));
  }

  /** What the cars draw at this second, with the step's other load. */
  public double nowKw(int limit) {
    return circuits.baseKw(limit)[0] + carsNowKw.getOrDefault(limit, 0.0);
  }

  /** By step. */
  public double[] meanKw(int limit) {
    return Vectors.plus(
        circuits.baseKw(limit), carsMeanKw.getOrDefault(limit, new double[horizon.steps()]));
  }

  /** By step. */
  public double[] limitKw(int limit) {
    return circuits.limitKw(limit);
  }

  /**
   * Of the limits that a car loads, the one that has the least to spare for it between two seconds.
   * There is none if each has at least {@code enoughKw} to spare in every step.
   */
  public Optional<Integer> tightest(
      List<SiteLimits.Use> uses, long from, long to, double enoughKw) {
    int first = stepAt(from);
    int end = stepAt(to - 1) + 1;
    Function<SiteLimits.Use, DoubleStream> forTheCarKw =
        use -> Arrays.stream(spareKw(use.limit()), first, end).map(kw -> kw / use.factor());
    return uses.stream()
        .filter(use -> circuits.hasLimit(use.limit()))
        .filter(use -> forTheCarKw.apply(use).anyMatch(kw -> kw < enoughKw))
        .min(Comparator.comparingDouble(use -> forTheCarKw.apply(use).sum()))
        .map(SiteLimits.Use::limit);
  }

  private double[] spareKw(int limit) {
    return spareKw.computeIfAbsent(limit, own -> Vectors.minus(limitKw(own), meanKw(own)));
  }

  /** The step nearest to a second. */
  private int stepAt(long second) {
    long step = (second - horizon.startSecondOf(0)) / horizon.stepSeconds();
    return (int) Math.max(0, Math.min(horizon.steps() - 1, step));
  }
}
