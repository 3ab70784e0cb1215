package org.flexhedra.service.requests;

import org.flexhedra.application.SimulationOptions;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.time.Interval;

/**
 * A parsed request for a replay or for a connection's size, which still lacks the log to replay and
 * a market feed's prices.
 */
public interface ReplayQuestion extends PlanQuestion {
  /** How the site really behaves. */
  SimulationOptions site();

  /** The time that a log's sessions need, by what the rolling plans are told of them. */
  Interval staysOf(Fleet log);

  /** The percentage of the energy that may be missing at the connection's size. */
  double missingPercent();
}
