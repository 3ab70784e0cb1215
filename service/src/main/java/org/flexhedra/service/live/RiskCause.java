package org.flexhedra.service.live;

import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.jspecify.annotations.Nullable;

/**
 * One reason why a car of a live fleet will not have the energy that it needs when it leaves.
 * {@link RiskCauses} finds the reasons, and the live page groups the cars by them, so that an
 * operator sees what to change.
 *
 * @param circuit for a limit or metered load, its circuit, or an empty text for the connection
 * @param line for those two under a limit in amperes, the line that is full, such as L2. Else it is
 *     empty
 * @param finding for a limit of the policy, what the last plan found out about it, if anything
 * @param temporary for a temporary limit, that limit
 */
public record RiskCause(
    Kind kind,
    String circuit,
    String line,
    @Nullable TightLimit finding,
    @Nullable TemporaryLimit temporary) {
  /** The kinds, in the order in which they are listed. */
  public enum Kind {
    /** Its charger cannot be steered, so only a profile that it surely holds is counted on. */
    CHARGER,
    /** A temporary limit leaves the car too little. */
    TEMPORARY_LIMIT,
    /** A limit of the policy leaves the car too little. */
    LIMIT,
    /** Other load takes more of a limit than was forecast, going by a meter. */
    METERED_LOAD,
    /** Part of a limit is kept free for another charger, which cannot be steered. */
    OTHER_CHARGER,
    /** Part of a limit goes to a car of a higher priority. */
    PRIORITY,
    /** It draws less than it may. */
    SLOW,
    /** Its stay is too short, even at full power. */
    TIME,
    /** Its battery takes less power as it fills. */
    CURVE,
    /** Its trip needs more than its battery holds. */
    TRIP,
    /** Its departure is past. */
    OVERDUE,
    /** Its charger's profile lets through less than the plan gives it. */
    PROFILE,
    /** Some other setting, such as whole steps, keeps the plan from serving it. */
    SETTINGS
  }

  static RiskCause of(Kind kind) {
    return new RiskCause(kind, "", "", null, null);
  }
}
