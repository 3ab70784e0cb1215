package org.flexhedra.application.internal.stages;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.scheduling.keep.CarsToReplan;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.internal.scheduling.keep.KeptPlanComparison;

/**
 * Changes as few cars' schedules as it can when a site is planned again, so that few chargers need
 * new instructions. It starts from the earlier schedules and from the best new plan, and looks for
 * a plan as good as the best. A few cars, called the movers, are planned again while the others
 * keep their earlier schedules, and more movers are added until the result is good enough. {@link
 * PlanAttempts} uses it for a task that has a previous plan.
 */
final class ScheduleKeeping {
  private final BiFunction<StepGoal, Cars, Attempt<RatedPlan>> planner;
  private final StepGoal goal;
  private final Cars cars;
  private final EarlierRuns earlier;
  private final RatedPlan best;
  private final boolean hardLimit;
  private final boolean favoursEarly;
  private final KeptPlanComparison comparison;
  private final Checker checker;
  private StepEnergies lastTried;

  /** With {@code favoursEarly}, the cars that change take the earlier of equally cheap steps. */
  ScheduleKeeping(
      BiFunction<StepGoal, Cars, Attempt<RatedPlan>> planner,
      StepGoal goal,
      EarlierRuns earlier,
      RatedPlan best,
      boolean hardLimit,
      boolean favoursEarly) {
    this.planner = planner;
    this.goal = goal;
    this.earlier = earlier;
    this.best = best;
    this.hardLimit = hardLimit;
    cars = earlier.cars;
    // A hedge favours early steps by itself.
    this.favoursEarly =
        favoursEarly && goal.objective() == Objective.COST && cars.rules.hedge() == null;
    if (!hardLimit) {
      earlier.roundTo(best.energies());
    }
    comparison = new KeptPlanComparison(goal, earlier, best.energies(), hardLimit);
    checker = new Checker(ChargingProblem.of(goal, cars, hardLimit), Tolerance.ofKept(earlier));
    lastTried = earlier.energies;
  }

  /** Empty if nothing can be kept, or the deadline has passed. */
  Optional<RatedPlan> run(Deadline deadline) {
    if (!favoursEarly && earlier.areAllIn(best.runs())) {
      return Optional.of(best);
    }
    CarsToReplan movers = new CarsToReplan(goal, earlier, best.energies());
    BitSet forced = movers.forced();
    BitSet unfit = new BitSet();
    forced.stream().filter(car -> !earlier.fits(car)).forEach(unfit::set);
    // Under a hard limit, the earlier shares of a shortfall may be near enough to the fair ones.
    Optional<RatedPlan> found =
        hardLimit && best.optimum().status == Status.PARTIAL && !unfit.equals(forced)
            ? tryMoving(unfit)
            : Optional.empty();
    found = found.or(() -> tryMoving(forced));
    BitSet moving = forced;
    if (found.isEmpty() && !cars.followsLevels() && cars.rules.hedge() == null) {
      moving = movers.byFlow(forced, deadline);
      found = moving.equals(forced) ? found : tryMoving(moving);
    }
    while (found.isEmpty() && moving.cardinality() < cars.size && !deadline.passed()) {
      moving =
          movers.withMore(
              moving, 2 + moving.cardinality() / 2, lastTried, best.optimum().solution.multipliers);
      found = tryMoving(moving);
    }
    return found;
  }

  private Optional<RatedPlan> tryMoving(BitSet some) {
    BitSet moving = cars.withWholeVehicles(some);
    if (moving.cardinality() == cars.size && !favoursEarly) {
      return Optional.empty();
    }
    FixedRuns kept = earlier.without(moving);
    if (moving.isEmpty()) {
      return judged(kept.energies(), kept.runs(), false);
    }
    StepGoal beside = goal.beside(kept);
    Optional<RatedPlan> found =
        tryMoving(moving, kept, favoursEarly ? beside.favouringEarly() : beside);
    // Favouring early steps tilts the prices slightly. Only with coupled steps or discharging can
    // that tilt outweigh a true cost.
    return found.isEmpty() && favoursEarly && (goal.couplesSteps() || cars.followsLevels())
        ? tryMoving(moving, kept, beside)
        : found;
  }

  private Optional<RatedPlan> tryMoving(BitSet moving, FixedRuns kept, StepGoal beside) {
    int[] chosen = moving.stream().toArray();
    RatedPlan part = planner.apply(beside, cars.only(chosen)).result().orElse(null);
    if (part == null) {
      // The kept runs may leave these cars mere slivers of room, on which even the check can fail.
      // The best plan is still at hand.
      return Optional.empty();
    }
    StepEnergies energies = kept.energies().ofFirst(cars);
    IntStream.range(0, chosen.length)
        .forEach(place -> energies.copy(chosen[place], part.energies(), place));
    return judged(
        energies,
        (car, sink) -> {
          if (moving.get(car)) {
            part.runs().forEach(Arrays.binarySearch(chosen, car), sink);
          } else {
            kept.runs().forEach(car, sink);
          }
        },
        part.wasFixed());
  }

  private Optional<RatedPlan> judged(StepEnergies energies, Runs runs, boolean wasFixed) {
    lastTried = energies;
    return comparison.isAsGood(energies)
        ? checker.checkKept(energies, runs).schedules().map(kept -> rated(kept, wasFixed))
        : Optional.empty();
  }

  private RatedPlan rated(VerifiedSchedules kept, boolean wasFixed) {
    StepEnergies energies = kept.energies();
    RatedLoad load =
        best.optimum().replacedBy(energies, comparison.loss(energies), goal, best.fleet());
    boolean isShort =
        best.optimum().status == Status.PARTIAL && (!hardLimit || comparison.isShort(energies));
    return new RatedPlan(
        isShort ? load.partial() : load,
        best.fleet(),
        kept,
        best.congestionSearch(),
        best.wasFixed() || wasFixed);
  }
}
