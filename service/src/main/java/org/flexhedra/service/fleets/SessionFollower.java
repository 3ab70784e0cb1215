package org.flexhedra.service.fleets;

import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;

/**
 * Keeps a fleet's uploaded charging sessions in agreement with the cars that its chargers report,
 * while the fleet is under live control. The code for uploads calls it when sessions are added,
 * removed or read, and so need not depend on the code for live control. {@code LiveSessions}
 * implements this interface. For a fleet that is not live, every method does nothing.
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

  /** The fleet's policy as it was sent, if the fleet is live. */
  Optional<OptionValues> policy(UUID fleetId);

  /**
   * A live fleet as it will be when a horizon opens, or as it is now if that is past.
   *
   * @throws org.flexhedra.domain.InvalidInputException if the fleet is not live, or its policy has
   *     a limit that no aggregate holds
   */
  Outlook outlook(UUID fleetId, Horizon horizon);

  /**
   * What a live fleet has to do on a horizon, and the room that it has for that.
   *
   * @param remaining what is left once the cars have followed their present schedules until then
   * @param site the policy's limits and other load, after the meters, the temporary limits and the
   *     headroom
   */
  record Outlook(RemainingSessions remaining, Goal site) {}
}
