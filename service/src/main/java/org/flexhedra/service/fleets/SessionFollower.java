package org.flexhedra.service.fleets;

import java.util.UUID;
import org.flexhedra.domain.fleet.Session;

/**
 * The hook through which the code for stored fleets reaches live operation, without depending on
 * that package. A live fleet's cars come and go by events, while users can also upload and read its
 * sessions, and the two views must agree. {@code LiveSessions} implements this interface. For a
 * fleet that is not live, every method does nothing.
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
