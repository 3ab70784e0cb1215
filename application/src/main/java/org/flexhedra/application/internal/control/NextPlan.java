package org.flexhedra.application.internal.control;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Method;
import org.flexhedra.application.Status;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.BandFollowing;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.ImmediateCharging;
import org.flexhedra.domain.internal.control.LoadBands;
import org.flexhedra.domain.internal.control.SiteSoFar;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.StepBands;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/**
 * Computes a new charging plan for the cars that are at a live site now, with fallbacks so that
 * charging goes on when planning fails. It drops two optional settings, with a warning, if they
 * cannot be served: the limit on how fast the load may change, and charging sooner in case drivers
 * leave early. If there is no plan at all, {@link #fallback} keeps the last schedules where they
 * fit, and charges the other cars at once within the limits.
 */
final class NextPlan {

  // A set, as a request is made twice where its ramp does not fit.
  final Set<Warning> warnings = new LinkedHashSet<>();

  private final Surroundings surroundings;
  private final PlanSettings settings;
  private final Policy policy;
  private final StepGoal goal;
  private final Site site;
  private final List<Site.Member> members;
  private final double[] takenKwh;
  private final double countedKwh;
  private final BeyondHorizon beyond;
  private RemainingNeeds needs;
  private @Nullable Deferral deferral;

  /** {@code takenKwh} is what the cars have taken under each limit in the step under way. */
  NextPlan(
      Surroundings surroundings,
      Policy policy,
      StepGoal goal,
      Site site,
      SiteConditions conditions,
      double[] takenKwh) {
    this.surroundings = surroundings;
    settings = surroundings.settings();
    this.policy = policy;
    this.goal = goal;
    this.site = site;
    members = conditions.steered();
    this.takenKwh = takenKwh;
    countedKwh = LiveReserve.countedKwh(site, policy, members, goal);
    beyond =
        new BeyondHorizon(
            policy,
            conditions,
            goal.afterTaking(takenKwh, site.past.lastKwh()),
            settings.solving());
    needs =
        new RemainingNeeds(site, members, policy, goal, () -> new ImmediateCharging(goal), true);
  }

  private SiteSoFar soFar() {
    return new SiteSoFar(
        takenKwh,
        site.past.lastKwh(),
        countedKwh,
        LiveReserve.blockStartAt(goal.horizon.openSecondOf(0), policy),
        needs::levelKwh,
        deferral()::dueKwh,
        goal.bands == null ? givingBack() : goal.bands);
  }

  /**
   * Cars may draw above the limit early in a step, because a battery discharges for all of it. A
   * new plan in that step must still give back what the step's mean is owed.
   */
  private @Nullable StepBands givingBack() {
    double hours = goal.horizon.stepHours();
    double roomKwh = hours * Math.max(0, goal.limitKw[0] - goal.baseKw[0]);
    double owedKwh = takenKwh[Circuits.CONNECTION] - roomKwh;
    if (settings.hardLimit()
        || owedKwh <= StepGoal.LOAD_TOLERANCE * (1 + roomKwh)
        || sessions().noneMatch(Session::canDischarge)) {
      return null;
    }
    double reachKwh = hours * sessions().mapToDouble(Session::maxPowerKw).sum();
    return StepBands.givingBack(owedKwh, goal.horizon.steps(), reachKwh);
  }

  private Stream<Session> sessions() {
    return StreamSupport.stream(needs.fleet.spliterator(), false);
  }

  /**
   * The energy that cars leave for after the horizon. It is known once the plan or the fallback has
   * been made.
   */
  Deferral deferral() {
    return Objects.requireNonNull(deferral);
  }

  /** Whether the method for discharging and hedging would refuse a policy's horizon. */
  static boolean hasTooManySteps(Policy policy, Horizon horizon) {
    Method method = policy.settings.solving().method();
    return (method == Method.AUTO || method == Method.INTERIOR)
        && horizon.steps() > InteriorSolver.MOST_STEPS;
  }

  RemainingNeeds needs() {
    return needs;
  }

  /** The plan, or a refusal that says why there is none. */
  PlanRun make() {
    return guarded(this::servingAllFirst);
  }

