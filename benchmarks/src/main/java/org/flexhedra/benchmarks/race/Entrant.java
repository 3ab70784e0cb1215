package org.flexhedra.benchmarks.race;

import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Scheduler;
import org.flexhedra.application.Status;
import org.flexhedra.benchmarks.peers.DischargingPeer;
import org.flexhedra.benchmarks.peers.FlowPeer;
import org.flexhedra.benchmarks.peers.LinearPeer;
import org.flexhedra.benchmarks.work.Workload;

/** A way from cars in memory to a verified schedule for each. */
public enum Entrant {
  AUTO("`auto`"),
  ON_OFF("`auto`, `on-off`"),
  ON_OFF_IN_2_GB("`auto`, `on-off`"),
  SPLIT("`split`"),
  FLOW("`flow`"),
  LIFTED("`lifted`"),
  DIRECT("`direct`"),
  FACETS_OJALGO("`facets` on ojAlgo"),
  FACETS_CLARABEL("`facets` on Clarabel"),
  MIN_COST_FLOW("OR-Tools min-cost flow"),
  HIGHS("HiGHS"),
  GLOP("GLOP"),
  PDLP("PDLP"),
  CLARABEL("Clarabel, per car");

  public final String title;

  Entrant(String title) {
    this.title = title;
  }

  /** Does the work, and returns the objective. */
  double solve(Workload work) {
    PlanRequest.Builder request = work.request().scheduler(Scheduler.PROPORTIONAL);
    return switch (this) {
      case AUTO -> plan(request);
      case ON_OFF, ON_OFF_IN_2_GB -> plan(request.scheduler(Scheduler.ON_OFF));
      case SPLIT -> plan(request.method(Method.SPLIT));
      case FLOW -> plan(request.method(Method.FLOW));
      case LIFTED -> plan(request.method(Method.LIFTED).solver("clarabel"));
      case DIRECT -> plan(request.method(Method.DIRECT).solver("clarabel"));
      case CLARABEL ->
          work.fleet.canDischarge() ? DischargingPeer.solveByClarabel(work) : DIRECT.solve(work);
      case FACETS_OJALGO -> plan(request.method(Method.FACETS).solver("ojalgo"));
      case FACETS_CLARABEL -> plan(request.method(Method.FACETS).solver("clarabel"));
      case MIN_COST_FLOW -> FlowPeer.solve(work);
      case HIGHS -> LinearPeer.HIGHS.solve(work);
      case GLOP -> LinearPeer.GLOP.solve(work);
      case PDLP -> LinearPeer.PDLP.solve(work);
    };
  }

  private static double plan(PlanRequest.Builder request) {
    Plan plan = Planner.standard().plan(request.build());
    if (plan.status() != Status.OPTIMAL) {
      throw new IllegalStateException("The plan ended as " + plan.status() + ".");
    }
    return plan.objectiveValue();
  }
}
