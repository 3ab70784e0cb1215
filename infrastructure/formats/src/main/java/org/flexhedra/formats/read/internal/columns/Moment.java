package org.flexhedra.formats.read.internal.columns;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * A wall-clock time in a zone. At a clock change it is two instants, or none.
 *
 * @param localSecond the seconds since 1970 on the wall clock
 * @param nano the fraction of the second
 * @param zone the zone, which is an offset if the text had one
 * @param change the clock change that skips or repeats this time, if any
 */
public record Moment(
    long localSecond, int nano, ZoneId zone, @Nullable ZoneOffsetTransition change) {
  /** This wall-clock time in this zone. */
  public static Moment of(long localSecond, int nano, ZoneId zone) {
    ZoneOffsetTransition change =
        zone instanceof ZoneOffset ? null : zone.getRules().getTransition(local(localSecond));
    return new Moment(localSecond, nano, zone, change);
  }

  /** Whether the clocks jumped over this time. */
  public boolean isSkipped() {
    return change != null && change.isGap();
  }

  /** Whether the clocks showed this time twice. */
  public boolean isRepeated() {
    return change != null && change.isOverlap();
  }

  /** Whether this is the very time from which the clocks jumped, which can still end something. */
  public boolean isJump() {
    return change != null
        && change.isGap()
        && change.getDateTimeBefore().equals(local(localSecond));
  }

  /** The instant, or the first of two. */
  public Instant first() {
    return at(change == null ? onlyOffset() : change.getOffsetBefore());
  }

  /** The instant, or the second of two. */
  public Instant second() {
    return change != null && change.isOverlap() ? at(change.getOffsetAfter()) : first();
  }

  /** The first instant that is after {@code start}, or else the last. */
  public Instant after(Instant start) {
    Instant first = first();
    return first.isAfter(start) ? first : second();
  }

  /** The same time on the wall clock, some days later. */
  public Moment plusDays(long days) {
    return of(localSecond + days * Stamp.DAY_SECONDS, nano, zone);
  }

  /** Why a skipped time cannot be used, as a phrase. */
  public String whySkipped() {
    return local(localSecond) + " does not exist in " + zone + ", where the clocks went forward";
  }

  private ZoneOffset onlyOffset() {
    return zone instanceof ZoneOffset offset
        ? offset
        : zone.getRules().getOffset(local(localSecond));
  }

  private Instant at(ZoneOffset offset) {
    return Instant.ofEpochSecond(localSecond - offset.getTotalSeconds(), nano);
  }

  private static LocalDateTime local(long second) {
    return LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
  }
}
