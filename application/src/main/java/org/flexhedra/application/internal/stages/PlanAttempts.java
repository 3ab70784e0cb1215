package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.application.Method;
import org.flexhedra.application.Stage;
import org.flexhedra.application.Status;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.fuse.MissingEnergy;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Plans a task with as many of its optional wishes as the limits allow, for the {@link Pipeline}. A
 * task may wish for a margin (cars are ready some time before they leave), for spare capacity for
 * cars that are only expected, and to keep the schedules of an earlier plan. This class runs the
 * {@link PlanStages} once for each try. A wish is cut back or dropped if it would cost the cars
 * energy.
 */
public final class PlanAttempts {
  private static final double EQUAL_SHORTFALL_KWH = 1e-4;
  private static final String NO_ROOM =
      "No room is kept for cars to come, as the cars that are here would then go short, or"
          + " break a ramp or an export limit.";

  private final PlanTask task;
  private final BiFunction<SolveSettings, Stopwatch, Optimiser> optimisers;

  private final @Nullable Function<String, @Nullable List<PowerSpan>> previous;

  /** {@code previous} gives the runs that are to be kept, by id. */
  PlanAttempts(
      PlanTask task,
      BiFunction<SolveSettings, Stopwatch, Optimiser> optimisers,
      @Nullable Function<String, @Nullable List<PowerSpan>> previous) {
    this.previous = previous;
    this.task = task;
    this.optimisers = optimisers;
  }

  /**
   * What was planned, and what had to give way.
   *
   * @param reserveKw the reserve that is held in each step, or null if none was asked for
   */
  @SuppressWarnings("ArrayRecordComponent") // Results are only ever compared with themselves.
  public record Result(
      ChargingProblem problem,
      RatedPlan schedules,
      List<Warning> warnings,
      double @Nullable [] reserveKw) {
    public Cars cars() {
      return problem.cars();
    }

    /** Whether this plan gives up energy that another plan of the same sessions delivers. */
    boolean losesEnergyAgainst(Result other) {
      return missing().losesAgainst(other.missing(), EQUAL_SHORTFALL_KWH);
    }

    private MissingEnergy missing() {
      return MissingEnergy.of(
          cars(), Shortfall.perCar(cars(), schedules.energies(), Shortfall.NOISE_KWH));
    }

    private Result warning(String text) {
      return with(List.of(new Warning(Warning.Kind.SHORTFALL, text)));
    }

    Result with(List<Warning> more) {
      return new Result(
          problem, schedules, Stream.concat(warnings.stream(), more.stream()).toList(), reserveKw);
    }

    /**
     * A plan on a curve below the true one is not called optimal, as its gap holds only for that
     * curve.
     */
    Result atMostFeasibleIfFlattened() {
      return cars().hasFlattenedCurve()
          ? new Result(
              problem, schedules.rated(schedules.optimum().atMostFeasible()), warnings, reserveKw)
          : this;
    }

    Result holding(double[] heldKw) {
      return new Result(problem, schedules, warnings, heldKw);
    }
  }

  /**
   * Plans with as much of the margin, and as much capacity for the expected cars in {@code
   * standIns}, as costs no real car its energy.
   */
  Attempt<Result> run(ChargingProblem problem, List<Session> standIns, Stopwatch watch) {
    StepReserve reserve = problem.goal().reserve;
    if (reserve == null) {
      return proved(problem, standIns, watch);
    }
    if (task.live() != null) {
      return holding(reserve, problem, own -> proved(own, standIns, watch)).runLive(problem);
    }
    // The search for the reserve takes several plans, and earlier runs are weighed against its
    // last.
    PlanAttempts afresh = new PlanAttempts(task, optimisers, null);
    return holding(reserve, problem, own -> afresh.proved(own, standIns, watch))
        .run(
            problem,
            best ->
                keptBeside(best.schedules, best.problem, watch)
                    .map(
                        kept ->
                            withProvenGap(new Result(best.problem, kept, best.warnings, null))));
  }

  private ReserveAttempts holding(
      StepReserve reserve,
      ChargingProblem problem,
      Function<ChargingProblem, Attempt<Result>> planner) {
    return new ReserveAttempts(
        planner,
        () ->
            optimisers.apply(
                task.settings().solving().withMethod(Method.AUTO).unattended(), Stopwatch.idle()),
        problem.goal(),
        reserve);
  }

  /**
   * The plan of a replay that knows every car. The replay itself judges the reserve that it holds.
   */
  Attempt<RatedPlan> withForesight(ChargingProblem problem, Stopwatch watch) {
    StepReserve reserve = problem.goal().reserve;
    return reserve == null
        ? afresh(problem, watch)
        : holding(
                reserve,
                problem,
                own -> afresh(own, watch).map(plan -> new Result(own, plan, List.of(), null)))
            .runLive(problem)
            .map(Result::schedules);
  }

  private Attempt<Result> proved(ChargingProblem problem, List<Session> standIns, Stopwatch watch) {
    Attempt<Result> found = withMargin(problem, standIns, watch);
    // A live plan has no folder, and so no proof.
    return task.live() != null
        ? found
        : found.map(result -> watch.time(Stage.VERIFY, () -> withProvenGap(result)));
  }

  private static Result withProvenGap(Result result) {
    return new Result(
        result.problem, result.schedules.withProvenGap(result.problem), result.warnings, null);
  }

