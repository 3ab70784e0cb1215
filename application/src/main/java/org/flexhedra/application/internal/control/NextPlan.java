package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Status;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.control.ImmediateCharging;
import org.flexhedra.domain.internal.control.SiteSoFar;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.live.PolicyDocument;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.jspecify.annotations.Nullable;

/** One plan of a live site, or if none can be made, what stands in for it. */
final class NextPlan {
  // Unless the policy has its own. Events wait while a plan is made.
  private static final Duration USUAL_TIME_LIMIT = Duration.ofSeconds(20);
  private static final System.Logger LOG = System.getLogger(NextPlan.class.getName());

  // A set, as a request is made twice where its ramp does not fit.
  final Set<String> warnings = new LinkedHashSet<>();

  private final Tools tools;
  private final PolicyDocument policy;
  private final StepGoal goal;
  private final Site site;
  private final List<Site.Member> members;
  private final double[] takenKwh;
  private final BeyondHorizon beyond;
  private RemainingNeeds remainders;
  private @Nullable Deferral deferral;

  /**
   * What a tenant's plans are made with. {@code history} is the fleet's own, where the policy
   * learns from that.
   */
  record Tools(Planner planner, MemoryBudget memory, Tenant tenant, Optional<Fleet> history) {}

  /** {@code takenKwh} is what each circuit has taken in the step under way. */
  NextPlan(
      Tools tools,
      PolicyDocument policy,
      StepGoal goal,
      Site site,
      List<Site.Member> members,
      double[] takenKwh) {
    this.tools = tools;
    this.policy = policy;
    this.goal = goal;
    this.site = site;
    this.members = members;
    this.takenKwh = takenKwh;
    beyond =
        new BeyondHorizon(policy, goal.afterTaking(takenKwh, site.past.lastKwh()), timeLimit());
    remainders = new RemainingNeeds(site, members, policy, goal, () -> new ImmediateCharging(goal));
  }

  private SiteSoFar soFar() {
    return new SiteSoFar(takenKwh, site.past.lastKwh(), remainders::levelKwh, deferral()::dueKwh);
  }

  /** What the remainders leave for after the horizon, once a plan or its stand-in is made. */
  Deferral deferral() {
    return Objects.requireNonNull(deferral);
  }

  /** Whether the method for discharging and hedging would refuse a policy's horizon. */
  static boolean hasTooManySteps(PolicyDocument policy, Horizon horizon) {
    Method method = policy.options.choice(Option.METHOD, Method.values()).orElse(Method.AUTO);
    return (method == Method.AUTO || method == Method.INTERIOR)
        && horizon.steps() > InteriorSolver.MOST_STEPS;
  }

  RemainingNeeds remainders() {
    return remainders;
  }

  /** The plan, or a refusal that says why there is none. */
  Plan make() {
    return withMemory(this::servingAllFirst);
  }

  /** Does some work within the memory of a plan, and turns a fault into a refusal. */
  private <T> T withMemory(Supplier<T> work) {
    long staySteps =
        IntStream.range(0, remainders.fleet.size())
            .mapToLong(
                car ->
                    Math.min(
                        goal.horizon.steps(),
                        (remainders.fleet.departureSecond(car) - goal.horizon.startSecondOf(0))
                                / goal.horizon.stepSeconds()
                            + 1))
            .sum();
    long bytes =
        MemoryNeeds.ofPlan(remainders.fleet, goal.horizon, goal.goal, 0, policy.options)
            + MemoryNeeds.ofKeeping(remainders.fleet.size(), staySteps)
            + beyond.bytesFor(remainders.fleet, staySteps);
    tools.memory.require(bytes, "Its plan");
    try {
      return tools.memory.with(bytes, work);
    } catch (InvalidInputException | CancellationException known) {
      throw known;
    } catch (RuntimeException | OutOfMemoryError fault) {
      LOG.log(System.Logger.Level.ERROR, "A live plan met a fault.", fault);
      throw new InvalidInputException(
          fault instanceof OutOfMemoryError
              ? "The service ran out of memory."
              : "This is a fault in Flexhedra. Please report it, with the fleet's id.",
          fault);
    }
  }

  /** Charging at once must cost no other car its energy. */
  private Plan servingAllFirst() {
    deferral = beyond.deferralOf(remainders);
    Plan plan = withRampIfItFits();
    boolean isShort = plan.status() == Status.PARTIAL || deferral().unservedKwh() > 0;
    if (!isShort || remainders.urgent.isEmpty()) {
      return plan;
    }
    Schedules others = asLateAsCanBe();
    remainders =
        new RemainingNeeds(
            site,
            members,
            policy,
            goal,
            () -> new ImmediateCharging(goal).beside(others.cars(), others.rawRuns()));
    // The first deferral is of other remainders, and must not be used if this search fails.
    deferral = null;
    deferral = beyond.deferralOf(remainders);
    warnings.clear();
    return withRampIfItFits();
  }

