package org.flexhedra.application.internal.stages;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.Audit;
import org.flexhedra.domain.internal.checking.proof.CountedLoad;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.model.cars.CallRule;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;

/**
 * Plans a fleet that holds reserve, for {@link PlanAttempts}. With no limit in the way, one plan is
 * enough. Otherwise drivers come first: cars that the reserve would leave short are excused from
 * it. The reserve is then lowered to what {@link Calls} can be answered, and the fleet is planned
 * again so that it pays for no reserve that it cannot hold.
 */
final class ReserveAttempts {
  private static final int MOST_ROUNDS = 2;

  private final Function<ChargingProblem, Attempt<PlanAttempts.Result>> planner;
  private final Supplier<Optimiser> forCalls;
  private final StepGoal goal;
  private final StepReserve asked;

  ReserveAttempts(
      Function<ChargingProblem, Attempt<PlanAttempts.Result>> planner,
      Supplier<Optimiser> forCalls,
      StepGoal goal,
      StepReserve asked) {
    this.planner = planner;
    this.forCalls = forCalls;
    this.goal = goal;
    this.asked = asked;
  }

  /**
   * A plan with the reserve that it can deliver.
   *
   * @param promisedKw what its cars that count could hold with no limit
   * @param value its objective, with the income from {@code heldKw} only
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Judged(
      PlanAttempts.Result plan,
      CountedLoad load,
      double[] promisedKw,
      double[] heldKw,
      double value) {}

  /**
   * The plan of a live site, whose reserve is not tried by calls. Its later steps count on the cars
   * that are expected.
   */
  Attempt<PlanAttempts.Result> runLive(ChargingProblem problem) {
    return servingDrivers(problem)
        .map(
            first -> {
              CountedLoad load = loadOf(first);
              // The first plan takes the excused cars' load for callable.
              PlanAttempts.Result plan =
                  load.hasExcusedCars && asked.shortKw(load.callableKw) > 0
                      ? planUnder(first, reserve -> reserve.withUncounted(load.uncountedKwh))
                          .filter(next -> !next.losesEnergyAgainst(first))
                          .orElse(first)
                      : first;
              return plan.holding(asked.heldInEachStepKw(loadOf(plan).callableKw));
            });
  }

  private CountedLoad loadOf(PlanAttempts.Result plan) {
    return new CountedLoad(asked, plan.schedules().whole().energies());
  }

  /** {@code keeping} gives a plan that is as good as the given one, and keeps earlier schedules. */
  Attempt<PlanAttempts.Result> run(
      ChargingProblem problem,
      Function<PlanAttempts.Result, Optional<PlanAttempts.Result>> keeping) {
    return servingDrivers(problem)
        .map(
            first -> {
              Judged best = judged(first);
              Judged last = best;
              UnaryOperator<StepReserve> aim = UnaryOperator.identity();
              for (int round = 0; round < MOST_ROUNDS && differsFromItsAim(last); round++) {
                aim = nextAim(aim, last, round == 0);
                Optional<PlanAttempts.Result> next =
                    planUnder(first, aim).filter(plan -> !plan.losesEnergyAgainst(first));
                if (next.isEmpty()) {
                  break;
                }
                last = judged(next.get());
                best = isBetter(last, best) ? last : best;
              }
              Judged fresh = best;
              return rated(
                  keeping
                      .apply(fresh.plan)
                      .map(this::judged)
                      .filter(kept -> !isBetter(fresh, kept))
                      .orElse(fresh),
                  first);
            });
  }

  /** Excuses cars from the reserve until it costs no driver any energy. */
  private Attempt<PlanAttempts.Result> servingDrivers(ChargingProblem problem) {
    Cars cars = problem.cars();
    CallRule rule = Objects.requireNonNull(cars.rules.calls());
    Lazy<Attempt<PlanAttempts.Result>> withNone =
        new Lazy<>(
            () ->
                planner.apply(
                    problem.under(
                        cars.rules.withCalls(
                            Objects.requireNonNull(cars.rules.calls())
                                .excusing(IntStream.range(0, cars.size).mapToObj(cars::id))))));
    for (int round = 0; round <= MOST_ROUNDS; round++) {
      Attempt<PlanAttempts.Result> attempt =
          planner.apply(round == 0 ? problem : problem.under(cars.rules.withCalls(rule)));
      PlanAttempts.Result found = attempt.result().orElse(null);
      if (found == null) {
        return attempt.failedAs(NoPlan.Reason.NOT_FOUND) ? withNone.get() : attempt;
      }
      if (found.schedules().optimum().status != Status.PARTIAL
          || !withNone.get().result().map(found::losesEnergyAgainst).orElse(false)) {
        return attempt;
      }
      double[] missingKwh =
          Shortfall.perCar(found.cars(), found.schedules().energies(), Shortfall.NOISE_KWH);
      rule =
          rule.excusing(
              IntStream.range(0, cars.size).filter(car -> missingKwh[car] > 0).mapToObj(cars::id));
    }
    return withNone.get();
  }

