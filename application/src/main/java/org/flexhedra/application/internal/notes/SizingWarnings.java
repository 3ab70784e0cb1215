package org.flexhedra.application.internal.notes;

import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Makes the warnings of the search for a connection's size: why no limit is enough, and what the
 * limit that was found leaves out.
 */
public final class SizingWarnings {
  private SizingWarnings() {}

  /**
   * Why no limit is enough, and the way out.
   *
   * @param missingKwh what a replay misses at a limit that the site cannot reach
   * @param leastShare the least missing share of all the replays
   * @param isBeyondForesight whether perfect foresight misses too much at that limit too
   */
  public static Warning ofNoLimit(
      double missingKwh,
      double leastShare,
      boolean isBeyondForesight,
      PlanSettings settings,
      boolean hasFaults) {
    String percent = Numbers.roundedUp(100 * leastShare - 1e-8);
    return new Warning(
        Warning.Kind.SHORTFALL,
        "Even with a connection that the site could never fill, a replay misses "
            + Numbers.quantity(missingKwh, "kWh")
            + ". "
            + (isBeyondForesight
                ? causeWithForesight(settings.goal())
                : causeOfRollingPlans(settings, hasFaults))
            + "To size the connection for the rest, set "
            + Option.MISSING
            + " to "
            + percent
            + "% or more.");
  }

  private static String causeWithForesight(Goal goal) {
    return "Perfect foresight misses too much as well, so the cause is not the connection, but "
        + (goal.limitsCircuits() ? "the site's other limits, or " : "")
        + (goal.rampKw().isPresent() ? Option.RAMP + ", or " : "")
        + "what the cars can take in their stays. ";
  }

  private static String causeOfRollingPlans(PlanSettings settings, boolean hasFaults) {
    return switch (settings.uncertainty().departures()) {
      case STATED ->
          "Drivers who leave before they said can be short under any limit: try "
              + Option.MARGIN
              + " or "
              + Option.SHORTFALL_PRICE
              + ". ";
      case UNKNOWN ->
          "Cars that leave before the plans guess can be short under any limit: try "
              + Option.MARGIN
              + ". ";
      case ACTUAL ->
          (settings.goal().limitsCircuits()
                  ? "Cars that arrive unforeseen can find their circuit full"
                      + (settings.uncertainty().expectsArrivals()
                          ? ". "
                          : ": try " + Option.EXPECT_ARRIVALS + ". ")
                  : "")
              + (hasFaults ? Option.FAULTS + " can cost energy under any limit. " : "");
    };
  }

  /** The limit is that of the other load, and the cars might do with less. */
  public static Warning ofOtherLoad(double otherKw) {
    return new Warning(
        Warning.Kind.ASSUMPTION,
        "The other load alone reaches "
            + Numbers.quantity(otherKw, "kW")
            + ", so no lower limit was tried. The cars need no more than that connection.");
  }

  /** Plans that wait for the same cheap hours can need more than no control at all. */
  public static Warning ofPeakAboveUncontrolled(double uncontrolledKw) {
    return new Warning(
        Warning.Kind.ASSUMPTION,
        "Uncontrolled charging peaks lower, at "
            + Numbers.quantity(uncontrolledKw, "kW")
            + ". Plans that wait for cheap hours meet the cars that arrive then. For a smaller"
            + " connection, try "
            + Option.EXPECT_ARRIVALS
            + ", or the objective flatten.");
  }

  /** Energy that does not fit in its stay is no part of the missing share. */
  public static Warning ofAdjusted(long sessions) {
    return new Warning(
        Warning.Kind.ASSUMPTION,
        "Sessions that ask for more than fits in their stay or their battery: "
            + Numbers.count(sessions)
            + ". No limit would deliver the excess, so it does not count as missing.");
  }

  /** Chargers with faults, or jumps of other load, broke the limit that was found. */
  public static Warning ofOverload(double mostKw, long seconds) {
    return new Warning(
        Warning.Kind.LIMIT_AT_RISK,
        "In the replay at this limit, the load was above it for "
            + Numbers.count(seconds)
            + " seconds in all, by up to "
            + Numbers.quantity(mostKw, "kW")
            + ". The connection must carry that too.");
  }
}
