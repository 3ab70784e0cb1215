package org.flexhedra.application;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.internal.notes.ResultWarnings;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;

/** A total load that was chosen for a goal, with the proof of how good it is. */
public abstract sealed class Outcome permits Plan, Optimised {
  final StepGoal goal;
  final RatedLoad optimum;
  private final Map<Stage, Duration> times;

  final Spelling spelling;

  Outcome(StepGoal goal, RatedLoad optimum, Map<Stage, Duration> times, Spelling spelling) {
    this.spelling = spelling;
    this.goal = goal;
    this.optimum = optimum;
    this.times = times;
  }

  /** How good it is. */
  public Status status() {
    return optimum.status;
  }

  /** Whether the time limit ended the search. The status {@link Status#PARTIAL} does not tell. */
  @Internal
  public boolean ranOutOfTime() {
    return optimum.solution.timedOut;
  }

  /** The goal that it was chosen for. */
  public Goal goal() {
    return goal.goal;
  }

  /** The goal as arrays. */
  @Internal
  public StepGoal stepGoal() {
    return goal;
  }

  /** The steps that it is on. */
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

  /** The load of the fleet. */
  public Load load() {
    return new Load(goal, optimum.solution.energyKwh);
  }

  /** What the user should know before acting on it, a sentence or two each. */
  public List<String> warnings() {
    return new ArrayList<>(spelling.sentences(ResultWarnings.ofLoad(goal, optimum)));
  }

  /** How long each stage took. */
  public Map<Stage, Duration> times() {
    return times;
  }
}