  /** Halves the margin until it costs the cars no energy. */
  private Attempt<Result> withMargin(
      ChargingProblem problem, List<Session> standIns, Stopwatch watch) {
    CarRules rules = problem.cars().rules;
    long asked = rules.marginSeconds();
    if (asked == 0) {
      return withRoom(problem, standIns, watch);
    }
    Lazy<Attempt<Result>> without =
        new Lazy<>(() -> withRoom(problem.under(rules.withMargin(0)), standIns, watch));
    for (long margin = asked;
        margin == asked || 2 * margin >= Math.max(2, problem.cars().horizon.stepSeconds());
        margin = margin / 120 * 60) {
      ChargingProblem ready = margin == asked ? problem : problem.under(rules.withMargin(margin));
      Attempt<Result> attempt = withRoom(ready, standIns, watch);
      if (attempt.failedAs(NoPlan.Reason.NOT_FOUND)) {
        continue;
      }
      Result found = attempt.result().orElse(null);
      if (found == null) {
        return attempt;
      }
      if (found.schedules.optimum().status == Status.PARTIAL) {
        Result plain = without.get().result().orElse(null);
        if (plain == null) {
          return without.get();
        }
        if (found.losesEnergyAgainst(plain)) {
          continue;
        }
      }
      return Attempt.of(margin == asked ? found : found.warning(marginWasCutTo(margin)));
    }
    return without.get().map(result -> result.warning(marginWasCutTo(0)));
  }

  private static String marginWasCutTo(long seconds) {
    return Option.MARGIN
        + " does not fit under the limits, so "
        + (seconds == 0
            ? "the plan has none."
            : "it was cut to " + Times.format(Duration.ofSeconds(seconds)) + ".");
  }

  /** Keeps room for the cars to come, unless the cars that are here would suffer. */
  private Attempt<Result> withRoom(
      ChargingProblem problem, List<Session> standIns, Stopwatch watch) {
    Cars cars = problem.cars();
    Function<Cars, Attempt<RatedPlan>> planner =
        some -> keepingEarlierRuns(problem.with(some), watch);
    Function<RatedPlan, Result> asResult = plan -> new Result(problem, plan, List.of(), null);
    if (standIns.isEmpty()) {
      return planner.apply(cars).map(asResult);
    }
    return RoomForArrivals.plan(planner, problem, standIns)
        .then(
            withRoom ->
                withRoom.isPresent()
                    ? Attempt.of(asResult.apply(withRoom.get()))
                    : planner.apply(cars).map(plan -> asResult.apply(plan).warning(NO_ROOM)));
  }

  /** The best plan that keeps most of the previous plan, if the task has one. */
  private Attempt<RatedPlan> keepingEarlierRuns(ChargingProblem problem, Stopwatch watch) {
    StepGoal goal = problem.goal();
    Cars cars = problem.cars();
    if (previous == null || cars.size == 0) {
      return afresh(problem, watch);
    }
    PlanSettings settings = task.settings();
    Optimiser optimiser = optimisers.apply(settings.solving(), watch);
    // Where the best plan only serves for comparison and is quick to make again, its schedules need
    // no arranging.
    boolean isRough =
        !problem.hasHardLimit() && !optimiser.plansDevices(goal, cars) && !goal.couplesSteps();
    Attempt<RatedPlan> bestPlan =
        isRough
            ? new PlanStages(optimiser, LoadSharingRules.named("proportional"), null, watch)
                .run(problem)
            : afresh(optimiser, problem, watch);
    return bestPlan.then(
        best ->
            keptBeside(best, problem, watch)
                .map(Attempt::of)
                .orElseGet(
                    () ->
                        isRough && !optimiser.deadline.passed()
                            ? afresh(problem, watch)
                            : bestPlan));
  }

  /**
   * A plan that is as good as the best one, and keeps most of the previous plan, if one is found.
   */
  private Optional<RatedPlan> keptBeside(RatedPlan best, ChargingProblem problem, Stopwatch watch) {
    Optimiser forParts = optimisers.apply(task.settings().solving().unattended(), Stopwatch.idle());
    if (previous == null || problem.cars().size == 0 || forParts.deadline.isOverdue()) {
      return Optional.empty();
    }
    ScheduleKeeping keeping =
        new ScheduleKeeping(
            (beside, some) ->
                afresh(
                    forParts,
                    ChargingProblem.of(beside, some, problem.hasHardLimit()),
                    Stopwatch.idle()),
            problem.goal(),
            new EarlierRuns(problem.cars(), previous),
            best,
            problem.hasHardLimit(),
            task.live() != null);
    return watch.time(Stage.DISAGGREGATE, () -> keeping.run(forParts.deadline));
  }

  /** The best plan of these cars, with no regard to earlier runs or to cars to come. */
  private Attempt<RatedPlan> afresh(ChargingProblem problem, Stopwatch watch) {
    return afresh(optimisers.apply(task.settings().solving(), watch), problem, watch);
  }

  private Attempt<RatedPlan> afresh(Optimiser optimiser, ChargingProblem problem, Stopwatch watch) {
    LoadSharingRule scheduler = task.settings().scheduler();
    HardLimitLayout layout =
        problem.hasHardLimit()
            ? new HardLimitLayout(optimiser, scheduler, () -> chargingOnly(problem))
            : null;
    return new PlanStages(optimiser, scheduler, layout, watch).run(problem);
  }

  /** This plan's runs may be taken in place of the cars' own, so its margin must never be cut. */
  private Attempt<RatedPlan> chargingOnly(ChargingProblem problem) {
    Cars cars = problem.cars();
    Cars charging = cars.sameUnder(cars.rules.chargingOnly().withHedge(null));
    Optimiser any =
        optimisers.apply(
            task.settings().solving().withMethod(Method.AUTO).unattended(), Stopwatch.idle());
    return afresh(any, problem.with(charging), Stopwatch.idle());
  }
}
