package org.flexhedra.application.internal.control;

import org.flexhedra.domain.internal.control.StayGuess;

/**
 * A site's settings for keeping within its power limit and serving its cars when things do not go
 * as planned. They say whether to wait for chargers to confirm their instructions, how much power
 * to keep in reserve, and what to assume of a car that states no needs.
 *
 * @param confirms whether a profile counts only once its charger has accepted it
 * @param headroomKw kept free under the connection's limit
 * @param defaults what a car that states nothing is taken to need, until the history knows better
 */
public record ClosedLoop(boolean confirms, double headroomKw, StayGuess defaults) {
  public static final ClosedLoop NONE = new ClosedLoop(false, 0, StayGuess.NONE);
}
