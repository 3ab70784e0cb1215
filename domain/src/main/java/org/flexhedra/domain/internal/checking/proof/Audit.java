package org.flexhedra.domain.internal.checking.proof;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.Runs;

/**
 * Verifies a stored plan from its files alone, for the command {@code verify}, and holds what that
 * has shown. It checks every car's runs, every limit, the figures that the files state, and the
 * proof of how close to optimal the plan is.
 *
 * @param value the objective that the runs give
 * @param lowerBound an objective that no plan can be below
 * @param gap how far the value is above the bound, relative to the value's size, or to 1 if that is
 *     more
 * @param roundingOfGap how much of the gap the files' decimals could explain
 * @param shortCars the number of cars that get less than their minimum
 * @param energies what the runs give the own cars of the plan in each step
 */
public record Audit(
    double value,
    double lowerBound,
    double gap,
    double roundingOfGap,
    int shortCars,
    double shortfallKwh,
    StepEnergies energies) {
  /** The gap up to which a plan is called optimal. */
  public static final double OPTIMAL_GAP = 1e-6;

  /**
   * Checks every run, every limit, the stated figures and the gap.
   *
   * @param real the plan's own cars, which are the first of the proof's. The others are only
   *     expected
   * @throws AuditFailure at the first thing that is wrong
   */
  public static Audit of(Proof proof, Cars real, Runs runs, StatedFigures claims) {
    ChargingProblem problem = proof.problem;
    StepGoal goal = problem.goal();
    StepEnergies all = RunAudit.energiesOf(problem.cars(), runs);
    StepEnergies own = real.size == all.cars.size ? all : all.ofFirst(real);
    FileRounding rounding = new FileRounding(all);
    double[] missingKwh = FileRounding.missingKwh(all);
    int[] shortCars = IntStream.range(0, real.size).filter(car -> missingKwh[car] > 0).toArray();
    AuditFailure.unless(
        shortCars.length == 0 || claims.isPartial(),
        () ->
            quoted(real.id(shortCars[0]))
                + " gets "
                + Numbers.rounded(missingKwh[shortCars[0]])
                + " kWh less than it needs.");
    LimitAudit.check(problem, all, runs, rounding);
    if (real.size < all.cars.size) {
      LimitAudit.check(problem, own, runs, rounding);
    }
    if (shortCars.length > 0 && !claims.ranOutOfTime()) {
      PriorityAudit.check(problem, own, missingKwh, rounding);
    }
    double shortfallKwh = Vectors.sum(missingKwh, 0, real.size);
    ClaimAudit.check(claims, proof, own, shortfallKwh, rounding);

    double value =
        TwoWayValue.of(goal.withoutReserve(), all)
            - claims.reserve().map(stated -> stated.asked().income(stated.heldKw())).orElse(0.0);
    double bound = proof.lowerBound(missingKwh);
    double size = Math.max(1, Math.abs(value));
    double slack =
        rounding.ofValue(goal, all.cars, all.loadKwh())
            + roundingOfBound(proof, rounding)
            + goal.terms.roundingOfValue(Vectors.sum(all.cars.mostKwh));

    if (goal.terms.isMoney()) {
      slack =
          Math.min(slack, FileRounding.mostOfMoney(goal, all.loadKwh()) + 1e-3 * Math.abs(value));
    }
    double gap = Math.max(0, value - bound) / size;
    double claimed = claims.isOptimal() ? Math.min(claims.gap(), OPTIMAL_GAP) : claims.gap();
    AuditFailure.unless(
        gap <= claimed + slack / size,
        () ->
            String.format(
                Locale.ROOT,
                "The marginal prices prove a gap of only %.3g, where the summary claims %.3g. At"
                    + " them, the objective of %s could fall to %s.",
                gap,
                claimed,
                Numbers.plain(value),
                Numbers.plain(bound)));
    return new Audit(
        value, Math.min(value, bound), gap, slack / size, shortCars.length, shortfallKwh, own);
  }

  /**
   * The cars and the limits have six decimals too. The prices that count are those of the
   * objective, so that no multiplier can buy itself an allowance.
   */
  private static double roundingOfBound(Proof proof, FileRounding rounding) {
    ConnectionBound ranges = proof.ranges;
    StepGoal goal = proof.problem.goal();
    double steepest =
        IntStream.range(0, ranges.mostKwh.length)
            .mapToDouble(
                step ->
                    Math.max(
                        Math.abs(ranges.slope(step, ranges.leastKwh[step])),
                        Math.abs(ranges.slope(step, ranges.mostKwh[step]))))
            .max()
            .orElse(0);
    return rounding.allKwh
        * (steepest
            + goal.terms.steepestSharedPrice()
            + Optional.ofNullable(proof.onSlots.rules.hedge()).map(Hedge::price).orElse(0.0));
  }

  /** A user's text on one line, and harmless to a terminal. */
  static String quoted(String name) {
    return "\"" + name.replaceAll("\\p{C}", " ") + "\"";
  }

  static String nameOf(StepGoal goal, int limit) {
    return goal.circuits.site.nameOf(limit).replaceAll("\\p{C}", " ");
  }
}
