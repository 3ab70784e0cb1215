package org.flexhedra.application.internal.stages;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.flexhedra.application.Method;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.optimise.SplitOrFlow;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;

/**
 * Chooses the optimisation method for a problem, and refuses a method that the user named if it
 * cannot solve that problem. This is the one place that knows which method can handle discharging,
 * circuits, a demand charge and so on. {@link Optimiser} runs the choice.
 *
 * <p>Costs are <em>separable</em> if each time step's cost depends only on that step's load. Two
 * algorithms minimise such costs: {@code split} works on the aggregate, which describes what the
 * cars can do together, and {@code flow} works on the single cars.
 *
 * @param method never {@link Method#AUTO}
 * @param onAggregate whether separable costs are minimised by {@code split}, and not by {@code
 *     flow}. The methods that use a backend need one of the two as well
 * @param onlyOutline whether {@code split} may stop at an outline: a target load that has not yet
 *     been shown to be within the cars' reach
 */
record MethodChoice(Method method, boolean onAggregate, boolean onlyOutline) {

  /** What a problem may have that not every method can solve. */
  private enum Feature {
    DEVICES,
    CIRCUITS,
    COUPLED_STEPS,
    ONLY_AN_AGGREGATE;

    boolean isIn(MethodInput problem) {
      return switch (this) {
        case DEVICES -> problem.hasDevices();
        case CIRCUITS -> problem.goal().goal.limitsCircuits();
        case COUPLED_STEPS -> problem.goal().couplesSteps();
        case ONLY_AN_AGGREGATE -> problem.cars() == null;
      };
    }

    /** What is said of a method that cannot solve this feature. */
    String objection(StepGoal goal) {
      String use = " Use " + Option.METHOD;
      return switch (this) {
        case DEVICES ->
            (goal.circuits.site.hasLines()
                    ? "cannot keep limits in amperes for cars that discharge, are hedged or load"
                        + " different lines."
                    : "cannot plan discharging, or hedge against cars that leave early. Nor can it"
                        + " plan trips or charging curves.")
                + (use + " auto, interior or direct.");
        case CIRCUITS ->
            "works on the aggregate, which holds no circuits."
                + (use + " auto, " + (goal.couplesSteps() ? "facets" : "flow") + " or direct.");
        case COUPLED_STEPS ->
            (goal.reserve != null
                    ? "cannot serve a price for reserve, a demand charge or a ramp."
                    : "cannot serve a demand charge or a ramp.")
                + use
                + " facets, or auto.";
        case ONLY_AN_AGGREGATE ->
            "needs the cars, and an aggregate has none." + use + " auto, or plan the sessions.";
      };
    }
  }

  private static Set<Feature> solvedBy(Method method) {
    return switch (method) {
      case AUTO -> EnumSet.allOf(Feature.class);
      case SPLIT -> EnumSet.of(Feature.ONLY_AN_AGGREGATE);
      case FLOW -> EnumSet.of(Feature.CIRCUITS);
      case FACETS -> EnumSet.of(Feature.CIRCUITS, Feature.COUPLED_STEPS, Feature.ONLY_AN_AGGREGATE);
      case LIFTED -> EnumSet.of(Feature.COUPLED_STEPS, Feature.ONLY_AN_AGGREGATE);
      case DIRECT, INTERIOR -> EnumSet.of(Feature.DEVICES, Feature.CIRCUITS, Feature.COUPLED_STEPS);
    };
  }

  /**
   * Whether these cars are planned as devices, which may discharge, have costs of their own, or
   * could overload a line.
   */
  static boolean plansDevices(Method asked, StepGoal goal, Cars cars) {
    return needsDevicesAnyway(asked, cars)
        || (goal.circuits.site.hasLines() && !CircuitEnergyBounds.of(goal, cars).lines.isEmpty());
  }

  /** Whether these cars are planned as devices under any limits. */
  static boolean needsDevicesAnyway(Method asked, Cars cars) {
    return cars.followsLevels() || cars.rules.hedge() != null || asked == Method.INTERIOR;
  }

  /** The method to name for a plan in which none came to an end. */
  static Method named(Method asked, StepGoal goal, Cars cars) {
    return asked != Method.AUTO
        ? asked
        : plansDevices(asked, goal, cars)
            ? Method.INTERIOR
            : goal.couplesSteps() ? Method.FACETS : Method.FLOW;
  }

  /**
   * @param mayOutline whether the scheduler can work from an outline
   * @throws InvalidInputException if the method that was asked for cannot solve the problem
   */
  static MethodChoice of(Method asked, MethodInput problem, boolean mayOutline) {
    requireSolves(asked, problem);
    StepGoal goal = problem.goal();
    if (problem.hasDevices()) {
      return new MethodChoice(asked == Method.AUTO ? Method.INTERIOR : asked, false, false);
    }
    boolean outlines =
        mayOutline && !goal.couplesSteps() && (asked == Method.AUTO || asked == Method.SPLIT);
    Cars cars = problem.cars();
    boolean splits =
        cars == null
            || asked == Method.SPLIT
            || (asked != Method.FLOW
                && problem.knownNetwork().isPlain()
                && SplitOrFlow.prefersSplit(cars, problem.fleet(), goal.separable(), outlines));
    Method fastest = goal.couplesSteps() ? Method.FACETS : splits ? Method.SPLIT : Method.FLOW;
    return new MethodChoice(asked == Method.AUTO ? fastest : asked, splits, outlines);
  }

  private static void requireSolves(Method method, MethodInput problem) {
    for (Feature feature : Feature.values()) {
      if (!solvedBy(method).contains(feature) && feature.isIn(problem)) {
        throw new InvalidInputException(
            "The method "
                + method.name().toLowerCase(Locale.ROOT)
                + " "
                + feature.objection(problem.goal()));
      }
    }
  }

  /** The solver of separable costs that goes with this choice. */
  SeparableSolver separableSolver(MethodInput problem) {
    if (!onAggregate) {
      return SeparableSolver.flow(
          problem.fleet(), problem.knownCars(), problem.knownNetwork(), LoadSharingRules.ON_OFF);
    }
    return onlyOutline
        ? SeparableSolver.outline(problem.fleet(), problem.goal().horizon)
        : SeparableSolver.split(problem.fleet(), problem.goal().horizon);
  }
}
