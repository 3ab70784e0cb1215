package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.application.internal.stages.RatedPlan;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.MomentaryLoad;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/**
 * Makes a plan's warnings about cars and batteries that feed power back. They tell the user of
 * discharging options that have no effect, of an export limit that is exceeded, and of a plan that
 * may not be optimal because no charger can charge and discharge at once.
 */
public final class DischargeWarnings {
  private DischargeWarnings() {}

  /** What is surprising about the result. */
  static List<Warning> ofPlan(StepGoal goal, RatedPlan plan, boolean hardLimit) {
    Cars cars = plan.energies().cars;
    List<Warning> warnings = new ArrayList<>();
    if (plan.wasFixed() && plan.optimum().gap > 1e-6) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "Charging and discharging at once would pay in some steps, as at a negative price,"
                  + " but no charger does that. Each step was fixed to one direction, and the gap"
                  + " says how much better a plan could be."
                  + (plan.optimum().status == Status.PARTIAL
                          && plan.congestions().isEmpty()
                          && !hardLimit
                      ? " That leaves some cars short. A shorter "
                          + Option.STEP
                          + " or a higher "
                          + Option.RAMP
                          + " may serve them."
                      : "")));
    }
    BatteryBounds bands = cars.bands;
    if (bands != null
        && !hardLimit
        && plan.optimum().gap > 1e-6
        && IntStream.range(0, cars.size).anyMatch(car -> !bands.isInBand(car, 0))) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "A battery starts outside its band of charge, and stays inside once it is back. The"
                  + " gap also counts what leaving the band again would earn."));
    }
    if (cars.bands != null && !hardLimit) {
      ofMomentaryExport(goal, cars, plan.runs()).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** The options for discharging that have no effect, or cannot be kept. */
  static List<Warning> ofGoal(StepGoal goal, Cars cars) {
    List<Warning> warnings = new ArrayList<>();
    BatteryBounds bands = cars.bands;

    if (bands != null && goal.objective() != Objective.COST && Vectors.max(bands.wear) > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Wear prices the plan, but does not steer the objective "
                  + goal.objective().name().toLowerCase(Locale.ROOT)
                  + "."));
    }
    double[] freeKw = goal.circuits.freeExportKw(Circuits.CONNECTION);
    List<Interval> times = goal.horizon.intervalsWhere(step -> freeKw[step] < 0);
    if (!times.isEmpty() && (bands != null || goal.goal.exportLimitKw().isPresent())) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The generation alone is above the export limit from "
                  + Times.mention(times, goal.horizon.zone())
                  + ". The fleet adds nothing to it then, but need not take it up."));
    }
    return warnings;
  }

  /** The warning for an export limit at a site where nothing can discharge. */
  public static List<Warning> ofUnusedExportLimit(Goal goal, boolean canDischarge) {
    return canDischarge || goal.exportLimitKw().isEmpty()
        ? List.of()
        : List.of(
            new Warning(
                Warning.Kind.NO_EFFECT,
                Option.EXPORT_LIMIT + " only bounds discharging, and nothing here can discharge."));
  }

  private static Optional<Warning> ofMomentaryExport(StepGoal goal, Cars cars, Runs runs) {
    if (Arrays.stream(goal.exportLimitKw).noneMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double[] peakKw = MomentaryLoad.peakKwPerStep(cars, runs.reversed());
    double[] freeKw = goal.circuits.freeExportKw(Circuits.CONNECTION);
    IntToDoubleFunction excessKw = step -> peakKw[step] * (1 - 1e-7) - Math.max(0, freeKw[step]);
    return IntStream.range(0, peakKw.length)
        .filter(step -> excessKw.applyAsDouble(step) > 1e-4)
        .boxed()
        .max(Comparator.comparingDouble(excessKw::applyAsDouble))
        .map(
            step ->
                new Warning(
                    Warning.Kind.LIMIT_AT_RISK,
                    String.format(
                        Locale.ROOT,
                        "The export limit of %s holds on each step's mean, but the site feeds in"
                            + " %s for part of the step from %s. For a fuse, add "
                            + Option.HARD_LIMIT
                            + ".",
                        Numbers.quantity(goal.exportLimitKw[step], "kW"),
                        Numbers.quantityApart(
                            peakKw[step] - goal.baseKw[step], goal.exportLimitKw[step], "kW"),
                        Times.mention(goal.horizon.startOf(step), goal.horizon.zone()))));
  }
}
