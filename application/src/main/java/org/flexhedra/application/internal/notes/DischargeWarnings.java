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
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.MomentaryLoad;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/** Words what is surprising about discharging. */
public final class DischargeWarnings {
  private DischargeWarnings() {}

  public static List<String> of(StepGoal goal, RatedPlan plan, boolean hardLimit) {
    Cars cars = plan.energies().cars;
    List<String> warnings = ofGoal(goal, cars);
    if (plan.wasFixed() && plan.optimum().gap > 1e-6) {
      warnings.add(
          "Charging and discharging at once would pay in some steps, as at a negative price, but no"
              + " charger does that. Each step was fixed to one direction, and the gap says how"
              + " much better a plan could be."
              + (plan.optimum().status == Status.PARTIAL
                      && plan.congestions().isEmpty()
                      && !hardLimit
                  ? " That leaves some cars short. A shorter "
                      + Option.STEP
                      + " or a higher "
                      + Option.RAMP
                      + " may serve them."
                  : ""));
    }
    if (cars.bands != null && !hardLimit) {
      ofMomentaryExport(goal, cars, plan.runs()).ifPresent(warnings::add);
    }
    return warnings;
  }

  public static List<String> ofGoal(StepGoal goal, Cars cars) {
    List<String> warnings = new ArrayList<>();
    BatteryBounds bands = cars.bands;
    if (bands == null && goal.goal.exportLimitKw().isPresent()) {
      warnings.add(
          Option.EXPORT_LIMIT + " only bounds discharging, and nothing here can discharge.");
    }
    if (bands != null && goal.objective() != Objective.COST && Vectors.max(bands.wear) > 0) {
      warnings.add(
          "Wear prices the plan, but does not steer the objective "
              + goal.objective().name().toLowerCase(Locale.ROOT)
              + ".");
    }
    double[] freeKw = goal.circuits.freeExportKw(Circuits.CONNECTION);
    List<Interval> times = goal.horizon.intervalsWhere(step -> freeKw[step] < 0);
    if (!times.isEmpty() && (bands != null || goal.goal.exportLimitKw().isPresent())) {
      warnings.add(
          "The generation alone is above the export limit from "
              + Times.local(times, goal.horizon.zone())
              + ". The fleet adds nothing to it then, but need not take it up.");
    }
    return warnings;
  }

  private static Optional<String> ofMomentaryExport(StepGoal goal, Cars cars, Runs runs) {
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
                String.format(
                    Locale.ROOT,
                    "The export limit of %s kW holds on each step's mean, but the site feeds in"
                        + " %s kW for part of the step from %s. For a fuse, add "
                        + Option.HARD_LIMIT
                        + ".",
                    Numbers.rounded(goal.exportLimitKw[step]),
                    Numbers.roundedApart(
                        peakKw[step] - goal.baseKw[step], goal.exportLimitKw[step]),
                    Times.local(goal.horizon.startOf(step), goal.horizon.zone())));
  }
}
