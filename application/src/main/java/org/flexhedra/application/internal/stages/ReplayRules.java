package org.flexhedra.application.internal.stages;

import org.flexhedra.application.Departures;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.jspecify.annotations.Nullable;

/**
 * Says what the controller may know and assume about the future in a replay, which simulates live
 * control on past charging sessions. The rules say which departure times it is told, whether it
 * keeps capacity free for expected cars, and whether it hedges: puts a price on the chance that a
 * car leaves early, and so charges sooner.
 *
 * @param departures what the controller is told of each stay
 * @param shortfallPrice NaN for the usual price of each plan, or 0 for no hedge
 * @param givenStays what a history that the user gave says of early leavers, if the replay hedges
 *     by one
 * @param past the stays of that history and of the log that ended before the replay starts
 */
public record ReplayRules(
    Departures departures,
    double shortfallPrice,
    @Nullable StatedStays givenStays,
    boolean expectsArrivals,
    History past) {
  /** Whether the plans hedge against cars that leave early. */
  public boolean hedges() {
    return shortfallPrice != 0;
  }

  /** Whether the controller needs the stays that have ended. */
  public boolean learns() {
    return hedges() || expectsArrivals || departures == Departures.UNKNOWN;
  }

  public ReplayRules atPrice(double price) {
    return new ReplayRules(departures, price, givenStays, expectsArrivals, past);
  }
}
