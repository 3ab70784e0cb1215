package org.flexhedra.application;

import java.time.Duration;
import java.util.Map;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.cost.StepGoal;

/** The best load of an aggregate, and the dispatch that lets each car find its part of it. */
public final class Optimised extends Outcome {
  private final Dispatch dispatch;

  Optimised(StepGoal goal, Optimum optimum, Dispatch dispatch, Map<Stage, Duration> times) {
    super(goal, optimum, times);
    this.dispatch = dispatch;
  }

  /** The load as a mix of orders. */
  public Dispatch dispatch() {
    return dispatch;
  }
}
