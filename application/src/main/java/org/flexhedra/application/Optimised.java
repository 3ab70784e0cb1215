package org.flexhedra.application;

import java.time.Duration;
import java.util.Map;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Spelling;

/** The best load of an aggregate, and the dispatch that lets each car find its part of it. */
public final class Optimised extends Outcome {
  private final Dispatch dispatch;

  Optimised(
      StepGoal goal,
      RatedLoad optimum,
      Dispatch dispatch,
      Map<Stage, Duration> times,
      Spelling spelling) {
    super(goal, optimum, times, spelling);
    this.dispatch = dispatch;
  }

  /** The load as a mix of orders. */
  public Dispatch dispatch() {
    return dispatch;
  }
}
