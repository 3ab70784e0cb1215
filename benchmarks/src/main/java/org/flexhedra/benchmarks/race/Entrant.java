package org.flexhedra.benchmarks.race;

import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Scheduler;
import org.flexhedra.application.Status;
import org.flexhedra.benchmarks.peers.FlowPeer;
import org.flexhedra.benchmarks.peers.LinearPeer;
import org.flexhedra.benchmarks.peers.ProgramPeer;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.jspecify.annotations.Nullable;

/** A way from cars in memory to a verified schedule for each. */
public enum Entrant {
  AUTO("`auto`"),
  AUTO_IN_2_GB("`auto`"),
  SPLIT("`split`"),
  FLOW("`flow`"),
  // These four have the paper's scheduler, and all others the default.
  PAPERS_SPLIT("`split`"),
  PAPERS_FLOW("`flow`"),
  LIFTED("`lifted`"),
  DIRECT("`direct`"),
  FACETS_OJALGO("`facets` on ojAlgo"),
  FACETS_CLARABEL("`facets` on Clarabel"),
  MIN_COST_FLOW("OR-Tools min-cost flow"),
  HIGHS("HiGHS"),
  HIGHS_SIMPLEX("HiGHS simplex"),
  GLOP("GLOP"),
  PDLP("PDLP"),
  CLARABEL("Clarabel, per car");

  public final String title;

  Entrant(String title) {
    this.title = title;
  }

  /** What the work ended with. A peer has no plan. */
  record Outcome(double objective, @Nullable Plan plan) {}

  Outcome solve(Workload work) {
    PlanRequest.Builder request = work.request();
    return switch (this) {
      case AUTO, AUTO_IN_2_GB ->
          work.task.hasFuse() || work.task.isOverloaded()
              ? searched(request, work.task)
              : plan(request);
      case SPLIT -> plan(request.method(Method.SPLIT));
      case FLOW -> plan(request.method(Method.FLOW));
      case PAPERS_SPLIT -> asInThePaper(request.method(Method.SPLIT));
      case PAPERS_FLOW -> asInThePaper(request.method(Method.FLOW));
      case LIFTED -> asInThePaper(request.method(Method.LIFTED).solver("clarabel"));
      case DIRECT -> asInThePaper(request.method(Method.DIRECT).solver("clarabel"));
      case CLARABEL ->
          ProgramPeer.serves(work)
              ? new Outcome(ProgramPeer.solveByClarabel(work), null)
              : DIRECT.solve(work);
      case FACETS_OJALGO -> plan(request.method(Method.FACETS).solver("ojalgo"));
      case FACETS_CLARABEL -> plan(request.method(Method.FACETS).solver("clarabel"));
      case MIN_COST_FLOW -> new Outcome(FlowPeer.solve(work), null);
      case HIGHS -> new Outcome(LinearPeer.HIGHS.solve(work), null);
      case HIGHS_SIMPLEX -> new Outcome(LinearPeer.HIGHS_SIMPLEX.solve(work), null);
      case GLOP -> new Outcome(LinearPeer.GLOP.solve(work), null);
      case PDLP -> new Outcome(LinearPeer.PDLP.solve(work), null);
    };
  }

  private static Outcome asInThePaper(PlanRequest.Builder request) {
    return plan(request.scheduler(Scheduler.PROPORTIONAL));
  }

  private static Outcome plan(PlanRequest.Builder request) {
    Plan plan = Planner.standard().plan(request.build());
    if (plan.status() != Status.OPTIMAL) {
      throw new IllegalStateException("The plan ended as " + plan.status() + ".");
    }
    return new Outcome(plan.objectiveValue(), plan);
  }

  /** A plan that cannot be called optimal, as it is searched for or leaves cars short. */
  private static Outcome searched(PlanRequest.Builder request, Task task) {
    Plan plan = Planner.standard().plan(request.build());
    if ((plan.status() == Status.PARTIAL) != task.isOverloaded()) {
      throw new IllegalStateException("The plan ended as " + plan.status() + ".");
    }
    return new Outcome(task.isOverloaded() ? plan.shortfallKwh() : plan.objectiveValue(), plan);
  }
}