  /** The schedules of the cars that are not urgent, which leave most room at the start. */
  private Schedules asLateAsCanBe() {
    Fleet others =
        Fleet.of(
            StreamSupport.stream(remainders.fleet.spliterator(), false)
                .filter(
                    session -> !remainders.urgent.contains(session.id()) && !session.isStationary())
                .map(remainders::chargingOnly)
                .toList());
    Series falling =
        steps ->
            IntStream.range(0, steps.steps())
                .mapToDouble(step -> 2.0 - (double) step / steps.steps())
                .toArray();
    return tools
        .planner
        .plan(
            PlanRequest.builder(beyond.dueWithinHorizon(others), goal.horizon)
                .goal(goal.goal)
                .minimiseCost(falling)
                .exportPrice(falling)
                .priceSlope(Series.constant(0))
                .demandCharge(0)
                .energyValue(0)
                .ramp(Double.POSITIVE_INFINITY)
                .hardLimit(policy.options.flag(Option.HARD_LIMIT))
                .timeLimit(timeLimit())
                .build())
        .schedules();
  }

  private Duration timeLimit() {
    return tools.tenant.timeLimit(
        policy.options.duration(Option.TIME_LIMIT).or(() -> Optional.of(USUAL_TIME_LIMIT)));
  }

  private Plan withRampIfItFits() {
    try {
      return plan(goal.goal);
    } catch (InvalidInputException noPlan) {
      if (goal.goal.rampKw().isEmpty() || noPlan.kind() != ErrorKind.NO_PLAN) {
        throw noPlan;
      }
      warnings.add("This plan does not keep " + Option.RAMP + ", as the cars would then go short.");
      return plan(Goal.builder().goal(goal.goal).ramp(Double.POSITIVE_INFINITY).build());
    }
  }

  private Plan plan(Goal aim) {
    PlanRequest.Builder request =
        policy
            .plan
            .requestOn(remainders.fleet, goal.horizon)
            .goal(aim)
            .batteries(List.of())
            .solver(tools.tenant.solver())
            .timeLimit(timeLimit())
            .after(soFar(), remainders::runsOf);
    tools.history.ifPresent(history -> learnFrom(history, request));
    if (hasTooManySteps(policy, goal.horizon)) {
      leaveOutInterior(request);
    }
    return tools.planner.plan(request.build());
  }

  /**
   * Plans without a hedge on a horizon that is too long for the method interior, and warns of that.
   * {@link RemainingNeeds} has already left discharging out for the same reason.
   */
  private void leaveOutInterior(PlanRequest.Builder request) {
    request.method(Method.AUTO);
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
      warnings.add("No car or battery discharges, as planning that" + reason);
    }
    boolean hasHistory = tools.history.isPresent() || policy.plan.history().isPresent();
    if (hasHistory && goal.objective() == Objective.COST && asksForHedge()) {
      request.shortfallPrice(0);
      warnings.add("The plan does not hedge against cars that leave early, as a hedge" + reason);
    }
  }

  private boolean asksForHedge() {
    return policy.options.number(Option.SHORTFALL_PRICE).orElse(1.0) > 0;
  }

  /** A new site has no history yet, and must run all the same. */
  private void learnFrom(Fleet history, PlanRequest.Builder request) {
    request.history(history);
    long statements =
        IntStream.range(0, history.size())
            .filter(session -> history.detail(session, Detail.STATED_DEPARTURE) != null)
            .count();
    if (statements < StatedStays.LEAST_STATEMENTS && asksForHedge()) {
      request.shortfallPrice(0);
      warnings.add(
          "The plan does not hedge yet. That takes "
              + StatedStays.LEAST_STATEMENTS
              + " stated departures, and the fleet's history has "
              + statements
              + ".");
    }
  }

  /**
   * The last schedules where they still fit, and for other cars whatever the limits leave, at once.
   */
  CarRuns standIn() {
    if (deferral == null) {
      deferral = deferralWithoutPlan();
    }
    Cars cars =
        CarRules.plain(false, true)
            .withLevels(remainders::levelKwh)
            .withDues(deferral()::dueKwh)
            .place(remainders.fleet, goal.horizon);
    return new CarRuns(
        cars,
        ImmediateCharging.standIn(
            soFar().applyTo(goal),
            new EarlierRuns(cars, remainders::runsOf),
            policy.options.flag(Option.HARD_LIMIT)));
  }

  /** What failed the plan may fail this search too. The cars then leave nothing for later. */
  private Deferral deferralWithoutPlan() {
    try {
      return withMemory(() -> beyond.deferralOf(remainders));
    } catch (InvalidInputException failed) {
      return beyond.nothingOf(remainders);
    }
  }

  /** Some cars with their runs. */
  record CarRuns(Cars cars, Runs runs) {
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
