package org.flexhedra.domain.internal.checking.schedules;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.EvenRuns;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.CircuitLoads;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.PayloadFit;
import org.jspecify.annotations.Nullable;

/**
 * The last stage of making a plan: checks that the schedules keep every rule before anyone sees
 * them, and is the only source of {@link VerifiedSchedules}. The rules of single cars and batteries
 * are in {@link DeviceRules}, and the site's limits are here. Loads are added up along the site's
 * own circuits, and not along the reduced graph that the optimiser used. Every comparison is
 * written so that NaN fails it.
 */
public final class Checker {
  private final ChargingProblem problem;
  private final StepGoal goal;
  private final Tolerance tolerance;

  public Checker(ChargingProblem problem, Tolerance tolerance) {
    this.problem = problem;
    this.tolerance = tolerance;
    goal = problem.goal();
  }

  /**
   * Checks a scheduler's energies: every device's rules, every limit on each step's mean, the ramp,
   * and that the devices add up to the load that was planned.
   */
  public Verdict checkEnergies(StepEnergies energies, double[] plannedKwh) {
    return verdict(
        () -> energies,
        new EvenRuns(energies),
        () -> {
          double[] loadKwh = DeviceRules.checkSteps(energies, tolerance);
          requireSum(loadKwh, plannedKwh, tolerance.unitKwh());
          requireMeans(energies, loadKwh);
        });
  }

  /** Checks runs that were laid out to keep every limit at every second, and the ramp. */
  public Verdict checkLayout(StepEnergies energies, Runs runs) {
    return verdict(
        () -> energies,
        runs,
        () -> {
          DeviceRules.checkRuns(problem.cars(), runs);
          requireHardLimits(runs);
          requireConnection(
              goal, energies.loadKwh(), Layout.unitKwh(problem.cars(), tolerance.unitKwh()));
        });
  }

  /** Checks schedules that join some cars' earlier runs to a new plan of the other cars. */
  public Verdict checkKept(StepEnergies energies, Runs runs) {
    return verdict(
        () -> energies,
        runs,
        () -> requireLimits(energies, DeviceRules.checkSteps(energies, tolerance), runs));
  }

  /** Whether schedules keep the site's limits and the ramp, whatever they do to each device. */
  public boolean keepsLimits(StepEnergies energies, Runs runs) {
    return violationOf(() -> requireLimits(energies, energies.loadKwh(), runs)) == null;
  }

  /**
   * Checks the problem's cars within verified schedules that have further cars after them. Taking
   * those cars' charging away can only break a ramp, or a limit on what is given back.
   */
  public Verdict checkFirstCars(VerifiedSchedules all) {
    StepEnergies energies = all.energies().ofFirst(problem.cars());
    return verdict(
        () -> energies,
        all.runs(),
        () -> {
          double[] loadKwh = energies.loadKwh();
          requireConnection(goal, loadKwh, tolerance.unitKwh());
          requireExportMeans(energies, loadKwh);
          requireWithin(problem.hardExportLimits(), problem.cars(), all.runs().reversed());
        });
  }

  /**
   * Checks that chargers which obey only their payloads keep every hard limit, in both directions.
   *
   * @param runs what the payloads will be printed from
   * @param fit knows the chargers and the limits
   */
  public static Verdict checkPayloads(PayloadFit fit, Runs runs) {
    Runs drawn = fit.drawn(runs).unjoined();
    return verdict(
        () -> Layout.energiesOf(fit.cars, runs),
        runs,
        () -> {
          requireWithin(fit.importLimits, fit.cars, drawn);
          requireWithin(fit.exportLimits, fit.cars, drawn.reversed());
        });
  }

