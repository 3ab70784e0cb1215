package org.flexhedra.service.stations;

import java.util.concurrent.CompletionStage;

/**
 * The way to one connected charger, which the adapter for OCPP implements. No method may wait. The
 * service has at most one of these calls open on a link, and repeats a call that fails, so the
 * adapter need not.
 *
 * <p>Each payload is the whole JSON payload of its call, in the connection's version. The adapter
 * only puts it in a frame. Every answer must complete in the end, and never with an exception. It
 * may complete on any thread.
 */
public interface ChargerLink {
  /** Sends a SetChargingProfile: a car's profile, or the station's default profile. */
  CompletionStage<Answer> setProfile(String payload);

  /** Sends a ClearChargingProfile. A charger that does not know the profile counts as accepting. */
  CompletionStage<Answer> clearProfile(String payload);

  /**
   * Closes the connection, as when the station is removed, has a new password, or has connected
   * again.
   */
  void close(String reason);

  /** What a charger made of a call. */
  enum Answer {
    ACCEPTED,
    /** It answered with another status, or said that it does not support or understand the call. */
    REJECTED,
    /**
     * The time ran out, the connection closed, or the charger had an error of its own. The call may
     * still have taken effect.
     */
    NO_ANSWER
  }
}
