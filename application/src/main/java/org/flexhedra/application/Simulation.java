package org.flexhedra.application;

import java.time.YearMonth;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.notes.ReplayWarnings;
import org.flexhedra.application.internal.notes.SiteWarnings;
import org.flexhedra.application.internal.replay.Replay;
import org.flexhedra.application.internal.replay.SiteSetup;
import org.flexhedra.application.internal.replay.TrueDraw;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.RatedPlan;
import org.flexhedra.application.internal.stages.ReplayRules;
import org.flexhedra.application.internal.stages.ReserveCheck;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.time.Horizon;

/**
 * What a long log would have cost: uncontrolled, under rolling plans, and with perfect foresight.
 */
public final class Simulation {
  /** A way to run a site. */
  public enum Strategy {
    /**
     * Each car takes its most at full power from its arrival, whatever the limit. Batteries are
     * idle.
     */
    UNCONTROLLED,
    /**
     * The controller of a live site plans only the cars that have arrived, and the next day's stays
     * of vehicles with trips.
     */
    ROLLING,
    /** One plan knows every car. */
    PERFECT_FORESIGHT
  }

  /**
   * A strategy's figures over some time.
   *
   * @param cost the money paid, if the goal has costs. A month's has the demand charges that are
   *     billed by the month, and no others
   * @param peakKw the greatest total load of a step, or 0 if the site only exports
   * @param energyKwh the energy delivered
   * @param unservedKwh the required energy that was not, counted when each car leaves
   * @param dischargedKwh the energy given back, which {@code energyKwh} is net of
   * @param unservedShare the unserved energy over all that was required, from 0 to 1
   * @param shortDriverShare the share of the drivers who left more than a tenth short
   */
  public record Figures(
      OptionalDouble cost,
      double peakKw,
      double energyKwh,
      double unservedKwh,
      double dischargedKwh,
      double unservedShare,
      double shortDriverShare) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Figures {}

