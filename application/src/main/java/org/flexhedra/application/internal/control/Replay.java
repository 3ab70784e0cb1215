package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Method;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.ReplayRules;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.RecordedSeries;

/**
 * Feeds a log to the {@link Controller}, as a live site would have met it. The controller hears of
 * each car at the second of its arrival, and chargers that obey it draw the energy.
 */
public final class Replay {
  // The time of the method interior grows with the cube of a plan's steps.
  private static final long MOST_INTERIOR_STEPS = 700;

  private final Pipeline pipeline;
  private final ReplayRules rules;
  private final Cars cars;
  private final Horizon whole;
  private final Policy policy;
  private final List<Session> log;
  private final ObedientChargers chargers = new ObedientChargers();
  private final boolean needsInterior;
  private final long lookAheadSeconds;
  private int failedPlans;

  /** The cars have their real stays, on the horizon of the whole replay. */
  public Replay(Pipeline pipeline, PlanSettings asked, ReplayRules rules, Cars cars) {
    this.pipeline = pipeline;
    this.rules = rules;
    this.cars = cars;
    whole = cars.horizon;
    Map<Boolean, List<Session>> byStationary =
        Arrays.stream(cars.session, 0, cars.size)
            .mapToObj(cars.fleet::session)
            .collect(Collectors.partitioningBy(Session::isStationary));
    log = byStationary.getOrDefault(false, List.of());
    needsInterior =
        cars.bands != null || rules.hedges() || asked.solving().method() == Method.INTERIOR;

    lookAheadSeconds =
        Math.min(
            Policy.USUAL_HORIZON.toSeconds(),
            needsInterior ? MOST_INTERIOR_STEPS * whole.stepSeconds() : Long.MAX_VALUE);
    Goal goal = asked.goal().withEachSeries(series -> new RecordedSeries(series, whole)).build();
    policy =
        new Policy(
            asked.with(asked.solving().withGoal(goal).unattended()),
            this::horizonAt,
            whole.zone(),
            Chargers.exact(asked.hardLimit()),
            ClosedLoop.NONE,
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
    LogEvents events = new LogEvents(log, rules.statedDepartures());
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
      List<Event> news = events.takeUntil(now, ended::add);
      history = learns() ? history.plus(ended) : history;
      Decision decision = controller.decide(policy, surroundings(history, now), news, now);
      decision.planning().flatMap(Decision.Planning::failure).ifPresent(this::countOrRefuse);
      chargers.follow(decision.revision());
      second =
          new NextRound(decision, controller.site(), whole, needsInterior).second(events, chargers);
      progress.accept(Math.min(1, (double) (second - open) / (close - open)));
    }
    return this;
  }

  private boolean learns() {
    return rules.hedges() || rules.expectsArrivals();
  }

  private Surroundings surroundings(History history, Instant now) {
    Uncertainty asked = policy.settings.uncertainty();
    Uncertainty own =
        learns()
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

  /** The runs that a car drew. */
  public List<PowerSpan> drawn(String id) {
    return IntStream.range(0, cars.size)
        .filter(car -> cars.id(car).equals(id))
        .mapToObj(car -> chargers.drawn(cars, car))
        .findFirst()
        .orElse(List.of());
  }

  /** What each car drew in each step. */
  public StepEnergies delivered() {
    return chargers.energies(cars);
  }
}
