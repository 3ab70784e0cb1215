package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;

/**
 * What the {@link Controller} returns each time that it updates a site's charging: the schedules to
 * send to the chargers, the changes that the caller must store, and when to call again. One such
 * call is a <em>round</em>.
 *
 * @param isNewRevision false if the round only took up readings that changed nothing. The revision
 *     then has the last one's number
 * @param changedCars the cars to store again
 * @param forgotten the ids of the cars that need no longer be stored
 * @param departed the stays that have ended, as a history has them
 * @param members the cars that are present, and then the site's batteries
 * @param planning empty if the round did not plan, so that all that was said of the last plan
 *     stands
 * @param due when the next round is needed, if no event comes first
 */
public record Decision(
    Revision revision,
    boolean isNewRevision,
    List<LiveCar> changedCars,
    List<String> forgotten,
    List<Session> departed,
    List<Site.Member> members,
    Horizon horizon,
    Optional<Planning> planning,
    Instant due) {
  /**
   * How a round's planning went.
   *
   * @param plan empty if none could be made, so that the last schedules stand
   * @param problems what kept the round from a full plan, with options yet to be spelt
   * @param failure why planning failed, if it did
   * @param tightLimits gives the limits that the plan found too low. A replay never asks
   */
  public record Planning(
      Optional<NewPlan> plan,
      List<String> problems,
      Optional<InvalidInputException> failure,
      Supplier<List<TightLimit>> tightLimits) {}

  /**
   * The plan of a round.
   *
   * @param furtherShortfallKwh what the cars will lack beyond the plan's own shortfall: after the
   *     horizon, or through their chargers' rounding
   * @param warnings words the controller's own warnings, beside those of the plan
   */
  public record NewPlan(
      PlanRun run, double furtherShortfallKwh, Supplier<List<Warning>> warnings) {}

  /** The round's plan, if it made one. */
  public Optional<NewPlan> plan() {
    return planning.flatMap(Planning::plan);
  }
}
