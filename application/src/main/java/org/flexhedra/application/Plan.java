package org.flexhedra.application;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.schedule.Baseline;
import org.flexhedra.domain.internal.schedule.MomentaryLoad;
import org.flexhedra.domain.schedule.Schedules;

/** A verified plan: the total load, a schedule for each car, and the figures that judge them. */
public final class Plan extends Outcome implements Scheduled {
  private final Aggregate aggregate;
  private final Schedules schedules;
  private final Intake intake;
  private final Lazy<Load> baseline;
  private final Lazy<double[]> momentaryKw;

  Plan(
      StepGoal goal,
      Aggregate aggregate,
      Optimum optimum,
      Schedules schedules,
      Intake intake,
      Map<Stage, Duration> times) {
    super(goal, optimum, times);
    this.aggregate = aggregate;
    this.schedules = schedules;
    this.intake = intake;
    baseline =
        new Lazy<>(() -> new Load(goal, Baseline.loadKwh(schedules.cars(), schedules::energyKwh)));
    momentaryKw =
        new Lazy<>(() -> MomentaryLoad.peakKwPerStep(schedules.cars(), schedules.rawRuns()));
  }

  /** The load if each car took the same energy at full power from its arrival. */
  public Load baseline() {
    return baseline.get();
  }

  /** The greatest total load in any second, which a car that joins mid-step can lift. */
  public double momentaryPeakKw() {
    return goal.peakKw(momentaryKw.get());
  }

  /** The load as a mix of orders, from the methods that find one. */
  public Optional<Dispatch> dispatch() {
    return Optional.ofNullable(optimum.solution.dispatch)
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
    return intake.counts();
  }

  @Override
  public List<Problem> problems() {
    return intake.problems();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = super.warnings();
    warnings.addAll(Warnings.ofCars(schedules.cars()));
    if (goal.goal.limitKw().isPresent()) {
      Warnings.addMomentaryExcess(warnings, goal, momentaryKw.get());
    }
    return warnings;
  }
}
