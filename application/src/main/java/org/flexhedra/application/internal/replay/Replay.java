package org.flexhedra.application.internal.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Method;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.Chargers;
import org.flexhedra.application.internal.control.ClosedLoop;
import org.flexhedra.application.internal.control.Controller;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.Surroundings;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.ReplayRules;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.RecordedSeries;

/**
 * Simulates live control of a site on its past charging sessions (the log), so that a user can see
 * how well it would have done. The {@link Controller} hears of each car only when that car arrives,
 * as it would in real life. A {@link ReplayedSite} stands in for the chargers, and records what
 * each car drew.
 */
public final class Replay {
  // The time of the method interior grows with the cube of a plan's steps.
  private static final long MOST_INTERIOR_STEPS = 700;
  // A load that is less than a watt above a limit is at that limit.
  private static final double ROUNDING_KW = 1e-3;
  // A plan should see the end of each stay that it is told of. Under a demand charge it would
  // otherwise put those stays off, and leave room unused that is paid for.
  private static final Duration TIMETABLE_HORIZON = LogEvents.NOTICE.multipliedBy(2);

  // For a car that states nothing, where neither the user nor the history has a better guess.
  private static final StayGuess USUAL_GUESS = new StayGuess(2 * 3600, 30);

  private final Pipeline pipeline;
  private final ReplayRules rules;
  private final Cars cars;
  private final Horizon whole;
  private final Policy policy;
  private final ReplayedSite site;
  // The limits with the load that really flows beside the cars, of which all the generation is
  // part.
  private final StepGoal real;
  private final long lookAheadSeconds;
  private int failedPlans;
  private List<List<PowerSpan>> drawn = List.of();

  /** The cars are those of the log, on the horizon of the whole replay. */
  public Replay(
      Pipeline pipeline, PlanSettings asked, ReplayRules rules, SiteSetup setup, Cars cars) {
    this.pipeline = pipeline;
    this.rules = rules;
    this.cars = cars;
    whole = cars.horizon;
    Map<Boolean, List<Session>> byStationary =
        Arrays.stream(cars.session, 0, cars.size)
            .mapToObj(cars.fleet::session)
            .collect(Collectors.partitioningBy(Session::isStationary));
    LogEvents log = new LogEvents(byStationary.getOrDefault(false, List.of()), rules.departures());
    boolean hasTimetable = IntStream.range(0, cars.size).anyMatch(cars::isVehicle);
    boolean needsInterior =
        cars.followsLevels() || rules.hedges() || asked.solving().method() == Method.INTERIOR;

    // Limits in amperes need that method too, but their plans are quick enough to leave none out.
    lookAheadSeconds =
        Math.min(
            (hasTimetable ? TIMETABLE_HORIZON : Policy.USUAL_HORIZON).toSeconds(),
            needsInterior || asked.goal().limitsLines()
                ? MOST_INTERIOR_STEPS * whole.stepSeconds()
                : Long.MAX_VALUE);
    real =
        new StepGoal(
            Goal.builder().goal(setup.realGoal(asked.goal())).firmGenerationPercent(100).build(),
            whole);
    boolean guesses = rules.departures() == Departures.UNKNOWN;
    site =
        setup.isIdeal() && !guesses
            ? new ObedientSite(log, whole, needsInterior)
            : new SimulatedSite(log, setup, real);
    ClosedLoop loop = setup.loop();
    Goal goal =
        asked
            .goal()
            .withEachSeries(series -> new RecordedSeries(series, whole))
            .rollingPeaks(new PeakRules.Rolling(Map.of(), Map.of(), whole.openTime()))
            .build();
    policy =
        new Policy(
            asked.with(asked.solving().withGoal(goal).unattended()),
            this::horizonAt,
            whole.zone(),
            Chargers.exact(asked.hardLimit()),
            new ClosedLoop(
                loop.confirms(),
                loop.headroomKw(),
                guesses ? loop.defaults().or(USUAL_GUESS) : StayGuess.NONE),
            SessionDefaults.NONE,
            byStationary.getOrDefault(true, List.of()).stream()
                .map(StationaryBattery::staying)
                .toList(),
            whole.start());
  }

  private Horizon horizonAt(Instant now, Goal goal) {
    int end = whole.stepAtSecond(now.getEpochSecond() + lookAheadSeconds - 1) + 1;
    return whole.part(whole.stepAtSecond(now.getEpochSecond()), Math.min(whole.steps(), end), 1);
  }