  /**
   * The alerts about sold reserve that a plan does not hold. Nobody reads a replay's, which would
   * take long.
   */
  List<Alert> reserveAlerts(Optional<PlanRun> plan, long now) {
    if (goal.reserve == null || settings.solving().isUnattended()) {
      return List.of();
    }
    try {
      return guarded(
          () -> LiveReserve.alerts(policy, goal, plan.orElse(null), surroundings.pipeline(), now));
    } catch (InvalidInputException failed) {
      return LiveReserve.alerts(policy, goal, null, surroundings.pipeline(), now);
    }
  }

  private <T> T guarded(Supplier<T> work) {
    long staySteps =
        IntStream.range(0, needs.fleet.size())
            .mapToLong(
                car ->
                    Math.min(
                        goal.horizon.steps(),
                        (needs.fleet.departureSecond(car) - goal.horizon.startSecondOf(0))
                                / goal.horizon.stepSeconds()
                            + 1))
            .sum();
    return surroundings
        .guard()
        .run(
            new Surroundings.Size(
                needs.fleet, goal, staySteps, beyond.bytesFor(needs.fleet, staySteps)),
            work);
  }

  /**
   * Makes the plan. If some car would be short, no car is hurried for fear that it is slow, and
   * cars that are to charge at once get only the room that the others can spare.
   */
  private PlanRun servingAllFirst() {
    deferral = beyond.deferralOf(needs);
    PlanRun plan = withRampIfItFits();
    if (needs.hurriesAny && isShort(plan)) {
      plan = againWith(() -> new ImmediateCharging(goal));
    }
    if (needs.urgent.isEmpty() || !isShort(plan)) {
      return plan;
    }
    CarRuns others = asLateAsCanBe();
    return againWith(() -> new ImmediateCharging(goal).beside(others.cars(), others.runs()));
  }

  private boolean isShort(PlanRun plan) {
    return plan.schedules().optimum().status == Status.PARTIAL || deferral().unservedKwh() > 0;
  }

  /** Plans again and hurries no car. {@code room} is what the cars that charge at once may take. */
  private PlanRun againWith(Supplier<ImmediateCharging> room) {
    needs = new RemainingNeeds(site, members, policy, goal, room, false);
    // The first deferral is of other needs, and must not be used if this search fails.
    deferral = null;
    deferral = beyond.deferralOf(needs);
    warnings.clear();
    return withRampIfItFits();
  }

  /** The schedules of the cars that are not urgent, which leave most room at the start. */
  private CarRuns asLateAsCanBe() {
    Fleet others =
        Fleet.of(
            sessions()
                .filter(session -> !needs.urgent.contains(session.id()) && !session.isStationary())
                .map(needs::chargingOnly)
                .toList());
    Series falling =
        steps ->
            IntStream.range(0, steps.steps())
                .mapToDouble(step -> 2.0 - (double) step / steps.steps())
                .toArray();
    Goal late =
        Goal.builder()
            .goal(goal.goal)
            .noMarket()
            .minimiseCost(falling)
            .exportPrice(falling)
            .priceSlope(Series.constant(0))
            .noDemandCharges()
            .energyValue(0)
            .ramp(Double.POSITIVE_INFINITY)
            .build();
    PlanSettings plain =
        new PlanSettings(
            settings.solving().withGoal(late).withMethod(Method.AUTO),
            false,
            false,
            settings.hardLimit(),
            settings.scheduler(),
            Uncertainty.NONE);
    return CarRuns.of(
        surroundings
            .pipeline()
            .run(PlanTask.of(beyond.dueWithinHorizon(others), goal.horizon, plain)));
  }

  private PlanRun withRampIfItFits() {
    PlanTask task = taskOf(goal.goal);
    return goal.goal.rampKw().isEmpty()
        ? surroundings.pipeline().run(task)
        : surroundings.pipeline().runOrElse(task, this::withoutRamp);
  }

  private PlanTask withoutRamp() {
    warnings.add(
        new Warning(
            Warning.Kind.LIMIT_AT_RISK,
            "This plan does not keep " + Option.RAMP + ", as the cars would then go short."));
    return taskOf(Goal.builder().goal(goal.goal).ramp(Double.POSITIVE_INFINITY).build());
  }

