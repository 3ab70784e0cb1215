package org.flexhedra.application;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/** Whether a fleet can follow a signal, with the proof if it cannot. */
public final class SignalCheck {
  // Files round powers to six decimals, and a plan's own load must pass.
  private static final double TOLERANCE_KW = 1e-6;

  private final Horizon horizon;
  private final List<String> warnings;
  private final double[] signalKw;
  private final double[] nearestKw;
  private final List<Proof> proofs = new ArrayList<>();

  SignalCheck(Aggregate fleet, Outcome nearest) {
    horizon = fleet.horizon();
    warnings =
        nearest instanceof Plan plan
            ? plan.spelling.sentences(InputWarnings.ofAggregating(plan.schedules().cars().fleet))
            : List.of();
    signalKw = nearest.goal.signalKw;
    nearestKw = nearest.load().powerKw();
    double toleranceKw = TOLERANCE_KW + 1e-9 * fleet.envelope().unitKwh() / horizon.stepHours();
    // The nearest load fills to the brim the steps where it is below the signal, and empties the
    // others.
    addProof(fleet, true, step -> signalKw[step] - nearestKw[step] > toleranceKw);
    addProof(fleet, false, step -> nearestKw[step] - signalKw[step] > toleranceKw);
  }

  /**
   * The verdict on the signal that a plan tracked. This serves sessions on a horizon of any length.
   *
   * @throws InvalidInputException if the plan is not the optimum of tracking alone
   */
  @Internal
  public static SignalCheck of(Plan nearest) {
    Goal goal = nearest.goal();
    if (goal.objective() != Objective.TRACK
        || goal.limitKw().isPresent()
        || goal.rampKw().isPresent()
        || nearest.canDischarge()
        || nearest.solver().isPresent()
        || nearest.status() == Status.TIME_LIMIT) {
      throw new InvalidInputException(
          "Only a finished plan that tracks a signal, with no limit, ramp or backend, shows whether"
              + " it can be followed. Plan one.");
    }
    return new SignalCheck(nearest.aggregate(), nearest);
  }

  private void addProof(Aggregate fleet, boolean tooMuch, IntPredicate steps) {
    List<Interval> times = horizon.intervalsWhere(steps);
    if (!times.isEmpty()) {
      double askedKwh =
          IntStream.range(0, signalKw.length)
                  .filter(steps)
                  .mapToDouble(step -> signalKw[step])
                  .sum()
              * horizon.stepHours();
      proofs.add(
          new Proof(
              tooMuch, times, askedKwh, tooMuch ? fleet.mostKwh(steps) : fleet.leastKwh(steps)));
    }
  }

  /** Whether the fleet can follow the signal, to a millionth of a kW. */
  public boolean canFollow() {
    return proofs.isEmpty();
  }

  /** What the user should know of the verdict. */
  @Internal
  public List<String> warnings() {
    return warnings;
  }

  /** The steps that were checked. */
  public Horizon horizon() {
    return horizon;
  }

  /** The signal's mean in each step. */
  public double[] signalKw() {
    return signalKw.clone();
  }

  /** The nearest signal that the fleet can follow. It is the nearest in every p-norm. */
  public double[] nearestKw() {
    return nearestKw.clone();
  }

  /**
   * Why it cannot: the times when the signal asks for too much, and those when it asks for too
   * little.
   */
  public List<Proof> proofs() {
    return List.copyOf(proofs);
  }

  /**
   * Times in which, taken together, the signal lies beyond a bound of the fleet.
   *
   * @param tooMuch whether the signal is above the most, and not below the least
   * @param times the times
   * @param askedKwh the signal's energy in them
   * @param boundKwh the most, or the least, that the fleet can take in them
   */
  public record Proof(boolean tooMuch, List<Interval> times, double askedKwh, double boundKwh) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Proof {}

    /** By how much the signal misses the bound. */
    public double missKwh() {
      return Math.abs(askedKwh - boundKwh);
    }
  }
}
