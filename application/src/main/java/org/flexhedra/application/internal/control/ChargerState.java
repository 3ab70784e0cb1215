package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * What the controller knows of whether a car and its charger obey the charging profiles that they
 * are sent: the charger may be offline or yet to confirm, and the car slow or full. It decides
 * whether the car can be steered, or must be planned around. It is stored as JSON, so its fields
 * must keep their names.
 *
 * @param status as it was last reported
 */
public record ChargerState(Status status, SentProfiles profiles, Uptake uptake) {
  /** A charger that does as it is told, as far as anyone has said. */
  public static final ChargerState USUAL =
      new ChargerState(Status.OK, SentProfiles.UNTRACKED, Uptake.USUAL);

  /** After this long with no confirmation, other cars are lowered if the limits need that. */
  static final long SLOW_ANSWER_SECONDS = 10;

  /** After this long, plans go round the charger. */
  static final long NO_ANSWER_SECONDS = 60;

  private static final long FIRST_RESEND_SECONDS = 30;
  private static final long LAST_RESEND_SECONDS = 900;

  /** What an event may report. */
  public enum Status {
    OK,
    OFFLINE,
    REFUSING,
    FULL
  }

  /** How a charger stands, from all that is known of it. */
  public enum Condition {
    OK(false),
    /** It has yet to confirm its newest profile. */
    WAITING(false),
    /** Its car draws less than it may. */
    SLOW(false),
    /** Its car is full, or seems to be. */
    FULL(false),
    /** It has left a profile unconfirmed for too long. */
    SILENT(true),
    OFFLINE(true),
    REFUSING(true),
    /** Its car draws more than its profile allows. */
    OVERDRAWING(true);

    /**
     * Whether the charger cannot be steered, so that all that it may draw is booked as other load.
     */
    public final boolean isBooked;

    Condition(boolean isBooked) {
      this.isBooked = isBooked;
    }
  }

  public Condition conditionAt(long now, Policy policy) {
    if (status == Status.OFFLINE || status == Status.REFUSING) {
      return status == Status.OFFLINE ? Condition.OFFLINE : Condition.REFUSING;
    }
    long waited = secondsWaited(now, policy);
    if (uptake.overdrawnKw() > 0 || waited >= NO_ANSWER_SECONDS) {
      return waited >= NO_ANSWER_SECONDS ? Condition.SILENT : Condition.OVERDRAWING;
    }
    if (status == Status.FULL || uptake.restsAt(now)) {
      return Condition.FULL;
    }
    return waited >= 0
        ? Condition.WAITING
        : uptake.slowness() != null ? Condition.SLOW : Condition.OK;
  }

  /** How long a confirmation has been awaited, which is negative if none is. */
  private long secondsWaited(long now, Policy policy) {
    return policy.loop.confirms() ? now - profiles.waitingSince().orElse(now + 1) : -1;
  }

  /** Whether the charger can be expected to take up a new profile at once. */
  boolean answers(long now, Policy policy) {
    return !conditionAt(now, policy).isBooked && secondsWaited(now, policy) < SLOW_ANSWER_SECONDS;
  }

  /**
   * When an unconfirmed profile is to be sent again, as it or its confirmation may have been lost.
   * The wait doubles each time.
   */
  long resendSecond(Policy policy) {
    OptionalLong since = profiles.waitingSince();
    return !policy.loop.confirms() || since.isEmpty() || status == Status.OFFLINE
        ? Long.MAX_VALUE
        : profiles.lastSentAt()
            + Math.max(
                FIRST_RESEND_SECONDS,
                Math.min(LAST_RESEND_SECONDS, profiles.lastSentAt() - since.getAsLong()));
  }

  /** The next second at which the mere passing of time changes how the charger is treated. */
  long nextChangeSecond(long now, Policy policy) {
    LongStream waits =
        policy.loop.confirms()
            ? profiles.waitingSince().stream()
                .flatMap(
                    since -> LongStream.of(since + SLOW_ANSWER_SECONDS, since + NO_ANSWER_SECONDS))
            : LongStream.empty();
    Uptake.Rest rest = uptake.rest();
    return LongStream.concat(
            waits, LongStream.of(resendSecond(policy), rest == null ? 0 : rest.until()))
        .filter(second -> second > now)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Whether the car is full, or has drawn nothing since it seemed to be. */
  boolean seemsFull() {
    return status == Status.FULL || uptake.rest() != null;
  }

  /** What the car can be counted on to draw, of the power that its newest profile allows. */
  List<PowerSpan> expected(List<PowerSpan> allowed, long now, Policy policy) {
    if (equals(USUAL)) {
      return allowed;
    }
    Condition condition = conditionAt(now, policy);
    return condition == Condition.FULL
        ? List.of()
        : PowerSpan.mapped(condition.isBooked ? profiles.least() : allowed, uptake::expectedKw);
  }

  ChargerState with(Status other) {
    return new ChargerState(other, profiles, uptake);
  }

  ChargerState with(SentProfiles other) {
    return new ChargerState(status, other, uptake);
  }

  ChargerState with(Uptake other) {
    return new ChargerState(status, profiles, other);
  }
}