  private PlanTask taskOf(Goal aim) {
    PlanSettings own = withHistoryIfLongEnough(settings.with(aim));
    if (hasTooManySteps(policy, goal.horizon)) {
      own = withoutInterior(own);
    }
    return PlanTask.of(needs.fleet, goal.horizon, own).after(soFar(), needs::runsOf);
  }

  /**
   * Plans without a hedge on a horizon that is too long for the method interior, and warns of that.
   * {@link RemainingNeeds} has already left discharging out for the same reason.
   */
  private PlanSettings withoutInterior(PlanSettings asked) {
    String reason =
        " takes at most "
            + Numbers.count(InteriorSolver.MOST_STEPS)
            + " steps, and the horizon has "
            + Numbers.count(goal.horizon.steps())
            + ". Set a longer "
            + Option.STEP
            + " or a shorter "
            + Option.HORIZON
            + ".";
    if (members.stream().anyMatch(member -> member.session().canDischarge())) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL, "No car or battery discharges, as planning that" + reason));
    }
    if (asksForHedge(asked) && goal.objective() == Objective.COST) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "The plan does not hedge against cars that leave early, as a hedge" + reason));
    }
    return withoutHedge(asked).with(asked.solving().withMethod(Method.AUTO));
  }

  private static boolean asksForHedge(PlanSettings asked) {
    return asked.uncertainty().history() != null && asked.uncertainty().shortfallPrice() != 0;
  }

  private static PlanSettings withoutHedge(PlanSettings asked) {
    return asksForHedge(asked) ? asked.with(asked.uncertainty().withShortfallPrice(0)) : asked;
  }

  /** A new site has too little history to hedge by, and must run all the same. */
  private PlanSettings withHistoryIfLongEnough(PlanSettings asked) {
    History history = asked.uncertainty().history();
    if (history == null
        || !asksForHedge(asked)
        || history.stays().statements() >= StatedStays.LEAST_STATEMENTS) {
      return asked;
    }
    warnings.add(
        new Warning(
            Warning.Kind.NOT_OPTIMAL,
            "The plan does not hedge yet. That takes "
                + StatedStays.LEAST_STATEMENTS
                + " stated departures, and the fleet's history has "
                + history.stays().statements()
                + "."));
    return withoutHedge(asked);
  }

  /**
   * The last schedules where they still fit, and for other cars whatever the limits leave, at once.
   */
  CarRuns fallback() {
    if (deferral == null) {
      deferral = deferralWithoutPlan();
    }
    Cars cars =
        CarRules.plain(false, true)
            .withLevels(needs::levelKwh)
            .withDues(deferral()::dueKwh)
            .place(needs.fleet, goal.horizon);
    return new CarRuns(
        cars,
        ImmediateCharging.fallbackRuns(
            soFar().applyTo(goal),
            new EarlierRuns(cars, needs::runsOf),
            policy.settings.hardLimit()));
  }

  /** A plan's runs, moved so that they follow a call's bands in each minute. */
  CarRuns following(LoadBands bands, CarRuns plan) {
    Cars cars = plan.cars();
    return new CarRuns(
        cars,
        new BandFollowing(
                bands,
                soFar().applyTo(goal),
                cars,
                plan.runs(),
                policy.settings.hardLimit(),
                car ->
                    policy
                        .chargers
                        .of(cars.fleet.session(cars.session[car]))
                        .limits()
                        .mostPeriods(),
                needs::runsOf)
            .runs());
  }

  /** What failed the plan may fail this search too. The cars then leave nothing for later. */
  private Deferral deferralWithoutPlan() {
    try {
      return guarded(() -> beyond.deferralOf(needs));
    } catch (InvalidInputException failed) {
      return beyond.nothingOf(needs);
    }
  }

  /** Some cars with their runs. */
  record CarRuns(Cars cars, Runs runs) {
    static CarRuns of(PlanRun plan) {
      return new CarRuns(plan.schedules().energies().cars, plan.schedules().runs());
    }

    Map<String, List<PowerSpan>> byId() {
      return IntStream.range(0, cars.size)
          .boxed()
          .collect(Collectors.toMap(cars::id, car -> PowerSpan.listOf(runs, car)));
    }

    boolean anyDischarges() {
      return cars.bands != null
          && IntStream.range(0, cars.size)
              .anyMatch(car -> FleetLimits.discharges(PowerSpan.listOf(runs, car)));
    }
  }
}
