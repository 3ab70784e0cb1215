package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * A parameter object for {@link Controller#decide}, with what planning needs from outside: the
 * planner to run, the current electricity prices and the site's past sessions. The caller supplies
 * these on each call, so the controller needs no database or network of its own.
 *
 * @param settings the policy's own, with the present prices, the site's history and the solver to
 *     use
 * @param history gives the stays that the site has seen end, for a car that states nothing
 * @param feed the state of the market that gives the prices, if one does
 * @param keptUntil a car that left after this time is not forgotten, as the caller has yet to file
 *     its stay
 */
public record Surroundings(
    Pipeline pipeline,
    PlanSettings settings,
    Supplier<History> history,
    Optional<FeedStatus> feed,
    Guard guard,
    Instant keptUntil) {
  Surroundings offWholeSteps() {
    return new Surroundings(pipeline, settings.offWholeSteps(), history, feed, guard, keptUntil);
  }

  /** How a price feed stands. {@code whyNoMore} is a sentence for when its prices end too soon. */
  public record FeedStatus(boolean hasPrices, String whyNoMore) {}

  /**
   * Runs the heavy part of a round. The service waits for memory here, and turns a fault into a
   * refusal.
   */
  public interface Guard {
    /** Just does the work. */
    Guard NONE =
        new Guard() {
          @Override
          public <T> T run(Size size, Supplier<T> work) {
            return work.get();
          }
        };

    <T> T run(Size size, Supplier<T> work);
  }

  /**
   * How large a plan is.
   *
   * @param staySteps the steps of all its stays together
   * @param bytesBeyondHorizon the heap that is needed to look beyond the horizon
   */
  public record Size(Fleet fleet, StepGoal goal, long staySteps, long bytesBeyondHorizon) {}
}
