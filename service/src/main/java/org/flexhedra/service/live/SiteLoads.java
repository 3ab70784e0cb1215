package org.flexhedra.service.live;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.SiteConditions;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.control.LiveCircuitLoads;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;

/**
 * Computes the expected load and the power limit of each circuit of a live site from now on. The
 * dashboard uses them to show the load against the limits, and to explain why a car will not be
 * ready. They are the site's configured forecasts and limits, corrected by meter readings and
 * temporary limits. The uncorrected values are kept too, to tell how much those corrections took
 * from the cars.
 */
final class SiteLoads {
  final SiteReports reports;
  final ReportedGoal reported;

  /** The reported goal, on the steps from now on. */
  final StepGoal goal;

  final LiveCircuitLoads loads;
  final long now;

  private final StepGoal forecast;

  /** The horizon of the policy's {@code forecast} opens now. */
  SiteLoads(
      StepGoal forecast,
      Site site,
      SiteConditions conditions,
      List<Site.Member> members,
      Policy policy) {
    this.forecast = forecast;
    now = forecast.horizon.openSecondOf(0);
    reports = site.reports();
    reported = conditions.reported(forecast.goal, forecast.horizon);
    goal =
        reported.goal.equals(forecast.goal)
            ? forecast
            : new StepGoal(reported.goal, forecast.horizon);
    loads = new LiveCircuitLoads(goal, site.usagesByLimits(members, policy));
  }

  /** The circuits below the connection that have a limit or a meter. */
  IntStream watchedCircuits() {
    return IntStream.concat(
            loads.limited(),
            reports.meters().stream().mapToInt(meter -> loads.tree.numberOf(meter.circuit())))
        .filter(circuit -> circuit > Circuits.CONNECTION)
        .distinct();
  }

  /**
   * A circuit's temporary limits that lie below the policy's limit at some time between two
   * seconds.
   */
  Stream<TemporaryLimit> lowerLimits(int circuit, long from, long to) {
    return reports.limitsAfter(from).stream()
        .filter(limit -> limit.start() < to && limit.circuit().equals(loads.tree.name(circuit)))
        .filter(
            limit ->
                policyLimitsKw(circuit, Math.max(from, limit.start()), Math.min(to, limit.end()))
                    .anyMatch(kw -> kw > limit.limitKw()));
  }

  /** A circuit's limit by the policy alone, in each step between two seconds. */
  DoubleStream policyLimitsKw(int circuit, long from, long to) {
    double[] limitKw = forecast.circuits.limitKw(circuit);
    return stepsBetween(from, to).mapToDouble(step -> limitKw[step]);
  }

  /**
   * The energy by which the meters put the other load on a limit above its forecast, between two
   * seconds.
   */
  double unforeseenKwh(int limit, long from, long to) {
    if (reports.meters().isEmpty()) {
      return 0;
    }
    double[] meteredKw = goal.circuits.baseKw(limit);
    double[] forecastKw = forecast.circuits.baseKw(limit);
    Horizon horizon = goal.horizon;
    return stepsBetween(from, to)
        .mapToDouble(
            step ->
                (meteredKw[step] - forecastKw[step])
                    * horizon.stepHours()
                    * horizon.openShare(step))
        .sum();
  }

  /** The last step stands for all time after the horizon. */
  private IntStream stepsBetween(long from, long to) {
    Horizon horizon = goal.horizon;
    long last = horizon.startSecondOf(horizon.steps() - 1);
    return IntStream.rangeClosed(
        horizon.stepAtSecond(Math.min(last, Math.max(now, from))),
        horizon.stepAtSecond(Math.min(last, Math.max(now, to - 1))));
  }
}
