package org.flexhedra.domain.internal.model.aggregate;

import java.util.Arrays;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A site's circuits as an aggregate stores them: every limit in kW, and all other load as a value
 * for each step. Circuits are known by their numbers in the tree.
 *
 * @param tree the circuits, with those limits that never change
 * @param limitsKw the other limits, and that of the connection. A step may have an infinite one
 * @param loadsKw the other load that hangs on a circuit itself, less any generation
 */
public record SiteWiring(
    Circuits tree, SortedMap<Integer, double[]> limitsKw, SortedMap<Integer, double[]> loadsKw) {
  /** No circuits, no limit and no other load. */
  public static final SiteWiring NONE =
      new SiteWiring(Circuits.builder().build(), new TreeMap<>(), new TreeMap<>());

  /** Only the limits and the other load of a goal, on some steps. */
  public static StepGoal limitsOf(Goal goal, Horizon horizon) {
    if (goal.rampKw().isPresent()) {
      throw new InvalidInputException(
          "An aggregate cannot hold a site's ramp. Leave out "
              + Option.RAMP
              + ", or plan the site's sessions themselves.");
    }
    Goal.Builder site =
        Goal.builder()
            .circuits(goal.circuits())
            .voltage(goal.voltage())
            .firmGenerationPercent(goal.firmGenerationPercent());
    goal.limitKw().ifPresent(site::limit);
    goal.limitA().ifPresent(site::limitA);
    goal.baseLoadKw().ifPresent(site::baseLoad);
    goal.generationKw().ifPresent(site::generation);
    goal.circuitLimitsKw().forEach(site::circuitLimit);
    goal.circuitLoadsKw().forEach(site::circuitLoad);
    goal.unevenLoadsKw().forEach(site::unevenLoad);
    return new StepGoal(site.build(), horizon);
  }

  /**
   * The wiring of a site.
   *
   * @param use how all cars under a limit in amperes load the lines
   */
  public static SiteWiring of(StepGoal site, LineUse use) {
    StepCircuits circuits = site.circuits.withLinesAsKw(use);
    Circuits given = circuits.tree;
    Circuits.Builder tree = Circuits.builder();
    SortedMap<Integer, double[]> limitsKw = new TreeMap<>();
    for (int circuit = 0; circuit < given.size(); circuit++) {
      boolean isWired =
          circuit != Circuits.CONNECTION
              && circuits.isConstant(circuit)
              && circuits.site.linesOf(circuit).findAny().isEmpty();
      if (circuit != Circuits.CONNECTION) {
        tree.add(
            given.name(circuit),
            given.name(given.parent(circuit)),
            isWired ? given.limitKw(circuit) : Double.POSITIVE_INFINITY);
      }
      double[] kw = isWired ? new double[0] : circuits.firmLimitKw(circuit);
      if (Arrays.stream(kw).anyMatch(Double::isFinite)) {
        limitsKw.put(circuit, kw);
      }
    }
    SortedMap<Integer, double[]> loadsKw = new TreeMap<>();
    site.goal
        .circuitLoadsKw()
        .forEach((name, kw) -> loadsKw.put(given.numberOf(name), kw.meanPerStep(site.horizon)));
    loadsKw.put(
        Circuits.CONNECTION,
        Vectors.minus(
            site.goal.baseLoadKw().orElse(Series.constant(0)).meanPerStep(site.horizon),
            site.generationKw));
    loadsKw.values().removeIf(kw -> Arrays.stream(kw).allMatch(value -> value == 0));
    return new SiteWiring(tree.build(), limitsKw, loadsKw);
  }

  /** Whether the cars are free of any circuit, limit and other load. */
  public boolean isNone() {
    return tree.size() == 1 && limitsKw.isEmpty() && loadsKw.isEmpty();
  }

  /** A circuit's limit in each step, which is infinite where it has none. */
  double[] limitKw(int circuit, int steps) {
    return Objects.requireNonNullElseGet(
        limitsKw.get(circuit), () -> Vectors.filled(steps, tree.limitKw(circuit)));
  }

  /** The goal of the site on its own, with no objective yet. */
  public Goal goal() {
    Goal.Builder goal = Goal.builder().circuits(tree);
    limitsKw.forEach(
        (circuit, kw) -> {
          if (circuit == Circuits.CONNECTION) {
            goal.limit(Series.perStep(kw));
          } else {
            goal.circuitLimit(tree.name(circuit), Series.perStep(kw));
          }
        });
    loadsKw.forEach(
        (circuit, kw) -> {
          if (circuit == Circuits.CONNECTION) {
            goal.baseLoad(Series.perStep(kw));
          } else {
            goal.circuitLoad(tree.name(circuit), Series.perStep(kw));
          }
        });
    return goal.build();
  }
}
