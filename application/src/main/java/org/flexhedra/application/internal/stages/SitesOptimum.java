package org.flexhedra.application.internal.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.flexhedra.application.Stage;
import org.flexhedra.application.Status;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.aggregate.SiteFleet;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * The best total load of an aggregate that has sites, and each site's part of it. The sites become
 * circuits, and their tables a small fleet, which passes through the same {@link PlanStages} as any
 * other. So the checker has seen that every site keeps its limits.
 *
 * @param goal the user's goal, with the sites' limits and other load
 */
public record SitesOptimum(StepGoal goal, RatedLoad load, Dispatch dispatch) {

  /**
   * Optimises.
   *
   * @throws LimitTooLowException if some limit leaves a car short
   */
  public static SitesOptimum of(Aggregate fleet, Goal asked, Optimiser optimiser, Stopwatch watch) {
    Horizon horizon = fleet.horizon();
    SiteFleet equal = watch.time(Stage.AGGREGATE, fleet::equalFleet);
    StepGoal goal = new StepGoal(equal.within(asked), horizon);
    Cars cars = equal.cars();
    StepEnergies.requireMemory(cars);
    RatedPlan plan =
        new PlanStages(optimiser, LoadSharingRules.PROPORTIONAL, null, watch)
            .run(ChargingProblem.of(goal, cars, false))
            .orElseThrow();
    if (plan.optimum().status == Status.PARTIAL && !plan.congestions().isEmpty()) {
      throw new LimitTooLowException(plan.congestions());
    }
    List<double[]> kwhBySite = equal.kwhBySite(plan.energies());
    List<SiteLoad> loads = new ArrayList<>();
    Dispatch orders = new Dispatch(horizon, List.of());
    for (AggregatedSite site : fleet.asSites()) {
      double[] kwh = kwhBySite.get(loads.size());
      if (site.isFree()) {
        orders = ordersFor(site.allCars().envelope(), kwh, horizon, optimiser);
      }
      loads.add(new SiteLoad(site.shownName(), site.origin(), site.wiring(), goal.powerKw(kwh)));
    }
    return new SitesOptimum(goal, plan.optimum(), orders.withSites(loads).madeFor(fleet.origin()));
  }

  /**
   * The cars with no limits may come from many logs, so they get orders, which any share of them
   * can follow.
   */
  private static Dispatch ordersFor(
      Envelope cars, double[] kwh, Horizon horizon, Optimiser optimiser) {
    StepGoal track =
        new StepGoal(
            Goal.builder()
                .track(Series.perStep(Vectors.scaled(kwh, 1 / horizon.stepHours())))
                .build(),
            horizon);
    Dispatch orders =
        Objects.requireNonNull(
            optimiser.withAnyMethodAndNoDeadline().solveAggregate(track, cars).solution.dispatch);
    Checker.requireLoad(track, orders.energyKwh(cars), kwh, cars.unitKwh());
    return orders;
  }

  /**
   * Refuses a site that cannot serve its own cars under any load.
   *
   * @throws LimitTooLowException which says by how much each limit is too low
   */
  public static void requireServes(AggregatedSite site, Horizon horizon) {
    SiteFleet equal = SiteFleet.of(site, horizon);
    StepGoal goal = new StepGoal(equal.limits, horizon);
    Cars cars = equal.cars();
    Envelope fleet = Envelope.of(cars);
    SeparableSolver flow =
        SeparableSolver.flow(fleet, cars, goal.networkOf(cars), LoadSharingRules.ON_OFF);
    if (flow.solve(
            SeparableCost.linear(new double[horizon.steps()], 0, goal.roomKwh),
            Deadline.none(),
            share -> {})
        .isEmpty()) {
      throw new LimitTooLowException(flow.congestions(goal, fleet, Deadline.none()));
    }
  }
}
