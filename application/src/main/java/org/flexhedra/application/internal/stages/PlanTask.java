package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.control.SiteSoFar;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * The whole input of the {@link Pipeline} for one plan: the cars' sessions, the period to plan, and
 * the settings. It is made from a user's request, or by the controller that plans a live site again
 * and again.
 *
 * @param fleet the cars, and after them the site's own batteries
 * @param skipped the rows of the input that were no sessions
 * @param strict whether to refuse a fleet in which any row is skipped or adjusted
 * @param previous gives each car's earlier runs by its id, if the plan is to keep what it can of
 *     them
 * @param live what has happened at the site so far, if this is a plan of the controller
 */
public record PlanTask(
    Fleet fleet,
    Horizon horizon,
    PlanSettings settings,
    List<Problem> skipped,
    boolean strict,
    @Nullable Function<String, @Nullable List<PowerSpan>> previous,
    @Nullable SiteSoFar live) {
  /** The task to plan some cars, with no past. */
  public static PlanTask of(Fleet fleet, Horizon horizon, PlanSettings settings) {
    return new PlanTask(fleet, horizon, settings, List.of(), false, null, null);
  }

  /** This task as the next plan of a site whose cars already have these runs. */
  public PlanTask after(SiteSoFar soFar, Function<String, @Nullable List<PowerSpan>> runs) {
    return new PlanTask(fleet, horizon, settings, skipped, strict, runs, soFar);
  }

  public PlanTask with(PlanSettings other) {
    return new PlanTask(fleet, horizon, other, skipped, strict, previous, live);
  }

  /** How the sessions become cars, before any margin or hedge. */
  public CarRules rules() {
    CarRules plain =
        CarRules.plain(settings.wholeSteps(), settings.mayDischarge()).servingGoal(settings.goal());
    return live == null ? plain : plain.withLevels(live.levelKwh()).withDues(live.dueKwh());
  }
}
