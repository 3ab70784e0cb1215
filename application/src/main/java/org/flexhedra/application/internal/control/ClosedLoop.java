package org.flexhedra.application.internal.control;

import org.flexhedra.domain.internal.control.StayGuess;

/**
 * The settings of a live policy for coping with chargers, cars and buildings that do not do as
 * planned.
 *
 * @param confirms whether a profile counts only once its charger has accepted it
 * @param headroomKw kept free under the connection's limit
 * @param defaults what a car that states nothing is taken to need, until the history knows better
 */
public record ClosedLoop(boolean confirms, double headroomKw, StayGuess defaults) {
  public static final ClosedLoop NONE = new ClosedLoop(false, 0, StayGuess.NONE);
}
