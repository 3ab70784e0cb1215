package org.flexhedra.domain.goal;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Interval;

/** The period in which the peak of a demand charge is billed, in the horizon's zone. */
public enum Billing {
  /** Each calendar month has its own peak. */
  MONTH,
  /** Each calendar year has its own peak. */
  YEAR;

  /** The period that a time lies in. */
  @Internal
  public Interval periodAt(Instant time, ZoneId zone) {
    LocalDate first = firstDayOf(LocalDate.ofInstant(time, zone));
    LocalDate next = this == MONTH ? first.plusMonths(1) : first.plusYears(1);
    return new Interval(first.atStartOfDay(zone).toInstant(), next.atStartOfDay(zone).toInstant());
  }

  /** What a bill calls that period, as 2026-01 or 2026. */
  @Internal
  public String nameAt(Instant time, ZoneId zone) {
    return nameOf(LocalDate.ofInstant(time, zone));
  }

  String nameOf(LocalDate date) {
    return this == MONTH ? YearMonth.from(date).toString() : Integer.toString(date.getYear());
  }

  LocalDate firstDayOf(LocalDate date) {
    return this == MONTH ? date.withDayOfMonth(1) : date.withDayOfYear(1);
  }
}
