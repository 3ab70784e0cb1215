package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.RestOfStays;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Tells by how much a fleet that follows its schedules could change its load if it were called to,
 * with no car short and no limit broken on the steps' means. The schedules hold up to the call, and
 * the cars that are left are then planned again.
 */
public final class Calls {
  // Distinct prices for the other steps, so that no time goes into flattening them.
  private static final double TIE_BREAKING_PRICE = 1e-7;

  private final Optimiser optimiser;
  private final StepGoal goal;
  private final StepEnergies followed;
  private final Cars wholeStays;
  private final double[] plannedKwh;
  // More than the fleet's energy in a step can change by.
  private final double farKwh;

  /** The schedules are those of the problem's cars. */
  Calls(Optimiser optimiser, ChargingProblem problem, StepEnergies followed) {
    this.optimiser = optimiser;
    this.followed = followed;
    goal = problem.goal();
    Cars cars = problem.cars();
    wholeStays = cars.under(cars.rules.withMargin(0).withCalls(null).withHedge(null));
    plannedKwh = followed.loadKwh();
    farKwh =
        1
            + goal.horizon.stepHours()
                * IntStream.range(0, cars.size)
                    .mapToDouble(car -> cars.maxPowerKw(car) + cars.maxDischargeKw(car))
                    .sum();
  }

  /** Which way a call moves the load. */
  public enum Way {
    CUT(-1),
    RAISE(1);
    private final int sign;

    Way(int sign) {
      this.sign = sign;
    }
  }

  /** Whether a goal has a limit that could keep the cars from catching up after a call. */
  public static boolean canFailUnder(Goal goal) {
    return goal.limitKw().isPresent() || goal.exportLimitKw().isPresent() || goal.limitsCircuits();
  }

  /**
   * The greatest constant change that every call of some length within a block of steps can have. A
   * call is taken to last whole steps.
   */
  public double mostKw(Way way, int[] block, Duration length, Deadline deadline) {
    int end = block[block.length - 1] + 1;
    int steps = (int) Math.min(block.length, stepsOf(length));
    double mostKw = Double.POSITIVE_INFINITY;
    for (int start = block[0]; start + steps <= end && mostKw > 0; start++) {
      if (deadline.passed()) {
        throw new InvalidInputException(
            ErrorKind.TOO_LARGE,
            "The time ran out before every call was tried. Plan fewer cars or steps, or allow more"
                + " time.");
      }
      double[] changeKwh = changeKwh(way, start, new double[steps]);
      for (int place = 0; place < steps; place++) {
        mostKw =
            Math.min(
                mostKw,
                changeKwh[place]
                    / (goal.horizon.stepHours() * goal.horizon.openShare(start + place)));
      }
    }
    return mostKw;
  }

  /**
   * The part of some reserve that can be called at the start of any step. A call that starts within
   * a step is a mix of the two calls around it.
   *
   * @param uncountedKwh the load of the cars that a call does not pause
   * @param isTried the steps at whose start a call is tried
   */
  public double[] callableOf(
      StepReserve reserve,
      double[] heldKw,
      double[] uncountedKwh,
      Duration length,
      IntPredicate isTried) {
    double[] callableKw = heldKw.clone();
    int steps = (int) Math.min(heldKw.length, stepsOf(length));
    boolean endsWithinStep = length.toSeconds() % goal.horizon.stepSeconds() != 0;
    int end = lastStepAtRisk(uncountedKwh, steps, endsWithinStep);
    for (int start = 0; start <= end; start++) {
      int first = start;
      long last = goal.horizon.openSecondOf(start) + length.toSeconds();
      double[] hours =
          IntStream.range(start, Math.min(heldKw.length, start + steps))
              .mapToDouble(
                  step ->
                      Math.min(
                          reserve.hoursOf(step), (last - goal.horizon.openSecondOf(step)) / 3600.0))
              .toArray();
      double[] wantedKwh =
          IntStream.range(0, hours.length)
              .mapToDouble(place -> callableKw[first + place] * hours[place])
              .toArray();
      double[] cutKwh =
          isTried.test(start) && Vectors.max(wantedKwh) > 0
              ? changeKwh(Way.CUT, start, wantedKwh)
              : wantedKwh;
      for (int place = 0; place < hours.length; place++) {
        if (cutKwh[place]
            < wantedKwh[place]
                - StepGoal.LOAD_TOLERANCE * (1 + Math.abs(plannedKwh[start + place]))) {
          callableKw[start + place] = cutKwh[place] / hours[place];
        }
      }
    }
    return callableKw;
  }

  private long stepsOf(Duration length) {
    return (length.toSeconds() - 1) / goal.horizon.stepSeconds() + 1;
  }

  /**
   * The last step in which catching up might break a limit, or -1. After a call, the cars that
   * count can simply run their schedules up to some steps later. Only where that is too much for a
   * limit must they be planned again.
   *
   * @param endsWithinStep whether the delay is no whole number of steps. A car need not draw evenly
   *     within a step, so all of two steps' energy may then fall into one
   */
  private int lastStepAtRisk(double[] uncountedKwh, int delay, boolean endsWithinStep) {
    double[] countedKwh = Vectors.minus(plannedKwh, uncountedKwh);
    boolean hasOtherLimits =
        goal.goal.limitsCircuits()
            || (wholeStays.bands != null
                && (goal.goal.limitKw().isPresent() || goal.goal.exportLimitKw().isPresent()));
    return IntStream.range(0, plannedKwh.length)
        .filter(
            step ->
                hasOtherLimits
                    || IntStream.rangeClosed(Math.max(0, step - delay), step)
                        .anyMatch(
                            earlier ->
                                uncountedKwh[step]
                                        + countedKwh[earlier]
                                        + (endsWithinStep && earlier < step
                                            ? Math.max(0, countedKwh[earlier + 1])
                                            : 0)
                                    > goal.roomKwh[step] * (1 + StepGoal.LOAD_TOLERANCE)))
        .max()
        .orElse(-1);
  }

  /**
   * By how much the cars can change the energy of some steps together. The step that falls furthest
   * below its wanted change falls as little as it can.
   */
  private double[] changeKwh(Way way, int start, double[] wantedKwh) {
    Cars rest = RestOfStays.of(wholeStays, followed, start);
    if (rest.size == 0) {
      return new double[wantedKwh.length];
    }
    List<StepCost> costs =
        IntStream.range(0, plannedKwh.length)
            .mapToObj(
                step ->
                    step >= start && step < start + wantedKwh.length
                        ? StepCost.squaredDistanceTo(
                            plannedKwh[step] + way.sign * (wantedKwh[step - start] + farKwh),
                            0.5 / farKwh)
                        : StepCost.linear(TIE_BREAKING_PRICE * step))
            .toList();
    double[] loadKwh =
        optimiser
            .solve(optimiser.problemOf(goal.aimingAt(costs), rest), false)
            .orElseThrow()
            .optimum()
            .solution
            .energyKwh;
    return IntStream.range(start, start + wantedKwh.length)
        .mapToDouble(step -> Math.max(0, way.sign * (loadKwh[step] - plannedKwh[step])))
        .toArray();
  }
}
