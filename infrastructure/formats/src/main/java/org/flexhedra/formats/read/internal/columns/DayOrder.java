package org.flexhedra.formats.read.internal.columns;

import java.util.List;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Whether a table's dates have the day first. The first date that needs the answer starts a pass
 * over the whole table, so ISO dates cost nothing and the deciding row may be the last.
 */
public final class DayOrder {
  private static final String FLAG =
      "Set "
          + Option.DATE_ORDER.setTo("day-first")
          + " or "
          + Option.DATE_ORDER.setTo("month-first")
          + ".";
  // A stray date in the other order is a typing error; more than that is a mixed file.
  private static final int ROWS_PER_STRAY = 50;
  private static final int JUMP_DAYS = 27;
  // No swap of day and month moves a date this far.
  private static final int DAYS_OF_A_WRONG_CLOCK = 1000;

  private final Table table;
  private final List<TimeCells> times;
  private final boolean stays;
  private @Nullable Boolean dayFirst;

  private DayOrder(Table table, List<TimeCells> times, boolean stays) {
    this.table = table;
    this.times = times;
    this.stays = stays;
    this.dayFirst = table.hints().dayFirst();
  }

  /** The order for a log, in which a stay is seldom a month long. */
  public static DayOrder ofStays(Table table, TimeCells arrival, TimeCells departure) {
    return new DayOrder(table, List.of(arrival, departure), true);
  }

  /** The order for a series, in which the next hour is seldom a month away. */
  public static DayOrder ofSeries(Table table, List<TimeCells> startAndEnd) {
    return new DayOrder(table, startAndEnd, false);
  }

  boolean isDayFirst(Stamp stamp, Row row, TimeCells cells) {
    if (dayFirst == null && stamp.month() != stamp.day()) {
      dayFirst = settle(stamp, row, cells);
    }
    return dayFirst == null || dayFirst;
  }

  String describe() {
    return dayFirst == null || dayFirst ? "day-first" : "month-first";
  }

  private boolean settle(Stamp asked, Row row, TimeCells cells) {
    Evidence day = new Evidence(true);
    Evidence month = new Evidence(false);
    table.scan(each -> day.add(each) && month.add(each));
    if (day.proofs > 0 || month.proofs > 0) {
      if ((long) Math.min(day.proofs, month.proofs) * ROWS_PER_STRAY
          > Math.max(day.proofs, month.proofs)) {
        throw table
            .source()
            .refusal(
                ("mixes date orders: %s has the day first, and %s the month. Mend the dates, or set"
                        + " "
                        + Option.DATE_ORDER
                        + " to skip those in the other order.")
                    .formatted(day.example, month.example));
      }
      return day.proofs > month.proofs;
    }
    Boolean published = table.publisher().writesDayFirst();
    if (asked.form() == Stamp.Form.DOTTED || published != null) {
      return published == null || published;
    }
    if (day.isPlausible() == month.isPlausible()) {
      throw table
          .source()
          .refusal(
              row.line(),
              UserText.quote(cells.text(row))
                  + " can be day-first or month-first, and no other date settles it. "
                  + FLAG);
    }
    table.warn(
        ("has no day above 12. Its dates were read %s, as the other order jumps by months. If that"
                + " is wrong, set "
                + Option.DATE_ORDER
                + ".")
            .formatted(day.isPlausible() ? "day-first" : "month-first"));
    return day.isPlausible();
  }

  /** What speaks for and against one order. */
  private final class Evidence {
    private final boolean isDayFirst;
    private int proofs;
    private String example = "";
    private long dayBefore = Stamp.NONE;
    private boolean jumps;
    private boolean staysWithinADay;

    Evidence(boolean isDayFirst) {
      this.isDayFirst = isDayFirst;
    }

    boolean add(Row row) {
      dayBefore = stays ? Stamp.NONE : dayBefore;
      for (TimeCells cells : times) {
        Stamp stamp = cells.stamp(row);
        long day = stamp == null ? Stamp.NONE : stamp.epochDay(isDayFirst);
        if (stamp == null || day == Stamp.NONE) {
          continue;
        }
        if (stamp.epochDay(!isDayFirst) == Stamp.NONE && proofs++ == 0) {
          example = UserText.quote(cells.text(row)) + " on line " + row.line();
        }
        long days = dayBefore == Stamp.NONE ? 0 : Math.abs(day - dayBefore);
        jumps |= days >= JUMP_DAYS && days < DAYS_OF_A_WRONG_CLOCK;
        staysWithinADay |= stamp.hasClock() ? stamp.secondOfDay() > 0 : day == dayBefore;
        dayBefore = day;
      }
      return true;
    }

    // A series of whole days may as well be one of whole months.
    boolean isPlausible() {
      return !jumps || !(stays || staysWithinADay);
    }
  }
}
