package org.flexhedra.application.internal.control;

import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.jspecify.annotations.Nullable;

/**
 * Something about a live fleet that its operator should know. It is stored as JSON, so its fields
 * must keep their names.
 *
 * @param id the car, battery, limit or call, or a meter's circuit, which is empty for the
 *     connection. It is null in the alert that says that a kind's list was cut short
 * @param topic tells apart the alerts of one kind and id. A newer alert replaces an older one with
 *     the same kind, id and topic
 * @param raisedAt in seconds since the epoch
 */
public record Alert(Kind kind, @Nullable String id, String topic, String message, long raisedAt) {
  /**
   * The kinds, in the order in which they are listed. To add one, add it here, raise it through
   * {@link Site#raise}, and describe it in the manual.
   */
  public enum Kind {
    /** A meter showed more than a hard limit. */
    OVERLOAD(false),
    /** A charger cannot be steered, so that the other cars are planned around it. */
    CHARGER(true),
    /** A meter of the site has stopped reporting. */
    SILENT_METER(true),
    /** A car that is present does not fit the policy, and so has no schedule. */
    UNPLANNED(true),
    /** A car will not have its energy when it is to leave. */
    AT_RISK(true),
    /** The schedules do not deliver all of a call, or do not keep its rebound. */
    ACTIVATION(true),
    /** The block of sold reserve that is under way, or the next, is not held. */
    RESERVE(true),
    /** An event was accepted, and all or part of it had no effect. */
    IGNORED_EVENT(false),
    /** Events name a car whose arrival has not come. */
    NO_ARRIVAL(true),
    /** A vehicle's stay was shortened or dropped, or its state of charge is not known. */
    TIMETABLE(false),
    /** A meter's reading fell. */
    METER(false),
    /** An event was acted on, though its sender's clock seems to be wrong. */
    CLOCK(false),
    /** A car was asked to charge now, and kept its schedule or still had to wait. */
    CHARGE_NOW(false);

    /**
     * Whether the kind describes a state, which each round raises again for as long as it lasts.
     * The other kinds report something that happened once.
     */
    final boolean isState;

    Kind(boolean isState) {
      this.isState = isState;
    }
  }

  static Alert atRisk(String id, double shortKwh, long now) {
    String kwh = Numbers.rounded(shortKwh);
    String message = UserText.quote(id) + " will be " + kwh + " kWh short when it is to leave.";
    return new Alert(Kind.AT_RISK, id, "", message, now);
  }
}
