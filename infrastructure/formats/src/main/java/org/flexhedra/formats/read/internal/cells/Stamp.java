package org.flexhedra.formats.read.internal.cells;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written. The date may be impossible.
 *
 * @param form how it is written
 * @param year the year, if there is a date
 * @param month the month; if the order is open, the first of the two numbers
 * @param day the day; if the order is open, the second of the two numbers
 * @param secondOfDay from 0 to 86,400, or an hour more on a long day; or {@link #NONE}
 * @param nano the fraction of the second
 * @param offsetSeconds the offset from UTC, or {@link #NONE}
 * @param region the zone that is named in place of an offset, if any
 */
public record Stamp(
    Form form,
    int year,
    int month,
    int day,
    int secondOfDay,
    int nano,
    int offsetSeconds,
    @Nullable ZoneId region) {
  /** Stands for a part that is not written. */
  public static final int NONE = Integer.MIN_VALUE;

  /** The seconds of a day on the wall clock. */
  public static final int DAY_SECONDS = 86_400;

  /** The ways in which times are written. */
  public enum Form {
    /** ISO 8601 and its like. */
    YEAR_FIRST,
    /** {@code 1/2/2026} or {@code 1-2-2026}: the order is open. */
    SLASHED,
    /** {@code 1.2.2026}: the order is open, but by custom the day is first. */
    DOTTED,
    /** With the month as a word. */
    NAMED,
    /** Days as a spreadsheet counts them. */
    SERIAL,
    /** Seconds, or fractions of them, since 1970. */
    EPOCH,
    /** A time of day alone. */
    CLOCK
  }

  Stamp(Form form, int year, int month, int day, int secondOfDay, int nano, int offsetSeconds) {
    this(form, year, month, day, secondOfDay, nano, offsetSeconds, null);
  }

  /** The time in a cell, or null if it holds none. */
  public static @Nullable Stamp parse(String cell) {
    Stamp iso = IsoStamps.parse(cell);
    if (iso != null || cell.isEmpty() || cell.length() > StampScanner.LONGEST) {
      return iso;
    }
    String text = Cells.fold(cell);
    if (NumericStamps.isNumber(text)) {
      return NumericStamps.parse(text);
    }
    Stamp scanned = new StampScanner(text).scan();
    return scanned == null && Cells.hasDigit(text) ? RareStamps.parse(text) : scanned;
  }

  /** The same, or a time of day up to 25:00, as the day has when the clocks go back. */
  public static @Nullable Stamp parseOnLongDay(String cell) {
    Stamp stamp = parse(cell);
    if (stamp != null || !cell.matches("2[45]:.*")) {
      return stamp;
    }
    Stamp past = parse((cell.charAt(1) == '4' ? "00" : "01") + cell.substring(2));
    return past == null || past.hasDate() || past.secondOfDay > 3600
        ? null
        : new Stamp(Form.CLOCK, 0, 0, 0, DAY_SECONDS + past.secondOfDay, 0, past.offsetSeconds);
  }

  /**
   * Why the year cannot be meant, as a phrase that starts with its verb, or null. The years 0 and 1
   * are how programs write "no date".
   */
  public @Nullable String whyNoYear() {
    return year < 2 || year >= 1000
        ? null
        : "has the year %04d; write it in full%s"
            .formatted(year, year < 100 ? ", as " + (2000 + year) : "");
  }

  /** Whether a cell holds a time with a date. */
  public static boolean isDated(String cell) {
    Stamp stamp = Cells.hasDigit(cell) ? parse(cell) : null;
    return stamp != null && stamp.hasDate();
  }

  /** Whether there is a date. */
  public boolean hasDate() {
    return form != Form.CLOCK;
  }

  /** Whether there is a time of day. */
  public boolean hasClock() {
    return secondOfDay != NONE;
  }

  /** Whether there is an offset from UTC. */
  public boolean hasOffset() {
    return offsetSeconds != NONE;
  }

  /** Whether the text alone does not say which number is the day. */
  public boolean isOrderOpen() {
    return form == Form.SLASHED || form == Form.DOTTED;
  }

  /** The days since 1970, or {@link #NONE} if there is no such date. */
  public long epochDay(boolean dayFirst) {
    boolean swap = dayFirst && isOrderOpen();
    int realMonth = swap ? day : month;
    int realDay = swap ? month : day;
    boolean exists =
        realMonth >= 1
            && realMonth <= 12
            && realDay >= 1
            && realDay <= Month.of(realMonth).length(Year.isLeap(year));
    return exists ? LocalDate.of(year, realMonth, realDay).toEpochDay() : NONE;
  }
}
