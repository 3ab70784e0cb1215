package org.flexhedra.service.live;

import org.flexhedra.application.internal.control.TightLimit;
import org.jspecify.annotations.Nullable;

/**
 * One reason why a car of a live fleet will not have the energy that it needs when it leaves.
 * {@link RiskCauses} finds the reasons, and the live page groups the cars by them, so that an
 * operator sees what to change.
 *
 * @param circuit for a limit, its circuit, or an empty text for the connection
 * @param finding for a limit, what the last plan found out about it, if anything
 */
public record RiskCause(Kind kind, String circuit, @Nullable TightLimit finding) {
  /** The kinds, in the order in which they are listed. */
  public enum Kind {
    /** A limit leaves the car too little. */
    LIMIT,
    /** Its stay is too short, even at full power. */
    TIME,
    /** Its departure is past. */
    OVERDUE,
    /** Its charger's profile lets through less than the plan gives it. */
    PROFILE,
    /** Some other setting, such as whole steps, keeps the plan from serving it. */
    SETTINGS
  }

  static RiskCause of(Kind kind) {
    return new RiskCause(kind, "", null);
  }
}