  private Optional<PlanAttempts.Result> planUnder(
      PlanAttempts.Result like, UnaryOperator<StepReserve> aim) {
    ChargingProblem problem = like.problem();
    return planner
        .apply(
            ChargingProblem.of(
                problem.goal().withReserve(aim), problem.cars(), problem.hasHardLimit()))
        .result();
  }

  private Judged judged(PlanAttempts.Result plan) {
    StepEnergies energies = plan.schedules().energies();
    CountedLoad load = new CountedLoad(asked, energies);
    double[] promisedKw = asked.heldKw(load.callableKw);
    double[] heldKw =
        Calls.canFailUnder(goal.goal)
            ? asked.heldKw(
                new Calls(forCalls.get(), plan.problem(), energies)
                    .callableOf(
                        asked,
                        promisedKw,
                        load.uncountedKwh,
                        goal.goal.market().reserveDuration(),
                        start -> true))
            : promisedKw;
    return new Judged(plan, load, promisedKw, heldKw, load.valueOf(goal, heldKw, plan.cars()));
  }

  /** Whether a plan was made for other reserve than it holds. */
  private static boolean differsFromItsAim(Judged judged) {
    StepReserve aim = Objects.requireNonNull(judged.plan.problem().goal().reserve);
    return aim.shortKw(judged.heldKw) > 0
        || Math.abs(judged.value - judged.plan.schedules().optimum().objectiveValue)
            > Audit.OPTIMAL_GAP / 10 * Math.max(1, Math.abs(judged.value));
  }

  /**
   * The first plan takes the excused cars' load for callable, so that is put right before any
   * reserve is given up.
   */
  private UnaryOperator<StepReserve> nextAim(
      UnaryOperator<StepReserve> aim, Judged last, boolean isFirst) {
    UnaryOperator<StepReserve> counted =
        reserve -> aim.apply(reserve).withUncounted(last.load.uncountedKwh);
    if (isFirst && last.load.hasExcusedCars) {
      return counted;
    }
    double[] mostKw =
        IntStream.range(0, last.heldKw.length)
            .mapToDouble(
                step ->
                    last.heldKw[step] < Math.max(last.promisedKw[step], asked.soldKw[step])
                        ? last.heldKw[step]
                        : Double.POSITIVE_INFINITY)
            .toArray();
    return reserve -> counted.apply(reserve).pricedWithin(last.load.callableKw).heldUpTo(mostKw);
  }

  private boolean isBetter(Judged one, Judged other) {
    double moreShortKw =
        Vectors.sum(asked.soldUpTo(other.heldKw).soldKw)
            - Vectors.sum(asked.soldUpTo(one.heldKw).soldKw);
    return Math.abs(moreShortKw) > Audit.OPTIMAL_GAP * (1 + Vectors.sum(asked.soldKw))
        ? moreShortKw < 0
        : one.value < other.value - Audit.OPTIMAL_GAP * Math.max(1, Math.abs(other.value));
  }

  /**
   * The best plan, with its gap against plans that hold as much of the sold reserve. The bound
   * knows nothing of calls, so reserve that they ruled out widens the gap.
   */
  private PlanAttempts.Result rated(Judged best, PlanAttempts.Result first) {
    PlanAttempts.Result plan = best.plan;
    RatedPlan schedules = plan.schedules();
    boolean isShort = asked.shortKw(best.heldKw) > 0;
    // The bound then holds only for plans that give up the same cars, or never feed in while they
    // hold reserve.
    boolean isRestricted =
        !Objects.requireNonNull(plan.cars().rules.calls()).excused().isEmpty()
            || (plan.cars().bands != null && Vectors.max(asked.prices) > 0);
    ChargingProblem problem = first.problem();
    RatedLoad load = schedules.optimum();
    if (!plan.equals(first) || differsFromItsAim(best)) {
      UnaryOperator<StepReserve> proved =
          reserve -> reserve.pricedWithin(best.load.callableKw).soldUpTo(best.heldKw);
      boolean isAsAsked = !isShort && Arrays.equals(proved.apply(asked).prices, asked.prices);
      problem =
          ChargingProblem.of(
              problem.goal().withReserve(proved), plan.cars(), problem.hasHardLimit());
      Duals duals =
          (isAsAsked ? Optional.of(first) : planUnder(first, proved))
              .map(other -> other.schedules().optimum().certificate.duals().get())
              .orElseGet(() -> Duals.ofSteps(goal.prices));
      load =
          load.provedBy(
              duals,
              best.value,
              Proof.of(problem, duals).boundFor(schedules.energies()),
              goal,
              schedules.fleet());
    }
    RatedLoad stated = isShort ? load.partial() : isRestricted ? load.atMostFeasible() : load;
    return new PlanAttempts.Result(problem, schedules.rated(stated), plan.warnings(), best.heldKw)
        .with(ReserveWarnings.of(asked, plan.cars(), best.promisedKw, best.heldKw));
  }
}
