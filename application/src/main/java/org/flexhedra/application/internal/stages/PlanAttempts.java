package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.application.Method;
import org.flexhedra.application.Stage;
import org.flexhedra.application.Status;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/** Takes cars to verified schedules as a request says, by the stages that suit them. */
public final class PlanAttempts {
  private static final String MARGIN_IS_CUT = Option.MARGIN + " does not fit under the limits, so ";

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

  /** What was planned, and what had to give way. */
  public record Result(Cars cars, RatedPlan schedules, List<Warning> warnings) {
    private double missingKwh() {
      return Vectors.sum(Shortfall.perCar(cars, schedules.energies(), Shortfall.NOISE_KWH));
    }

    private Result warning(String text) {
      Warning warning = new Warning(Warning.Kind.SHORTFALL, text);
      return new Result(
          cars, schedules, Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }
  }

  /** With as much of the margin and of the room for stand-ins as costs no car its energy. */
  Result run(StepGoal goal, Cars cars, List<Session> standIns, Stopwatch watch) {
    Result result = withMargin(goal, cars, standIns, watch);
    // A live plan has no folder, and so no proof.
    return task.live() != null
        ? result
        : new Result(
            result.cars,
            watch.time(
                Stage.VERIFY,
                () ->
                    result.schedules.withProvenGap(goal, result.cars, task.settings().hardLimit())),
            result.warnings);
  }

  private Result withMargin(StepGoal goal, Cars cars, List<Session> standIns, Stopwatch watch) {
    long asked = cars.rules.marginSeconds();
    if (asked == 0) {
      return withRoom(goal, cars, standIns, watch);
    }
    Lazy<Result> without =
        new Lazy<>(() -> withRoom(goal, cars.under(cars.rules.withMargin(0)), standIns, watch));
    for (long margin = asked;
        margin == asked || 2 * margin >= Math.max(2, goal.horizon.stepSeconds());
        margin = margin / 120 * 60) {
      Cars ready = margin == asked ? cars : cars.under(cars.rules.withMargin(margin));
      Optional<Result> found =
          unlessNoPlan(() -> Optional.of(withRoom(goal, ready, standIns, watch)))
              .filter(
                  result ->
                      result.schedules.optimum().status != Status.PARTIAL
                          || result.missingKwh() <= without.get().missingKwh() + 1e-4);
      if (found.isPresent()) {
        return margin == asked
            ? found.get()
            : found
                .get()
                .warning(
                    MARGIN_IS_CUT
                        + "it was cut to "
                        + Times.format(Duration.ofSeconds(margin))
                        + ".");
      }
    }
    return without.get().warning(MARGIN_IS_CUT + "the plan has none.");
  }

  /** Empty too where a ramp or the time allows no plan. */
  private static <T> Optional<T> unlessNoPlan(Supplier<Optional<T>> attempt) {
    try {
      return attempt.get();
    } catch (InvalidInputException refusal) {
      if (refusal.kind() != ErrorKind.NO_PLAN) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  private Result withRoom(StepGoal goal, Cars cars, List<Session> standIns, Stopwatch watch) {
    Optional<RatedPlan> kept = tryRoom(goal, cars, standIns, watch);
    Result result = new Result(cars, kept.orElseGet(() -> alone(goal, cars, watch)), List.of());
    return kept.isPresent() || standIns.isEmpty()
        ? result
        : result.warning(
            "No room is kept for cars to come, as the cars that are here would then go short, or"
                + " break a ramp or an export limit.");
  }

  private Optional<RatedPlan> tryRoom(
      StepGoal goal, Cars cars, List<Session> standIns, Stopwatch watch) {
    return standIns.isEmpty()
        ? Optional.empty()
        : unlessNoPlan(
            () ->
                RoomForArrivals.plan(
                    all -> alone(goal, all, watch),
                    goal,
                    cars,
                    standIns,
                    task.settings().hardLimit()));
  }

  /** The best plan that keeps most of the previous one, if the request has one. */
  private RatedPlan alone(StepGoal goal, Cars cars, Stopwatch watch) {
    Function<String, @Nullable List<PowerSpan>> runs = previous;
    if (runs == null || cars.size == 0) {
      return afresh(goal, cars, watch);
    }
    Optimiser optimiser = optimisers.apply(task.settings().solving(), watch);
    // Where the best plan is only a yardstick and is quick to make again, its schedules need no
    // arranging.
    boolean isRough =
        !task.settings().hardLimit() && !optimiser.plansDevices(cars) && !goal.couplesSteps();
    RatedPlan best =
        isRough
            ? new PlanStages(optimiser, LoadSharingRules.named("proportional"), watch)
                .run(goal, cars)
            : afresh(optimiser, goal, cars, watch);
    Optimiser quiet = optimisers.apply(task.settings().solving(), Stopwatch.idle());
    ScheduleKeeping changes =
        new ScheduleKeeping(
            (beside, some) -> afresh(quiet, beside, some, Stopwatch.idle()),
            goal,
            new EarlierRuns(cars, runs),
            best,
            task.settings().hardLimit(),
            task.live() != null);
    return watch
        .time(Stage.DISAGGREGATE, () -> changes.run(quiet.deadline))
        .orElseGet(() -> isRough ? afresh(goal, cars, watch) : best);
  }

  RatedPlan afresh(StepGoal goal, Cars cars, Stopwatch watch) {
    return afresh(optimisers.apply(task.settings().solving(), watch), goal, cars, watch);
  }

  private RatedPlan afresh(Optimiser optimiser, StepGoal goal, Cars cars, Stopwatch watch) {
    if (!optimiser.plansDevices(cars)) {
      PlanStages stages = new PlanStages(optimiser, task.settings().scheduler(), watch);
      RatedPlan soft = stages.run(goal, cars);
      return task.settings().hardLimit() ? stages.underFuse(goal, cars, soft) : soft;
    }
    TwoWayStages stages =
        new TwoWayStages(optimiser, task.settings().scheduler(), watch, goal, cars);
    return task.settings().hardLimit()
        ? stages.underFuse(() -> chargingOnly(goal, cars))
        : stages.run();
  }

  /** Its runs may be taken in place of these cars' own, so its margin must never be cut. */
  private Optional<RatedPlan> chargingOnly(StepGoal goal, Cars cars) {
    return byAnyMethod(
        other ->
            other.afresh(
                goal, cars.sameUnder(cars.rules.chargingOnly().withHedge(null)), Stopwatch.idle()));
  }

  /** The plan of the same sessions under other rules. */
  Optional<Result> forComparison(StepGoal goal, Cars others, List<Session> standIns) {
    return byAnyMethod(other -> other.run(goal, others, standIns, Stopwatch.idle()));
  }

  /** Plans by whichever method suits. It is empty if a ramp or the time allows no plan. */
  private <T> Optional<T> byAnyMethod(Function<PlanAttempts, T> work) {
    try {
      return Optional.of(
          work.apply(
              new PlanAttempts(
                  task,
                  (solving, watch) -> optimisers.apply(solving.withMethod(Method.AUTO), watch),
                  null)));
    } catch (InvalidInputException noPlan) {
      return Optional.empty();
    }
  }
}
