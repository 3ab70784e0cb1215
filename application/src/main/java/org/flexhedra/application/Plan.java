package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.internal.notes.RowAccount;
import org.flexhedra.application.internal.notes.Warnings;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.VerifiedSchedules;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Baseline;
import org.flexhedra.domain.internal.cars.Shortfall;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.fuse.Room;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.runs.MomentaryLoad;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;

/** A verified plan: the total load, a schedule for each car, and the figures that judge them. */
public final class Plan extends Outcome implements Scheduled {
  private final VerifiedSchedules verified;
  private final Aggregate aggregate;
  private final Schedules schedules;
  private final RowAccount rowAccount;
  private final boolean hardLimit;
  private final double[] missingKwh;
  private final Lazy<Load> baseline;
  private final Lazy<double[]> momentaryKw;

  Plan(
      StepGoal goal,
      VerifiedSchedules verified,
      Aggregate aggregate,
      RowAccount rowAccount,
      boolean hardLimit,
      Map<Stage, Duration> times) {
    super(goal, verified.optimum(), times, rowAccount.spelling);
    this.verified = verified;
    this.aggregate = aggregate;
    this.rowAccount = rowAccount;
    this.hardLimit = hardLimit;
    schedules = new Schedules(verified.energies(), verified.runs());
    missingKwh =
        status() == Status.PARTIAL
            ? Shortfall.perCar(
                rowAccount.cars, verified.energies(), hardLimit ? Shortfall.NOISE_KWH : 0)
            : new double[0];
    baseline =
        new Lazy<>(() -> new Load(goal, Baseline.loadKwh(rowAccount.cars, schedules::energyKwh)));
    momentaryKw =
        new Lazy<>(() -> MomentaryLoad.peakKwPerStep(schedules.cars(), schedules.rawRuns()));
  }

  /** The load if each car took the same energy at full power from its arrival. */
  public Load baseline() {
    return baseline.get();
  }

  /** The greatest total load in any second, with the base load at its step's mean. */
  public double momentaryPeakKw() {
    return goal.peakKw(momentaryKw.get());
  }

  /** The required energy that the limit keeps out. */
  public double shortfallKwh() {
    return Vectors.sum(missingKwh);
  }

  /** When the limit is too low for each step's mean, and what limit would do. */
  public Optional<Congestion> congestion() {
    return Optional.ofNullable(verified.congestion());
  }

  /** The power that a hard limit leaves for the fleet, in order of time; empty without one. */
  public List<Run> hardRoom() {
    return hardLimit
        ? Room.of(goal).stream()
            .map(
                piece ->
                    new Run(
                        Instant.ofEpochSecond(piece.start()),
                        Instant.ofEpochSecond(piece.end()),
                        piece.kw()))
            .toList()
        : List.of();
  }

  /** The load as a mix of orders, where the method finds one and every car is served by it. */
  public Optional<Dispatch> dispatch() {
    return Optional.ofNullable(optimum.solution.dispatch)
        .filter(found -> status() != Status.PARTIAL)
        .map(dispatch -> dispatch.madeFor(aggregate.origin()));
  }

  @Override
  public Schedules schedules() {
    return schedules;
  }

  @Override
  public Aggregate aggregate() {
    return aggregate;
  }

  @Override
  public SessionCounts sessions() {
    return rowAccount.counts();
  }

  @Override
  public List<Problem> problems() {
    return rowAccount.problemsWith(missingKwh);
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = hardLimit ? Warnings.ofGoal(goal) : super.warnings();
    congestion()
        .ifPresent(
            congestion ->
                warnings.add(
                    congestion.marked()
                        + (hardLimit
                            ? " That is on each step's mean: a hard limit may need more."
                            : "")));
    if (hardLimit && Room.hidesBaseOverload(goal)) {
      warnings.add(
          "The base load alone is above the limit for part of a step. The fleet draws nothing then."
              + " A shorter "
              + Option.STEP
              + " names the times.");
    }
    if (hardLimit
        && shortfallKwh() > congestion().map(Congestion::shortfallKwh).orElse(0.0) + 1e-3) {
      warnings.add(
          "Under the hard limit, "
              + Numbers.plain(shortfallKwh())
              + " kWh found no room. A higher "
              + Option.LIMIT
              + ", a lower minimum power or a shorter "
              + Option.STEP
              + " may serve more.");
    }
    warnings.addAll(Warnings.ofCars(rowAccount.cars));
    if (goal.goal.limitKw().isPresent() && !hardLimit) {
      Warnings.addFinerLimit(warnings, goal);
      Warnings.addMomentaryExcess(warnings, goal, momentaryKw.get());
    }
    return new ArrayList<>(spelling.spell(warnings));
  }
}
