package org.flexhedra.service.requests;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.service.ReadingNote;

/**
 * A parsed request for a plan, which still lacks the data that the service stores. {@link
 * RequestDocuments} makes it from the request's options and the files in them. The service adds the
 * fleet's sessions, a market feed's prices and the fleet's history, and then gets a {@link
 * PlanRequest} to run.
 *
 * <p>A parameter {@code stays} gives the time from the sessions' first arrival to their last
 * departure. It is called only if the options leave an end of the planned period open.
 */
public interface PlanQuestion extends PricedQuestion {

  /** The goal with these prices, to which the options' surcharge and tax are added. */
  Goal goalAt(Series prices);

  /** The site's own batteries. */
  List<StationaryBattery> batteries();

  /** Whether the plan is to learn from the history that the service keeps for its fleet. */
  boolean wantsOwnHistory();

  /** Sets the past sessions to learn from. */
  void history(Fleet sessions, int skippedRows, ReadingNote reading);

  Horizon horizon(Supplier<Interval> stays);

  /** The request to plan a fleet on that horizon. */
  PlanRequest.Builder request(Fleet fleet, List<Problem> skipped, Supplier<Interval> stays);

  /** The request to plan a fleet on another horizon. */
  PlanRequest.Builder requestOn(Fleet fleet, Horizon horizon);

  /** The horizon on which a signal is checked: all of the signal, and the stays. */
  Horizon signalHorizon(Supplier<Interval> stays);

  /** The request for the plan that is nearest to the signal. */
  PlanRequest.Builder signalCheck(Fleet fleet, List<Problem> skipped);
}