  /** Replays the whole log, and tells {@code progress} the share that is done. */
  public Replay run(DoubleConsumer progress) {
    Controller controller =
        new Controller(new Site(List.of(), PastLoad.NONE, SiteReports.NONE, Alerts.NONE, 0));

    History history = rules.past();
    long open = whole.openSecondOf(0);
    // On whole steps, nothing can be decided once the last step is under way.
    long close =
        policy.settings.wholeSteps()
            ? whole.startSecondOf(whole.steps() - 1) + 1
            : whole.openSecondOf(whole.steps());
    for (long second = open; second < close; ) {
      Instant now = Instant.ofEpochSecond(second);
      List<Session> ended = new ArrayList<>();
      List<Event> news = site.takeEventsUntil(now, ended::add);
      history = rules.learns() ? history.plus(ended) : history;
      Decision decision = controller.decide(policy, surroundings(history, now), news, now);
      decision.planning().flatMap(Decision.Planning::failure).ifPresent(this::countOrRefuse);
      second = site.follow(decision, controller.site());
      progress.accept(Math.min(1, (double) (second - open) / (close - open)));
    }
    drawn =
        simulatesSite()
            ? IntStream.range(0, cars.size).mapToObj(this::recorded).toList()
            : TrueDraw.under(cars, this::recorded);
    return this;
  }

  private Surroundings surroundings(History history, Instant now) {
    Uncertainty asked = policy.settings.uncertainty();
    Uncertainty own =
        rules.hedges() || rules.expectsArrivals()
            ? asked.withHistory(history).withShortfallPrice(rules.shortfallPrice())
            : asked.withHistory(null).withShortfallPrice(Double.NaN);
    return new Surroundings(
        pipeline,
        policy.settings.with(own),
        () -> history,
        Optional.empty(),
        Surroundings.Guard.NONE,
        now);
  }

  /**
   * A live site goes on when one plan fails. Options that no plan could serve are refused, as a
   * live policy's are when it is set.
   */
  private void countOrRefuse(InvalidInputException failure) {
    if (failure.kind() != ErrorKind.NO_PLAN) {
      throw failure;
    }
    failedPlans++;
  }

  /** The rounds in which no plan could be made, so that the last schedules stood. */
  public int failedPlans() {
    return failedPlans;
  }

  /** Whether the site's chargers, cars and meter were simulated, and not just taken to obey. */
  public boolean simulatesSite() {
    return site instanceof SimulatedSite;
  }

  /** The runs that a car drew during its stay. */
  public List<PowerSpan> drawn(int car) {
    return drawn.get(car);
  }

  private List<PowerSpan> recorded(int car) {
    return PowerSpan.between(
        site.runsOf(cars.id(car)),
        cars.fromSecond(car, cars.first[car]),
        cars.toSecond(car, cars.last[car]));
  }

  /**
   * By how much the load was above one of the {@link SiteLimits}, at each second when it was. That
   * includes what discharging fed in above the export limit.
   */
  public List<PowerSpan> excessOn(int limit) {
    HardLimits drawing = HardLimits.of(real);
    HardLimits givingBack = HardLimits.ofExport(real);
    Runs runs = PowerSpan.runsOf(this::drawn);
    List<PowerSpan> room = PowerSpan.listOf(new FreePower(real).toDraw(limit));
    return PowerSpan.combined(
        drawing.with(own -> room).free(limit, drawing.devices(cars), runs),
        givingBack.free(limit, givingBack.devices(cars), runs.reversed()),
        (toDraw, toGiveBack) ->
            Math.min(toDraw, toGiveBack) < -ROUNDING_KW ? -Math.min(toDraw, toGiveBack) : 0);
  }

  /**
   * What each car drew in each step. {@code realCars} has the same stays as the log, with the cars'
   * real powers and energies.
   */
  public StepEnergies delivered(Cars realCars) {
    StepEnergies energies = new StepEnergies(realCars);
    for (int car = 0; car < cars.size; car++) {
      List<PowerSpan> runs = drawn(car);
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        energies.set(
            car,
            step,
            PowerSpan.kwhOf(
                PowerSpan.between(runs, cars.fromSecond(car, step), cars.toSecond(car, step))));
      }
    }
    return energies;
  }
}