  /**
   * Checks the load of a dispatch, which has no cars yet.
   *
   * @throws IllegalStateException if it is not the planned load, or breaks the limit or the ramp
   */
  public static void requireLoad(
      StepGoal goal, double[] loadKwh, double[] plannedKwh, double unitKwh) {
    try {
      requireSum(loadKwh, plannedKwh, unitKwh);
      requireConnection(goal, loadKwh, unitKwh);
    } catch (Violation violation) {
      throw violation.asFault();
    }
  }

  private static Verdict verdict(Supplier<StepEnergies> energies, Runs runs, Runnable rules) {
    Violation violation = violationOf(rules);
    return new Verdict(violation == null ? new VerifiedSchedules(energies, runs) : null, violation);
  }

  private static @Nullable Violation violationOf(Runnable rules) {
    try {
      rules.run();
      return null;
    } catch (Violation violation) {
      return violation;
    }
  }

  private static void requireSum(double[] loadKwh, double[] plannedKwh, double unitKwh) {
    for (int step = 0; step < plannedKwh.length; step++) {
      if (!(Math.abs(loadKwh[step] - plannedKwh[step]) <= StepGoal.LOAD_TOLERANCE * unitKwh)) {
        throw new Violation(
            "the cars take %s kWh in step %d, not %s"
                .formatted(loadKwh[step], step, plannedKwh[step]));
      }
    }
  }

  private void requireLimits(StepEnergies energies, double[] loadKwh, Runs runs) {
    requireMeans(energies, loadKwh);
    requireHardLimits(runs);
  }

  private void requireMeans(StepEnergies energies, double[] loadKwh) {
    requireConnection(goal, loadKwh, tolerance.unitKwh());
    CircuitLoads.forEach(goal.circuits.tree, energies, meansWithin(goal.circuits::roomKwh, 1));
    requireLineMeans(energies, meansWithin(goal.circuits::roomKwh, 1), false);
    requireExportMeans(energies, loadKwh);
  }

  private static void requireConnection(StepGoal goal, double[] loadKwh, double unitKwh) {
    if (!goal.allows(loadKwh, unitKwh)) {
      throw new Violation("the load breaks the limit or the ramp");
    }
  }

  private void requireExportMeans(StepEnergies energies, double[] loadKwh) {
    if (energies.cars.bands != null) {
      CircuitLoads.Sink rule = meansWithin(goal.circuits::exportRoomKwh, -1);
      rule.load(Circuits.CONNECTION, loadKwh, 0, loadKwh.length - 1);
      CircuitLoads.forEach(goal.circuits.tree, energies, rule);
      requireLineMeans(energies, rule, true);
    }
  }

  private void requireLineMeans(StepEnergies energies, CircuitLoads.Sink rule, boolean export) {
    CircuitLoads.byLine(goal.circuits.site, energies, export)
        .forEach((line, kwh) -> rule.load(line, kwh, 0, kwh.length - 1));
  }

  /** The rule that a circuit's load stays in its room. The direction is -1 for giving back. */
  private CircuitLoads.Sink meansWithin(BindingCircuits.SlotKwh rooms, int direction) {
    return (limit, kwh, from, to) -> {
      IntToDoubleFunction roomKwh = rooms.of(limit);
      for (int step = from; step <= to; step++) {
        if (!(direction * kwh[step] <= roomKwh.applyAsDouble(step) + tolerance.loadKwh())) {
          throw new Violation(
              (direction > 0 ? "the load" : "the power given back")
                  + " breaks the limit of "
                  + goal.circuits.site.nameOf(limit));
        }
      }
    };
  }

  private void requireHardLimits(Runs runs) {
    requireWithin(problem.hardLimits(), problem.cars(), runs);
    requireWithin(problem.hardExportLimits(), problem.cars(), runs.reversed());
  }

  private static void requireWithin(@Nullable HardLimits limits, Cars cars, Runs runs) {
    Optional<HardLimits.Breach> breach =
        Optional.ofNullable(limits).flatMap(own -> own.breach(cars, runs));
    if (breach.isPresent()) {
      throw new Violation(breach.get().toString(), breach.get());
    }
  }
}
