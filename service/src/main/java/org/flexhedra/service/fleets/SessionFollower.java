package org.flexhedra.service.fleets;

import java.util.UUID;
import org.flexhedra.domain.fleet.Session;

/**
 * Keeps a live fleet's cars in step with its stored sessions. For a fleet that is not live, it does
 * nothing.
 */
public interface SessionFollower {
  /** Hears of an upload, in the transaction that stores it. Throwing refuses the upload. */
  void uploaded(UUID fleetId, Iterable<Session> sessions, boolean replacesAll);

  /** Removes a car if it is present, and says whether it was. */
  boolean removed(UUID fleetId, String car);

  /** Whether the stored sessions and the history may lack what events have said. */
  boolean isAhead(UUID fleetId);

  /** Brings the stored sessions and the history up to date with the events. */
  void settle(UUID fleetId);

  /** What remains of the stored sessions now, after all that the cars have taken. */
  RemainingSessions remaining(UUID fleetId);
}
