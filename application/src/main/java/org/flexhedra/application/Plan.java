package org.flexhedra.application;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.schedule.Baseline;
import org.flexhedra.domain.internal.schedule.MomentaryLoad;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;

/** A verified plan: the total load, a schedule for each car, and the figures that judge them. */
public final class Plan {
  private final StepGoal goal;
  private final Aggregate aggregate;
  private final Optimum optimum;
  private final Schedules schedules;
  private final Intake intake;
  private final Map<Stage, Duration> times;
  private final Lazy<Load> baseline;
  private final Lazy<double[]> momentaryKw;

  Plan(
      StepGoal goal,
      Aggregate aggregate,
      Optimum optimum,
      Schedules schedules,
      Intake intake,
      Map<Stage, Duration> times) {
    this.goal = goal;
    this.aggregate = aggregate;
    this.optimum = optimum;
    this.schedules = schedules;
    this.intake = intake;
    this.times = times;
    baseline =
        new Lazy<>(() -> new Load(goal, Baseline.loadKwh(schedules.cars(), schedules::energyKwh)));
    momentaryKw =
        new Lazy<>(() -> MomentaryLoad.peakKwPerStep(schedules.cars(), schedules.rawRuns()));
  }

  /** How good the plan is. */
  public Status status() {
    return optimum.status;
  }

  /** The goal that was planned for. */
  public Goal goal() {
    return goal.goal;
  }

  /** The steps that the plan is on. */
  public Horizon horizon() {
    return goal.horizon;
  }

  /** The objective's value. */
  public double objectiveValue() {
    return optimum.objectiveValue;
  }

  /**
   * A proven bound on how far the objective is above the optimum, divided by the objective's size,
   * or by 1 if that is more.
   */
  public double gap() {
    return optimum.gap;
  }

  /** The method that ran; never {@link Method#AUTO}. */
  public Method method() {
    return optimum.method;
  }

  /** The name of the backend, if one ran. */
  public Optional<String> solver() {
    return Optional.ofNullable(optimum.solver);
  }

  /** The planned load of the fleet. */
  public Load load() {
    return new Load(goal, optimum.solution.energyKwh);
  }

  /** The load if each car took the same energy at full power from its arrival. */
  public Load baseline() {
    return baseline.get();
  }

  /** The greatest total load in any second, which a car that joins mid-step can lift. */
  public double momentaryPeakKw() {
    return goal.peakKw(momentaryKw.get());
  }

  /** What each car does. */
  public Schedules schedules() {
    return schedules;
  }

  /** All that the fleet could have done. */
  public Aggregate aggregate() {
    return aggregate;
  }

  /** The load as a mix of orders, from the methods that find one. */
  public Optional<Dispatch> dispatch() {
    return Optional.ofNullable(optimum.solution.dispatch);
  }

  /** What became of the rows of the input. */
  public SessionCounts sessions() {
    return intake.counts();
  }

  /** The sessions that were not planned just as they were given, by line. */
  public List<Problem> problems() {
    return intake.problems();
  }

  /** What the user should know before running the plan, a sentence or two each. */
  public List<String> warnings() {
    List<String> warnings = Warnings.of(goal, schedules.cars(), momentaryKw);
    warnings.addAll(Warnings.ofOptimum(optimum));
    return warnings;
  }

  /** How long each stage took. */
  public Map<Stage, Duration> times() {
    return times;
  }
}
