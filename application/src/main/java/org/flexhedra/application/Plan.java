package org.flexhedra.application;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.notes.ResultWarnings;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.PlanAttempts;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.RatedPlan;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.AmpereValue;
import org.flexhedra.domain.internal.checking.proof.LimitValue;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.DischargeTotals;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.StepEnergyBounds;
import org.flexhedra.domain.internal.model.cars.UncontrolledCharging;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.MomentaryLoad;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.jspecify.annotations.Nullable;

/** A verified plan: the total load, a schedule for each car, and the figures that judge them. */
public final class Plan extends Outcome implements Scheduled {
  private final RatedPlan verified;
  private final Aggregate aggregate;
  private final Schedules schedules;
  private final RowOutcomes rowAccount;
  private final boolean hardLimit;
  private final double @Nullable [] reserveKw;
  final ChargingProblem problem;

  private final double[] missingKwh;
  private final Lazy<Optional<Plan>> withoutDischarging;
  private final OptionalInt expectedArrivals;
  private final Lazy<List<Warning>> warnings;
  private final Lazy<Optional<Hedging>> hedging;
  private final Lazy<Load> load;
  private final Lazy<Load> baseline;
  private final Lazy<double[]> momentaryKw;
  private final Lazy<List<CircuitLoad>> circuits;
  private final Lazy<HardLimits> fuses;
  private final Lazy<OptionalInt> changed;
  private final Lazy<Proof> proof;
  private final Lazy<Optional<Dispatch>> dispatch = new Lazy<>(this::findDispatch);

  private Plan(PlanRun run) {
    super(run.goal(), run.schedules().optimum(), run.times(), run.rows().spelling);
    PlanAttempts.Result result = run.result();
    PlanTask task = run.task();
    Uncertainty uncertainty = task.settings().uncertainty();
    verified = result.schedules();
    aggregate = Planner.aggregateOf(result.cars(), verified.fleet());
    rowAccount = run.rows().of(result.cars());
    hardLimit = task.settings().hardLimit();
    reserveKw = result.reserveKw();
    problem = result.problem();

    this.expectedArrivals =
        uncertainty.expectsArrivals()
            ? OptionalInt.of(run.expectedArrivals())
            : OptionalInt.empty();
    CarRules rules = result.cars().rules;
    Function<CarRules, Optional<Plan>> planUnder = others -> run.under(others).map(Plan::new);
    withoutDischarging =
        new Lazy<>(() -> canDischarge() ? planUnder.apply(rules.chargingOnly()) : Optional.empty());
    hedging =
        new Lazy<>(
            () ->
                Optional.ofNullable(rules.hedge())
                    .map(hedge -> hedgingOf(hedge, planUnder.apply(rules.withHedge(null)))));
    load =
        new Lazy<>(
            () ->
                new Load(
                    goal, optimum.solution.energyKwh, DischargeTotals.of(verified.energies())));
    schedules = new Schedules(verified.energies(), verified.runs());
    missingKwh =
        status() == Status.PARTIAL
            ? Shortfall.perCar(
                rowAccount.cars,
                verified.energies(),
                hardLimit
                        || optimum.solution.timedOut
                        || task.previous() != null
                        || method() == Method.INTERIOR
                        || rowAccount.cars.rules.hedge() != null
                    ? Shortfall.NOISE_KWH
                    : 0)
            : new double[0];
    baseline =
        new Lazy<>(
            () ->
                new Load(
                    goal,
                    UncontrolledCharging.loadKwh(rowAccount.cars, verified.energies()::keptKwh)));
    momentaryKw =
        new Lazy<>(() -> MomentaryLoad.peakKwPerStep(schedules.cars(), schedules.rawRuns()));
    circuits = new Lazy<>(() -> CircuitLoad.of(goal, verified.energies()));
    fuses = new Lazy<>(() -> HardLimits.of(goal));
    warnings = new Lazy<>(() -> warningsOf(task, result.warnings()));
    proof = new Lazy<>(() -> verified.proof(result.problem()));
    Function<String, @Nullable List<PowerSpan>> previous = task.previous();
    changed =
        new Lazy<>(
            () ->
                previous == null
                    ? OptionalInt.empty()
                    : OptionalInt.of(
                        EarlierRuns.changed(result.cars(), verified.runs(), previous)));
  }

