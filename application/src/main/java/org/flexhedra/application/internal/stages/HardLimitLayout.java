package org.flexhedra.application.internal.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flexhedra.application.Status;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.fuse.FuseSearch;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.TwoWayFuseSearch;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;

/**
 * The last stage of a plan with a hard limit, which is a power limit that must hold at every
 * second, as a fuse's does. The earlier stages keep the limits only on average over each time step.
 * This stage searches for each car's runs (times of constant power, to the second) that never
 * exceed a limit together, and has them checked. {@link PlanStages} calls it.
 */
final class HardLimitLayout {
  // Up to this many steps in all stays together, one layout takes a fraction of a second.
  private static final long FEW_STEPS_OF_STAYS = 5000;

  private final Optimiser optimiser;
  private final LoadSharingRule scheduler;
  private final Supplier<Attempt<RatedPlan>> chargingOnly;

  /** {@code chargingOnly} plans the same cars with no discharging, which may turn out better. */
  HardLimitLayout(
      Optimiser optimiser, LoadSharingRule scheduler, Supplier<Attempt<RatedPlan>> chargingOnly) {
    this.optimiser = optimiser;
    this.scheduler = scheduler;
    this.chargingOnly = chargingOnly;
  }

  /** The cars are those that were asked for, with their whole minimum energies. */
  Attempt<RatedPlan> layOut(Solution solution, Cars cars, RatedPlan onMeans) {
    Solution.Devices devices = solution.devices();
    if (devices == null) {
      return layOutCharging(solution, cars, onMeans);
    }
    if (cars.trips != null && cars.bands == null) {
      return layOutDevices(
          solution, cars, devices, () -> Attempt.failed(NoPlan.notFound("No car discharges.")));
    }
    if (cars.bands != null
        || cars.rules.hedge() != null
        || !solution.problem().goal().circuits.site.hasLines()) {
      return layOutDevices(solution, cars, devices, chargingOnly);
    }
    // These cars are devices only because of their lines. The search for cars that only charge is
    // far faster, but must share out each line's room beforehand.
    Attempt<RatedPlan> quick = layOutCharging(solution, cars, onMeans);
    boolean mayServeMore =
        quick
            .result()
            .map(plan -> plan.optimum().status == Status.PARTIAL && !devices.optimum().isShort())
            .orElse(quick.failedAs(NoPlan.Reason.NOT_FOUND));
    return mayServeMore ? layOutDevices(solution, cars, devices, () -> quick) : quick;
  }

  private Deadline deadlineFor(Cars cars) {
    return cars.staySteps() <= FEW_STEPS_OF_STAYS
        ? optimiser.deadline.neverOverdue()
        : optimiser.deadline;
  }

  private Attempt<RatedPlan> layOutCharging(Solution solution, Cars cars, RatedPlan onMeans) {
    StepGoal goal = solution.problem().goal();
    Envelope fleet = onMeans.fleet();
    FoundLoad before = onMeans.optimum().solution;
    List<RatedLoad> optimaOnSlots = new ArrayList<>();
    FuseSearch search = new FuseSearch(goal, cars, fleet, deadlineFor(cars));
    search.run(
        before,
        onMeans.energies(),
        (aim, onSlots, network) -> {
          Optional<RatedLoad> optimum =
              optimiser.solveOnSlots(new MethodInput(aim, fleet, onSlots, network), cars).result();
          if (optimaOnSlots.isEmpty()) {
            optimaOnSlots.add(optimum.orElse(onMeans.optimum()));
          }
          return optimum.map(found -> found.solution);
        },
        scheduler);
    // Only the first optimum on slots has the true rooms, and so bounds the objective. With lines,
    // not even that one has.
    RatedLoad bound =
        search.isShort() || optimaOnSlots.isEmpty() || goal.circuits.site.hasLines()
            ? onMeans.optimum()
            : onMeans.optimum().withBoundOf(optimaOnSlots.get(0));
    boolean timedOut = before.timedOut || optimiser.deadline.passed();
    return checked(
        solution,
        search.best(),
        energies -> {
          FoundLoad found =
              new FoundLoad(energies.loadKwh(), before.multipliers, timedOut, null, energies);
          RatedLoad load = bound.replacedBy(found, goal, fleet);
          return search.isShort() ? load.partial() : load;
        },
        false);
  }

  private Attempt<RatedPlan> layOutDevices(
      Solution solution,
      Cars cars,
      Solution.Devices devices,
      Supplier<Attempt<RatedPlan>> fallback) {
    TwoWayOptimum onMeans = devices.optimum();
    TwoWayFuseSearch search =
        new TwoWayFuseSearch(solution.problem().goal(), cars, deadlineFor(cars));
    search.run(onMeans, devices.method().solver(), scheduler);
    if ((search.isShort() || search.exact != null) && !optimiser.deadline.passed()) {
      Attempt<RatedPlan> charging = fallback.get();
      if (charging.failedAs(NoPlan.Reason.FAILED_CHECK)) {
        return charging;
      }
      charging.result().ifPresent(plan -> search.offerCharging(plan.runs()));
    }
    TwoWayOptimum onSlots = Objects.requireNonNullElse(search.exact, onMeans);
    TwoWayOptimum bounding =
        onSlots.isShort() || onSlots.bound() <= onMeans.bound() ? onMeans : onSlots;
    Function<StepEnergies, TwoWayOptimum> laidOut =
        energies ->
            new TwoWayOptimum(
                energies,
                onMeans.prices(),
                bounding.bound(),
                bounding.duals(),
                search.isShort(),
                onSlots.wasFixed(),
                onMeans.timedOut() || optimiser.deadline.passed());
    return checked(
        solution,
        search.best(),
        laidOut.andThen(optimum -> devices.method().rate(optimum, solution.problem())),
        onSlots.wasFixed());
  }

  private static Attempt<RatedPlan> checked(
      Solution solution,
      Optional<Layout> best,
      Function<StepEnergies, RatedLoad> rating,
      boolean wasFixed) {
    if (best.isEmpty()) {
      return Attempt.failed(
          NoPlan.notFound(
              "No plan was found that keeps both "
                  + Option.HARD_LIMIT
                  + " and "
                  + Option.RAMP
                  + ". Raise "
                  + Option.RAMP
                  + " or "
                  + Option.LIMIT
                  + ", or set a shorter "
                  + Option.STEP
                  + "."));
    }
    StepEnergies energies = best.get().energies();
    return solution.checked(
        ChargingProblem.of(solution.problem().goal(), energies.cars, true),
        checker -> checker.checkLayout(energies, best.get()),
        rating.apply(energies),
        wasFixed);
  }
}
