package org.flexhedra.application.internal.replay;

import java.util.Map;
import java.util.SplittableRandom;
import org.flexhedra.application.internal.control.ClosedLoop;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for what goes wrong in a simulation of past charging sessions (a {@link
 * Replay}): how often chargers and cars have each fault, and what the building really draws. It
 * also holds the controller's precautions against that, such as power kept in reserve.
 *
 * @param shares for each fault that was named, the share of stays or profiles that have it, from 0
 *     to 1
 * @param actualBaseLoad the other load that really flows, if it differs from the goal's forecast
 */
public record SiteSetup(
    Map<Fault, Double> shares, long seed, @Nullable Series actualBaseLoad, ClosedLoop loop) {
  /** Whether nothing was set, so that every charger and car can be taken to obey at once. */
  boolean isIdeal() {
    return shares.isEmpty() && actualBaseLoad == null && !loop.confirms() && loop.headroomKw() == 0;
  }

  double shareOf(Fault fault) {
    return shares.getOrDefault(fault, 0.0);
  }

  /**
   * The random numbers that decide one fault of one stay. They depend on nothing else, so the same
   * cars have the fault whatever the other options are.
   */
  SplittableRandom randomFor(Fault fault, Session stay) {
    long key = new SplittableRandom(seed).nextLong();
    for (char letter : (fault.name() + stay.id()).toCharArray()) {
      key = new SplittableRandom(key + letter).nextLong();
    }
    return new SplittableRandom(key);
  }

  /** Whether a stay has one of the faults that are decided once for each stay. */
  boolean has(Fault fault, Session stay) {
    return shareOf(fault) > 0
        && !stay.isStationary()
        && randomFor(fault, stay).nextDouble() < shareOf(fault);
  }

  /** A session of the log with the power and the energy that its car really has. */
  public Session realCar(Session logged) {
    return new SimulatedCar(logged, this).real;
  }

  /** A goal with the other load that really flows. */
  public Goal realGoal(Goal forecast) {
    return actualBaseLoad == null
        ? forecast
        : Goal.builder().goal(forecast).baseLoad(actualBaseLoad).build();
  }

  /** Refuses a headroom that the goal has no limit for. */
  public void requireFitFor(Goal goal) {
    if (loop.headroomKw() > 0 && goal.limitKw().isEmpty() && goal.limitA().isEmpty()) {
      throw new InvalidInputException(
          Option.HEADROOM_KW
              + " is to be kept free under a limit, and there is none. Add "
              + Option.LIMIT
              + " or "
              + Option.LIMIT_A
              + ".");
    }
  }
}
