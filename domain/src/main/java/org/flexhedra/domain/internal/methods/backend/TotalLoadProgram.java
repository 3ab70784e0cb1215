package org.flexhedra.domain.internal.methods.backend;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.Ramp;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.solver.Program;
import org.jspecify.annotations.Nullable;

/**
 * Writes the part of a linear or quadratic program that concerns only the fleet's total energy in
 * each time step: what to minimise, the grid connection's power limit, the limit on changes of
 * power, and the charges on peaks. The planning methods {@code facets}, {@code lifted} and {@code
 * direct} all start from it, and add their own description of the cars.
 *
 * <p>The first variables are the steps' energies, in units of a step's mean energy. After them come
 * <em>helpers</em>, auxiliary variables for each peak, for distances from a signal, or for the
 * energy above a change of price.
 */
final class TotalLoadProgram {
  private static final double NONE = Double.NEGATIVE_INFINITY;

  final StepGoal goal;
  final Envelope fleet;
  final int steps;
  final double unitKwh;

  /** The program with no cars. */
  final Program program;

  private final List<PeakCharge> peaks;
  // For each peak, the lowest that can be billed.
  private final double[] lowestPeakKwh;
  // Null unless the objective is a distance that helpers can state.
  private final @Nullable Tracking linearTracking;
  private final SeparableCost withKinks;
  // The cost of the steps' own variables. The kinks are left to helpers.
  private final SeparableCost cost;
  // What one unit of the program's objective is in the terms of `cost`.
  private final double costUnit;

  TotalLoadProgram(StepGoal goal, Envelope fleet) {
    this.goal = goal;
    this.fleet = fleet;
    steps = fleet.steps();
    unitKwh = fleet.unitKwh();
    peaks = goal.terms.peaks();
    // A reward must not rest on this bound, or its rows would not share its whole price.
    double[] ceilingKwh = Vectors.plus(fleet.most.ceilingKwh(), Vectors.filled(steps, unitKwh));
    lowestPeakKwh =
        peaks.stream().mapToDouble(peak -> peak.lowestKwh(new double[steps], ceilingKwh)).toArray();
    Tracking tracking = goal.terms.tracking();
    linearTracking = tracking != null && tracking.isLinear() ? tracking : null;
    withKinks =
        linearTracking != null
            ? SeparableCost.linear(new double[steps], 0, goal.roomKwh)
            : goal.separable();
    cost = withKinks.withoutKinks();
    double largest = linearTracking != null ? 1 : goal.terms.peakPrice() / steps;
    for (int step = 0; step < steps; step++) {
      largest =
          Math.max(
              largest, Math.max(Math.abs(linear(step)), cost.element(step).square() * unitKwh));
      for (StepCost.Kink kink : withKinks.element(step).kinks()) {
        largest = Math.max(largest, kink.rise());
      }
    }
    costUnit = unitKwh * (largest > 0 ? largest : 1);
    program = start().build();
  }

  // The spare holds what the steps do not, so its cost is a gain in each of them.
  private double linear(int step) {
    return cost.element(step).marginal(0) - cost.sparePrice();
  }

