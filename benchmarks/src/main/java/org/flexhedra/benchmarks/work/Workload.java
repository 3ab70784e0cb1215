package org.flexhedra.benchmarks.work;

import java.util.Random;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/** A case in memory: where every entrant's clock starts. */
public final class Workload {
  public static final double HOME_LIMIT_KW_A_CAR = 1.125;
  // Multiples of the lowest peak that the fleet can keep.
  private static final double LIMIT = 1.5;
  private static final double TIGHT_LIMIT = 1.05;
  private static final double DEMAND_CHARGE_PER_KW = 0.3;
  private static final double RAMP_KW_A_CAR_AN_HOUR = 0.12;

  public final Task task;
  public final Fleet fleet;
  public final Horizon horizon;

  /** Per kWh, to five decimals as markets give them. */
  public final double[] prices;

  /** Whole kW, or infinite. */
  public final double limitKw;

  public Workload(Case work) {
    task = work.task();
    fleet = Fleet.of(work.population().sessions(work.cars(), work.steps()));
    horizon = Population.horizon(work.steps());
    prices = prices(work.steps());
    limitKw =
        switch (task) {
          case PRICES_AND_LIMIT ->
              Math.ceil(
                  Math.max(
                      LIMIT * lowestPeakKw(fleet),
                      work.population() == Population.HOME
                          ? HOME_LIMIT_KW_A_CAR * work.cars()
                          : 0));
          case PRICES_AND_TIGHT_LIMIT -> Math.ceil(TIGHT_LIMIT * lowestPeakKw(fleet));
          default -> Double.POSITIVE_INFINITY;
        };
  }

  /** A day from noon, dear in the evening and the morning, with noise. */
  public static double[] prices(int steps) {
    Random random = new Random(3);
    double[] prices = new double[steps];
    for (int step = 0; step < steps; step++) {
      double angle = (24.0 * step / steps - 7) * Math.PI / 12;
      double price =
          0.25
              + 0.08 * StrictMath.cos(angle)
              + 0.04 * StrictMath.cos(2 * angle)
              + 0.01 * random.nextGaussian();
      prices[step] = Math.rint(price * 1e5) / 1e5;
    }
    return prices;
  }

  // On hours, so that one fleet has one limit at every step length.
  private static double lowestPeakKw(Fleet fleet) {
    OptimiseRequest flatten =
        OptimiseRequest.builder(Aggregate.of(fleet, Population.horizon(24))).build();
    return Planner.standard().optimise(flatten).load().peakKw();
  }

  /** Flexhedra's request for this work. */
  public PlanRequest.Builder request() {
    PlanRequest.Builder request = PlanRequest.builder(fleet, horizon);
    Series series = Series.perStep(prices);
    return switch (task) {
      case PRICES -> request.minimiseCost(series);
      case PRICES_AND_LIMIT, PRICES_AND_TIGHT_LIMIT -> request.minimiseCost(series).limit(limitKw);
      case FLATTEN -> request.flatten();
      case DEMAND_CHARGE -> request.minimiseCost(series).demandCharge(DEMAND_CHARGE_PER_KW);
      case FLATTEN_WITH_RAMP ->
          request.flatten().ramp(RAMP_KW_A_CAR_AN_HOUR * fleet.size() * horizon.stepHours());
    };
  }
}
