package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.flexhedra.application.Method;
import org.flexhedra.application.Progress;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SiteSoFar;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.solver.Solvers;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of planning: turns a {@link PlanTask} into a checked charging schedule for each
 * car. It lays the task's sessions, prices and limits on the time steps, and hands that problem to
 * {@link PlanAttempts}. Every plan passes through here, whether it is for a file of sessions, a
 * replay of a log or a live site.
 */
public final class Pipeline {
  private final LongSupplier nanoClock;
  private final Supplier<Solvers> solvers;

  public Pipeline(LongSupplier nanoClock, Supplier<Solvers> solvers) {
    this.nanoClock = nanoClock;
    this.solvers = solvers;
  }

  /** A task's goal and sessions on its horizon. */
  private record Placed(ChargingProblem problem, RowOutcomes rows) {}

  private static Placed place(PlanTask task, Stopwatch watch) {
    StepGoal whole = new StepGoal(task.settings().goal(), task.horizon());
    SiteSoFar live = task.live();
    StepGoal goal = live == null ? whole : live.applyTo(whole);
    Uncertainty uncertainty = task.settings().uncertainty();
    CarRules rules =
        task.rules()
            .withMargin(uncertainty.margin().toSeconds())
            .withHedge(uncertainty.hedgeOf(goal))
            .withCalls(
                goal.reserve == null
                    ? null
                    : CallRule.of(goal.goal.market().reserveDuration())
                        .calledAt(goal.bands == null ? Long.MAX_VALUE : goal.bands.start())
                        .withGrace(live == null ? 0 : Schedule.NEAR_KWH));
    if (goal.reserve != null && live == null && uncertainty.expectsArrivals()) {
      throw new InvalidInputException(
          "A plan's reserve cannot rest on cars that are only expected. Leave out "
              + Option.EXPECT_ARRIVALS
              + ", or make an offer from the history.");
    }
    Cars cars = watch.time(Stage.AGGREGATE, () -> rules.place(task.fleet(), task.horizon()));
    ChargingProblem problem = ChargingProblem.of(goal, cars, task.settings().hardLimit());
    return new Placed(
        problem,
        new RowOutcomes(
            problem.cars(), task.skipped(), task.strict(), task.settings().solving().spelling()));
  }

  /** Refuses what {@link #run} would refuse in a task's inputs, and solves nothing. */
  public void checkInputs(PlanTask task) {
    ChargingProblem problem = place(task, Stopwatch.idle()).problem;
    Cars cars = problem.cars();
    for (int car = 0; car < cars.size; car++) {
      CarCircuits.circuitOf(problem.goal().circuits.tree, cars.fleet, cars.session[car]);
    }
  }

  /**
   * Plans a task.
   *
   * @throws InvalidInputException if the task cannot be served, or no plan was found
   */
  public PlanRun run(PlanTask task) {
    return attempt(task).orElseThrow();
  }

  /**
   * Plans a task, or else an easier one if the limits, the ramp or the time allow no plan of the
   * first.
   */
  public PlanRun runOrElse(PlanTask task, Supplier<PlanTask> easier) {
    Attempt<PlanRun> first = attempt(task);
    return first.failedAs(NoPlan.Reason.NOT_FOUND) ? run(easier.get()) : first.orElseThrow();
  }

  private Attempt<PlanRun> attempt(PlanTask task) {
    Stopwatch watch = new Stopwatch(nanoClock, task.settings().solving().progress());
    Deadline deadline = task.settings().solving().deadline(nanoClock);
    Placed placed = place(task, watch);
    ChargingProblem problem = placed.problem;
    StepGoal goal = problem.goal();
    Cars cars = problem.cars();
    StepEnergies.requireMemory(cars);
    PlanAttempts attempts = attemptsAt(task, deadline, task.previous());
    List<Session> standIns =
        task.settings().uncertainty().standInsOf(goal, cars, task.live() != null);
    Attempt<PlanAttempts.Result> found =
        Attempt.ofKernels(() -> attempts.run(problem, standIns, watch));
    // A live site has a fallback of its own, which knows what its chargers have been told.
    if (found.failedAs(NoPlan.Reason.NOT_FOUND) && task.live() == null && deadline.passed()) {
      found = PlanInHaste.of(problem, task).map(Attempt::of).orElse(found);
    }
    Duration timeLeft = deadline.remaining();
    return found.map(
        result ->
            new PlanRun(
                task,
                goal,
                result.atMostFeasibleIfFlattened(),
                placed.rows,
                standIns.size(),
                others -> forComparison(task, timeLeft, problem.under(others), standIns),
                watch.times()));
  }

  /**
   * The plan of the same sessions under other rules. It is empty if they allow no plan, or if the
   * time that the first plan has left is too short.
   */
  private Optional<PlanAttempts.Result> forComparison(
      PlanTask task, Duration timeLeft, ChargingProblem problem, List<Session> standIns) {
    if (timeLeft.isZero()) {
      return Optional.empty();
    }
    PlanAttempts attempts =
        attemptsAt(
            task.with(task.settings().with(task.settings().solving().withMethod(Method.AUTO))),
            task.settings().solving().timeLimit() == null
                ? Deadline.none()
                : Deadline.after(timeLeft, nanoClock),
            null);
    Attempt<PlanAttempts.Result> attempt =
        Attempt.ofKernels(() -> attempts.run(problem, standIns, Stopwatch.idle()));
    return attempt.failedAs(NoPlan.Reason.FAILED_CHECK)
        ? Optional.of(attempt.orElseThrow())
        : attempt.result();
  }

  /** All attempts at one plan share one deadline. */
  private PlanAttempts attemptsAt(
      PlanTask task,
      Deadline deadline,
      @Nullable Function<String, @Nullable List<PowerSpan>> previous) {
    return new PlanAttempts(
        task,
        (solving, watch) ->
            new Optimiser(solving, solvers, deadline, watch.progressOf(Stage.OPTIMISE)),
        previous);
  }

  /** The best schedules of cars whose stays are all known, and so need no margin and no hedge. */
  public RatedPlan withForesight(PlanTask task, StepGoal goal, Cars cars) {
    PlanAttempts attempts = attemptsAt(task, task.settings().solving().deadline(nanoClock), null);
    Stopwatch watch = new Stopwatch(nanoClock, task.settings().solving().progress());
    return attempts
        .withForesight(
            ChargingProblem.of(
                goal,
                goal.reserve == null
                    ? cars
                    : cars.under(
                        cars.rules.withCalls(CallRule.of(goal.goal.market().reserveDuration()))),
                task.settings().hardLimit()),
            watch)
        .orElseThrow();
  }

  public Optimiser optimiser(SolveSettings solving, Stopwatch watch) {
    return new Optimiser(
        solving, solvers, solving.deadline(nanoClock), watch.progressOf(Stage.OPTIMISE));
  }

  /** The calls that some schedules of a problem's cars could answer. */
  public Calls callsOf(ChargingProblem problem, StepEnergies followed) {
    return new Calls(
        new Optimiser(
            new SolveSettings(
                problem.goal().goal, Method.AUTO, null, null, Progress.NONE, Spelling.FLAGS, true),
            solvers,
            Deadline.none(),
            share -> {}),
        problem,
        followed);
  }
}