  /** The plan that presents a run of the pipeline. */
  @Internal
  public static Plan of(PlanRun run) {
    return new Plan(run);
  }

  /**
   * With a previous plan, the number of cars that are new, or whose schedule differs from the
   * horizon's start on.
   */
  public OptionalInt changed() {
    return changed.get();
  }

  @Override
  public Load load() {
    return load.get();
  }

  /**
   * For each step, what one more kWh drawn at the connection would add to the objective. These are
   * the multipliers that prove the gap.
   */
  public double[] marginalPrices() {
    return proof().prices(Circuits.CONNECTION);
  }

  /** All that the gap rests on. */
  @Internal
  public Proof proof() {
    return proof.get();
  }

  /**
   * The limits that are worth raising, the most first. While cars are short, no saving can be told.
   */
  @Internal
  public List<LimitValue> limitValues() {
    return status() == Status.PARTIAL ? List.of() : LimitValue.listOf(proof());
  }

  /** The same for the limits in amperes. */
  @Internal
  public List<AmpereValue> ampereValues() {
    return status() == Status.PARTIAL ? List.of() : AmpereValue.listOf(proof());
  }

  /** The schedules of the cars that are only expected, if it keeps room for any. */
  @Internal
  public Optional<Schedules> expected() {
    RatedPlan whole = verified.whole();
    int real = schedules.size();
    return Optional.of(whole.energies().cars.size - real)
        .filter(count -> count > 0)
        .map(
            count -> {
              StepEnergies energies =
                  new StepEnergies(
                      proof().problem.cars().only(IntStream.range(real, real + count).toArray()));
              IntStream.range(0, count)
                  .forEach(car -> energies.copy(car, whole.energies(), real + car));
              return new Schedules(energies, (car, sink) -> whole.runs().forEach(real + car, sink));
            });
  }

  /** The least and most that the fleet could draw in each step, with no limit. */
  @Internal
  public StepEnergyBounds reach() {
    return rowAccount.cars.followsLevels()
        ? new StepEnergyBounds(rowAccount.cars)
        : new StepEnergyBounds(aggregate.leastKwhPerStep(), aggregate.mostKwhPerStep());
  }

  /** The number of the site's own batteries, whose schedules are among the cars'. */
  @Internal
  public long batteries() {
    return schedules.size() - sessions().planned();
  }

  /**
   * What the plan learned from its history, if it hedges. The first call makes the plan that does
   * not.
   */
  public Optional<Hedging> hedging() {
    return hedging.get();
  }

  private Hedging hedgingOf(Hedge hedge, Optional<Plan> unhedged) {
    return new Hedging(
        hedge.stays().statements(),
        hedge.stays().early(),
        hedge.price(),
        hedge.expectedMissingKwh(verified.energies()),
        unhedged.stream()
            .mapToDouble(other -> hedge.expectedMissingKwh(other.verified.energies()))
            .findFirst(),
        unhedged.map(other -> other.load().cost()).orElse(OptionalDouble.empty()));
  }

  /** The number of cars to come that the plan was to keep room for, if it was asked to. */
  public OptionalInt expectedArrivals() {
    return expectedArrivals;
  }

  /** Whether any car or battery of the plan may give energy back. */
  public boolean canDischarge() {
    return rowAccount.cars.bands != null;
  }

  /**
   * The best plan of the same request if nothing could discharge. The first call makes it. It is
   * empty if nothing can anyway, or if the ramp or the time limit then allows no plan.
   */
  public Optional<Plan> withoutDischarging() {
    return withoutDischarging.get();
  }

  /**
   * The load if each car charged at full power from its arrival, until it is as full as in the
   * plan.
   */
  public Load baseline() {
    return baseline.get();
  }