  /** A program to which a method adds its account of the cars. */
  Program.Builder start() {
    Program.Builder builder = Program.builder();
    double[] floorKwh = fleet.least.floorKwh();
    double[] ceiling = fleet.most.ceilingKwh();
    for (int step = 0; step < steps; step++) {
      ceiling[step] = Math.min(ceiling[step], goal.roomKwh[step]) / unitKwh;
      builder.variable(
          Math.min(floorKwh[step] / unitKwh, ceiling[step]),
          ceiling[step],
          linear(step) * unitKwh / costUnit);
      builder.product(step, step, cost.element(step).square() * unitKwh * unitKwh / costUnit);
    }
    Ramp ramp = goal.ramp();
    for (int step = 1; step < steps; step++) {
      if (ramp.canBind(step, unitKwh * Math.max(ceiling[step - 1], ceiling[step]))) {
        builder.row(
            ramp.leastRiseKwh(step) / unitKwh,
            ramp.mostRiseKwh(step) / unitKwh,
            new int[] {step - 1, step},
            -1,
            1);
      }
    }
    IntStream.range(0, peaks.size())
        .forEach(index -> addPeak(builder, peaks.get(index), lowestPeakKwh[index], ceiling));
    if (linearTracking != null) {
      addDistances(builder, linearTracking, ceiling);
    }
    for (int step = 0; step < steps; step++) {
      for (StepCost.Kink kink : withKinks.element(step).kinks()) {
        if (kink.kwh() / unitKwh < ceiling[step]) {
          int above = builder.variable(0, ceiling[step] + 1, kink.rise() * unitKwh / costUnit);
          builder.row(NONE, kink.kwh() / unitKwh, new int[] {step, above}, 1, -1);
        }
      }
    }
    return builder;
  }

  /** The most that each step can take under its limit and under the peaks of a program's answer. */
  double[] roomUnderPeaks(double[] values) {
    double[] roomKwh = goal.roomKwh;
    for (int index = 0; index < peaks.size(); index++) {
      roomKwh = peaks.get(index).roomUnder(peakKwh(values, index), roomKwh);
    }
    // A step under no peak charge and no limit still needs a finite room to measure distances from.
    return Arrays.stream(roomKwh)
        .map(kwh -> Double.isFinite(kwh) ? kwh : fleet.totalKwh() + unitKwh)
        .toArray();
  }

  private double peakKwh(double[] values, int index) {
    return lowestPeakKwh[index] + Math.max(0, values[steps + index]) * unitKwh;
  }

  /**
   * The goal's costs once the peaks of a program's answer are chosen, which are separable. A demand
   * charge is then a limit. A block of reserve is a floor, below which each kWh loses its income.
   */
  SeparableCost underPeaks(double[] values) {
    SeparableCost chosen = withKinks.limitedTo(roomUnderPeaks(values));
    StepCost[] costs = IntStream.range(0, steps).mapToObj(chosen::element).toArray(StepCost[]::new);
    for (int index = 0; index < peaks.size(); index++) {
      PeakCharge peak = peaks.get(index);
      for (int step : peak.isReward() ? peak.steps() : new int[0]) {
        double floorKwh = peak.fleetKwhAt(peakKwh(values, index), step);
        costs[step] =
            floorKwh > 0
                ? costs[step].cheaperBelow(
                    floorKwh, -peak.price() * peak.weight().applyAsDouble(step))
                : costs[step];
      }
    }
    return chosen.withSteps(step -> costs[step]);
  }

  /** The helper is the peak's height above the lowest that can be billed. */
  private void addPeak(
      Program.Builder builder, PeakCharge charge, double lowestKwh, double[] ceiling) {
    double range = (charge.billedKwh(new double[steps]) - lowestKwh) / unitKwh;
    int peak =
        builder.variable(
            0, Math.max(range, Vectors.max(ceiling)) + 1, charge.price() * unitKwh / costUnit);
    for (int step : charge.steps()) {
      double headroom = (lowestKwh - charge.baseKwh()[step]) / unitKwh;
      double weight = charge.weight().applyAsDouble(step);
      if (headroom < Math.max(0, weight * ceiling[step])) {
        builder.row(NONE, headroom, new int[] {step, peak}, weight, -1);
      }
    }
  }

  private void addDistances(Program.Builder builder, Tracking tracking, double[] ceiling) {
    double[] signal = Vectors.scaled(tracking.signalKwh(), 1 / unitKwh);
    double farthest = Vectors.maxAbs(signal) + Vectors.max(ceiling) + 1;
    int distance = -1;
    for (int step = 0; step < steps; step++) {
      if (step == 0 || tracking.norm() == 1) {
        distance = builder.variable(0, farthest, 1);
      }
      builder.row(NONE, signal[step], new int[] {step, distance}, 1, -1);
      builder.row(NONE, -signal[step], new int[] {step, distance}, -1, -1);
    }
  }