    /** The cost of each kWh delivered, if there are costs and any was. */
    public OptionalDouble costPerKwh() {
      return cost.isPresent() && energyKwh > 0
          ? OptionalDouble.of(cost.getAsDouble() / energyKwh)
          : OptionalDouble.empty();
    }
  }

  // Of the shortfall price that was asked for.
  private static final double[] PRICE_FACTORS = {0, 0.25, 0.5, 1, 2, 4};

  private final Pipeline pipeline;
  private final PlanTask task;
  private final SiteSetup setup;

  // The other load and the cars as they really are. The task has what the controller is told.
  private final StepGoal goal;
  private final Cars cars;

  private final RowOutcomes rowAccount;
  private final ReplayRules rules;
  private final Replay replay;
  private final Map<Strategy, Replayed> runs = new EnumMap<>(Strategy.class);
  private final Map<Strategy, Lazy<double[]>> heldKw = new EnumMap<>(Strategy.class);
  private final Lazy<List<TradeOff>> tradeOffs;
  private final List<Warning> warnings;
  private final List<Problem> shortTrips;

  Simulation(Pipeline pipeline, PlanTask task, SiteSetup setup, boolean withForesight) {
    this.pipeline = pipeline;
    this.task = task;
    PlanSettings settings = task.settings();
    this.setup = setup;
    setup.requireFitFor(settings.goal());
    goal = new StepGoal(setup.realGoal(settings.goal()), task.horizon());
    Cars logged = task.rules().place(task.fleet(), task.horizon());
    cars =
        setup.shares().isEmpty()
            ? logged
            : task.rules().place(task.fleet().with(setup::realCar), task.horizon());
    rowAccount =
        new RowOutcomes(logged, task.skipped(), task.strict(), settings.solving().spelling());
    rules = settings.uncertainty().replayOf(goal, cars);
    warnings = InputWarnings.of(goal, cars, settings, InputWarnings.Use.REPLAY);
    Progress progress = settings.solving().progress();
    List<List<PowerSpan>> uncontrolled = TrueDraw.uncontrolled(cars, this::uncontrolledRuns);
    runs.put(Strategy.UNCONTROLLED, Replayed.uncontrolled(goal, cars, uncontrolled));
    judgeReserve(Strategy.UNCONTROLLED, uncontrolled::get);
    replay = replay(rules, share -> progress.report(Stage.OPTIMISE, share));
    StepEnergies rolling = replay.delivered(cars);
    if (replay.failedPlans() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "No plan could be made "
                  + Numbers.count(replay.failedPlans())
                  + " times. The last schedules then stood, and new cars charged at once within the"
                  + " limits. Raise "
                  + Option.TIME_LIMIT
                  + ", or try another "
                  + Option.SOLVER
                  + "."));
    }
    runs.put(Strategy.ROLLING, Replayed.of(goal, cars, rolling));
    shortTrips = shortTripsOf(rolling);
    judgeReserve(Strategy.ROLLING, replay::drawn);
    warnings.addAll(SiteWarnings.ofExport(goal, rolling.loadKwh()));
    warnings.addAll(ReplayWarnings.of(goal, rolling, rules));
    if (replay.simulatesSite()) {
      warnings.addAll(ReplayWarnings.ofFaults(goal, settings, logged, cars));
    }
    warnings.addAll(ReplayWarnings.ofDefaults(setup.loop().defaults(), rules));
    tradeOffs = new Lazy<>(() -> rules.hedges() ? tradeOffsOf(progress) : List.of());
    if (!withForesight) {
      return;
    }
    if (cars.bands != null && goal.horizon.steps() > InteriorSolver.MOST_STEPS) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Perfect foresight is left out, as one plan with discharging takes at most "
                  + Numbers.count(InteriorSolver.MOST_STEPS)
                  + " steps."));
    } else {
      addForesight();
    }
  }

  private Replay replay(ReplayRules own, DoubleConsumer progress) {
    return new Replay(pipeline, task.settings(), own, setup, rowAccount.cars).run(progress);
  }

  /**
   * Each trip that a vehicle began with too little, by more than the controller allows for
   * rounding.
   */
  private List<Problem> shortTripsOf(StepEnergies rolling) {
    double[] missingKwh = Shortfall.perCar(cars, rolling, Shortfall.NOISE_KWH);
    return IntStream.range(0, cars.size)
        .filter(car -> cars.isVehicle(car) && missingKwh[car] > Schedule.NEAR_KWH)
        .mapToObj(
            car ->
                new Problem(
                    cars.fleet.session(cars.session[car]).line(),
                    cars.id(car),
                    Problem.Action.SHORT,
                    "under the rolling plans it starts its trip "
                        + Numbers.roundedApart(missingKwh[car], 0)
                        + " kWh short"))
        .toList();
  }

  private void addForesight() {
    try {
      RatedPlan whole = pipeline.withForesight(task, goal, cars);
      runs.put(Strategy.PERFECT_FORESIGHT, Replayed.of(goal, cars, whole.energies()));
      judgeReserve(Strategy.PERFECT_FORESIGHT, car -> PowerSpan.listOf(whole.runs(), car));
      if (whole.optimum().gap > 1e-6) {
        warnings.add(
            new Warning(
                Warning.Kind.NOT_OPTIMAL,
                String.format(
                    Locale.ROOT,
                    "Perfect foresight may be up to %.2g%% above its optimum.",
                    100 * whole.optimum().gap)));
      }
    } catch (InvalidInputException tooLarge) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT, "Perfect foresight is left out. " + tooLarge.message()));
    }
  }

  private void judgeReserve(Strategy strategy, IntFunction<List<PowerSpan>> drawn) {
    heldKw.put(strategy, new Lazy<>(() -> new ReserveCheck(pipeline, goal, cars, drawn).heldKw()));
  }

  private List<PowerSpan> uncontrolledRuns(int car) {
    if (cars.isStationary(car) || cars.mostKwh[car] <= 0) {
      return List.of();
    }
    long start = cars.fromSecond(car, cars.first[car]);
    long seconds = (long) Math.ceil(3600 * cars.mostKwh[car] / cars.maxPowerKw(car));
    return List.of(new PowerSpan(start, start + seconds, 3600 * cars.mostKwh[car] / seconds));
  }

  private List<TradeOff> tradeOffsOf(Progress progress) {
    double asked =
        Double.isNaN(rules.shortfallPrice())
            ? Hedge.usualPrice(goal.prices)
            : rules.shortfallPrice();
    Thread caller = Thread.currentThread();
    double[] done = new double[PRICE_FACTORS.length];
    return Parallel.map(
        PRICE_FACTORS.length,
        1,
        (index, next) -> {
          double price = PRICE_FACTORS[index] * asked;
          DoubleConsumer report =
              share -> {
                done[index] = share;
                if (Thread.currentThread().equals(caller)) {
                  progress.report(Stage.OPTIMISE, Vectors.sum(done) / done.length);
                }
              };
          Replayed run =
              price == rules.shortfallPrice()
                  ? runOf(Strategy.ROLLING)
                  : Replayed.of(goal, cars, replay(rules.atPrice(price), report).delivered(cars));
          report.accept(1);
          return new TradeOff(price, run.total());
        });
  }

  /**
   * The rolling plans at six shortfall prices, from none to four times their own, by which to
   * choose one. The first call replays them. It is empty if the replay does not hedge.
   */
  public List<TradeOff> tradeOffs() {
    return tradeOffs.get();
  }

  /** What the rolling plans were told of when cars leave. */
  public Departures departures() {
    return rules.departures();
  }

  /**
   * How far the rolling plans' load went above each limit: the connection's first, then each
   * circuit's, and then each line of the limits in amperes. It is counted from what the cars really
   * drew at each second, also where the plans keep a limit only as the mean of a step.
   */
  public List<Overload> overloads() {
    SiteLimits site = goal.circuits.site;
    return IntStream.range(0, site.count())
        .filter(
            limit ->
                limit == Circuits.CONNECTION
                    ? goal.goal.limitKw().or(goal.goal::exportLimitKw).isPresent()
                    : goal.circuits.hasLimit(limit))
        .mapToObj(limit -> Overload.of(site, limit, replay.excessOn(limit)))
        .toList();
  }

  /**
   * Whether the overloads are worth reporting: the chargers, cars and meter were simulated, or a
   * limit is in amperes.
   */
  @Internal
  public boolean reportsOverloads() {
    return replay.simulatesSite() || goal.circuits.site.hasLines();
  }

  /**
   * The history that they hedge by, or else all that the log has to learn from; empty if they do
   * not hedge.
   */
  @Internal
  public Optional<StatedStays> learned() {
    return !rules.hedges()
        ? Optional.empty()
        : Optional.ofNullable(rules.givenStays())
            .or(
                () ->
                    Optional.of(
                        StatedStays.of(
                            StreamSupport.stream(rowAccount.cars.fleet.spliterator(), false)
                                .filter(
                                    session -> !session.departure().isAfter(goal.horizon.end())))));
  }

  /** The steps that were replayed. */
  public Horizon horizon() {
    return goal.horizon;
  }

  /** What a car drew under the rolling plans, to the second. */
  @Internal
  public List<PowerSpan> rollingRuns(String id) {
    return IntStream.range(0, cars.size)
        .filter(car -> cars.id(car).equals(id))
        .mapToObj(replay::drawn)
        .findFirst()
        .orElse(List.of());
  }

  /** The goal as arrays. */
  @Internal
  public StepGoal stepGoal() {
    return goal;
  }

  /** The goal of the plans, with the actual base load if one was given. */
  public Goal goal() {
    return goal.goal;
  }

  /** The strategies that ran. Perfect foresight is missing where no method can span the log. */
  public List<Strategy> strategies() {
    return List.copyOf(runs.keySet());
  }

  /** The load of a strategy that ran. */
  public Load load(Strategy strategy) {
    return runOf(strategy).load;
  }

  /**
   * The blocks in which reserve is sold, in order, and whether a strategy that ran held each. A
   * block is held if, in each of its steps, the sold kW were drawn by cars that had their minimum
   * one call before they left. Under limits, the cars must also have had room to catch up after
   * each call.
   */
  public List<ReserveBlock> reserveBlocks(Strategy strategy) {
    return goal.reserve == null
        ? List.of()
        : ReserveBlock.listOf(goal.reserve, goal.horizon, heldKw(strategy));
  }

  /** How much of the sold reserve a strategy held in each step. The goal must have some. */
  @Internal
  public double[] heldKw(Strategy strategy) {
    return Objects.requireNonNull(heldKw.get(strategy), "This strategy did not run.").get().clone();
  }

  /** How far a strategy's load was from the position, if there is one. */
  public Optional<Imbalance> imbalance(Strategy strategy) {
    return load(strategy).imbalance();
  }

  /** Whether any car or battery may give energy back. */
  public boolean canDischarge() {
    return rowAccount.cars.bands != null;
  }

  /** The money paid for the energy of each step, with the wear. */
  public double[] costPerStep(Strategy strategy) {
    return runOf(strategy).costPerStep();
  }

  /** What each session's energy cost under the rolling plans, if the goal has costs. */
  public Optional<SessionCosts> sessionCosts() {
    if (!goal.goal.hasCosts()) {
      return Optional.empty();
    }
    double[] prices = load(Strategy.UNCONTROLLED).meanPrices();
    IntToDoubleFunction atFullPower =
        SessionCosts.uncontrolled(
            cars, car -> cars.isStationary(car) ? 0 : cars.mostKwh[car], prices);
    List<List<PowerSpan>> uncontrolled = TrueDraw.uncontrolled(cars, this::uncontrolledRuns);
    StepEnergies drawn =
        Layout.energiesOf(
            cars,
            PowerSpan.runsOf(
                car -> TrueDraw.follows(cars, car) ? uncontrolled.get(car) : List.of()));
    return Optional.of(
        new SessionCosts(
            replay.delivered(cars),
            load(Strategy.ROLLING),
            car ->
                TrueDraw.follows(cars, car)
                    ? SessionCosts.costOf(drawn, car, prices)
                    : atFullPower.applyAsDouble(car)));
  }

  /** Whether any stay has a trip, so that the rolling plans are told of it ahead. */
  @Internal
  public boolean hasTimetable() {
    return IntStream.range(0, cars.size).anyMatch(cars::isVehicle);
  }

  /** The figures of the whole log. */
  public Figures total(Strategy strategy) {
    return runOf(strategy).total();
  }

  /** The figures of each local month, in order. */
  public SortedMap<YearMonth, Figures> byMonth(Strategy strategy) {
    SortedMap<YearMonth, Figures> months = new TreeMap<>();
    for (int from = 0, to = 1; to <= goal.horizon.steps(); to++) {
      if (to == goal.horizon.steps() || !monthOf(to).equals(monthOf(from))) {
        months.put(monthOf(from), runOf(strategy).ofMonth(monthOf(from), from, to));
        from = to;
      }
    }
    return months;
  }

  private YearMonth monthOf(int step) {
    return YearMonth.from(goal.horizon.startOf(step).atZone(goal.horizon.zone()));
  }

  private Replayed runOf(Strategy strategy) {
    return Objects.requireNonNull(runs.get(strategy), "This strategy did not run.");
  }

  /** What became of the rows of the input. */
  public SessionCounts sessions() {
    return rowAccount.counts();
  }

  /**
   * The skipped and adjusted rows, and the stays after which the rolling plans left a vehicle too
   * little for its trip, by line.
   */
  public List<Problem> problems() {
    return Stream.concat(rowAccount.problems().stream(), shortTrips.stream())
        .sorted(Comparator.comparingInt(Problem::line))
        .toList();
  }

  /** What the user should know before trusting the figures. */
  public List<String> warnings() {
    return rowAccount.spelling.sentences(warnings);
  }
}
