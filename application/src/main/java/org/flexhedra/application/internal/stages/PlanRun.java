package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * Everything that the {@link Pipeline} produced for one task: the checked schedules, what became of
 * each input row, and how long each stage took. The public class {@code Plan} presents it to users,
 * and the controller of a live site reads it directly.
 *
 * @param expectedArrivals the number of cars to come that the plan was to keep room for
 * @param replan plans the same task under other rules, for comparison
 */
public record PlanRun(
    PlanTask task,
    StepGoal goal,
    PlanAttempts.Result result,
    RowOutcomes rows,
    int expectedArrivals,
    Function<CarRules, Optional<PlanAttempts.Result>> replan,
    Map<Stage, Duration> times) {
  public RatedPlan schedules() {
    return result.schedules();
  }

  /** The run of the same task under other rules, if they allow a plan. */
  public Optional<PlanRun> under(CarRules rules) {
    return replan
        .apply(rules)
        .map(found -> new PlanRun(task, goal, found, rows, expectedArrivals, replan, Map.of()));
  }
}