  /** What each session's energy costs, if the goal has costs. */
  public Optional<SessionCosts> sessionCosts() {
    return goal.goal.hasCosts()
        ? Optional.of(
            new SessionCosts(
                verified.energies(),
                load(),
                SessionCosts.uncontrolled(
                    rowAccount.cars, verified.energies()::keptKwh, baseline().meanPrices())))
        : Optional.empty();
  }

  /** The greatest total load in any second, with the base load at its step's mean. */
  public double momentaryPeakKw() {
    return goal.momentaryPeakKw(momentaryKw.get());
  }

  /** The required energy that the limit keeps out. */
  public double shortfallKwh() {
    return Vectors.sum(missingKwh);
  }

  /** The reserve that is held, if any is sold or has a price. */
  public Optional<Reserve> reserve() {
    return reserveKw == null || goal.reserve == null
        ? Optional.empty()
        : Optional.of(Reserve.of(goal.reserve, horizon(), reserveKw));
  }

  /** The same as its kW in each step. */
  @Internal
  public Optional<double[]> reserveKw() {
    return Optional.ofNullable(reserveKw);
  }

  StepEnergies energies() {
    return verified.energies();
  }

  /**
   * When a limit is too low for each step's mean, and what limit would do. Of several, it is the
   * worst.
   */
  public Optional<Congestion> congestion() {
    return congestions().stream().findFirst();
  }

  /** Each limit that is too low, the worst first. Raising all as they say serves every car. */
  public List<Congestion> congestions() {
    return verified.congestions();
  }

  /**
   * The load of each circuit that has a limit, in the order of the wiring. If the connection has a
   * limit in amperes, it comes first.
   */
  public List<CircuitLoad> circuits() {
    return circuits.get();
  }

  /** What a hard limit leaves for the fleet on each circuit; empty without one. */
  @Internal
  public Optional<HardLimits> fuses() {
    return hardLimit ? Optional.of(fuses.get()) : Optional.empty();
  }

  /** The power that a hard limit leaves for the fleet, in order of time; empty without one. */
  public List<Run> hardRoom() {
    return hardLimit
        ? fuses.get().room(Circuits.CONNECTION).stream()
            .map(
                piece ->
                    new Run(
                        Instant.ofEpochSecond(piece.start()),
                        Instant.ofEpochSecond(piece.end()),
                        piece.kw()))
            .toList()
        : List.of();
  }

  /**
   * The load as a mix of orders, where the method finds one and every car is served by it. A
   * dispatch holds no circuits and no margin. For a large fleet, the first call may have to work it
   * out, with no time limit.
   */
  public Optional<Dispatch> dispatch() {
    return dispatch.get();
  }

  private Optional<Dispatch> findDispatch() {
    if (status() == Status.PARTIAL
        || goal.goal.limitsCircuits()
        || rowAccount.cars.rules.marginSeconds() > 0
        || reserveKw != null) {
      return Optional.empty();
    }
    return Optional.ofNullable(optimum.solution.dispatch)
        .or(
            () ->
                Optional.ofNullable(optimum.solution.outline)
                    .map(outline -> outline.dispatch().get()))
        .map(found -> found.madeFor(aggregate.origin()));
  }

  @Override
  public Schedules schedules() {
    return schedules;
  }

  /** What the cars can do together by charging alone. */
  @Override
  public Aggregate aggregate() {
    return aggregate;
  }

  @Override
  public SessionCounts sessions() {
    return rowAccount.counts();
  }

  @Override
  public List<Problem> problems() {
    return rowAccount.problemsWith(missingKwh);
  }

  @Override
  public List<String> warnings() {
    return new ArrayList<>(spelling.sentences(warnings.get()));
  }

  private List<Warning> warningsOf(PlanTask task, List<Warning> ofAttempts) {
    InputWarnings.Use use =
        task.live() == null ? InputWarnings.Use.PLAN : InputWarnings.Use.LIVE_PLAN;
    List<Warning> all = InputWarnings.of(goal, rowAccount.cars, task.settings(), use);
    all.addAll(ResultWarnings.ofPlan(goal, verified, hardLimit, missingKwh, momentaryKw::get));
    all.addAll(ofAttempts);
    return all;
  }
}