  /** The values of the variables for a load, with each helper as low as it can be. */
  double[] valuesOf(double[] energyKwh) {
    double[] totals = Arrays.copyOf(Vectors.scaled(energyKwh, 1 / unitKwh), program.variables());
    double[] values = totals.clone();
    for (Program.Row row : program.rows()) {
      int helper = row.variable(1);
      if (helper >= steps) {
        values[helper] = Math.max(values[helper], row.sum(totals) - row.upper());
      }
    }
    return values;
  }

  /**
   * The most by which the goal's objective at a load can exceed the optimum. The duals price the
   * rows that couple the steps, which leaves a separable problem whose optimum is a lower bound.
   * That holds for any duals at all.
   */
  Certificate certify(
      double[] energyKwh, double[] duals, SeparableSolver solver, Deadline deadline) {
    double[] values = valuesOf(energyKwh);
    double[] pull = new double[values.length];
    double[] ramp = new double[steps];
    double[] shared = new double[steps * Math.max(1, peaks.size())];
    double excess = 0;
    for (int index = 0; index < Math.min(duals.length, program.rows().size()); index++) {
      Program.Row row = program.rows().get(index);
      double bound = duals[index] > 0 ? row.upper() : row.lower();
      if (Double.isFinite(bound) && Double.isFinite(duals[index])) {
        excess += duals[index] * (bound - row.sum(values));
        if (row.variable(1) < steps) {
          ramp[row.variable(1)] += duals[index] * costUnit / unitKwh;
        } else if (row.variable(1) < steps + sharedHelpers()) {
          int term = peaks.isEmpty() ? 0 : row.variable(1) - steps;
          shared[term * steps + row.variable(0)] +=
              duals[index] * row.factor(0) * costUnit / unitKwh;
        }
        for (int term = 0; term < row.terms(); term++) {
          pull[row.variable(term)] += duals[index] * row.factor(term);
        }
      }
    }
    for (int helper = steps; helper < values.length; helper++) {
      double net = program.cost(helper) + pull[helper];
      excess += net * (values[helper] - (net < 0 ? program.upper(helper) : 0));
    }
    SeparableCost priced =
        cost.plus(Vectors.scaled(Arrays.copyOf(pull, steps), costUnit / unitKwh));
    Multipliers multipliers =
        solver
            .solve(priced, deadline, share -> {})
            .map(found -> found.multipliers)
            .orElse(Multipliers.of(priced.prices(), fleet));
    return new Certificate(
        inGoalTerms(
            Math.max(0, excess * costUnit + priced.gap(energyKwh, multipliers, fleet)), energyKwh),
        () ->
            multipliers
                .duals()
                .with(sharedHelpers() > 0 ? shared : null, ramp)
                .times(goal.terms.objectivePerUnit()));
  }

  /** The number of helpers for the peaks or the distances, which come first. */
  private int sharedHelpers() {
    return linearTracking == null ? peaks.size() : linearTracking.norm() == 1 ? steps : 1;
  }

  /** Turns an excess of the program's cost into an excess of the goal's objective. */
  private double inGoalTerms(double excess, double[] energyKwh) {
    Tracking tracking = goal.terms.tracking();
    if (tracking == null) {
      return excess + goal.terms.beyondConvexPart(energyKwh);
    }
    double distanceKw = goal.value(energyKwh, fleet);
    double hours = tracking.stepHours();
    if (tracking.isLinear()) {
      return Math.min(distanceKw, excess / hours);
    }
    double halfSquare = Math.pow(distanceKw * hours, 2) / 2;
    return tracking.fitsAProgram()
        ? Math.max(0, distanceKw - tracking.distanceKwAt(halfSquare - excess))
        : distanceKw;
  }
}
