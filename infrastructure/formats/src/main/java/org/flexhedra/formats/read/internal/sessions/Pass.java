package org.flexhedra.formats.read.internal.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.read.internal.columns.Asides;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** One pass over a log, which hands on its sessions and keeps account of the other rows. */
final class Pass {
  private static final long DAY_SECONDS = 86_400;
  // A swapped day and month makes a night last at least a February, less a few hours.
  private static final long SUSPECT_STAY_DAYS = 25;

  private final Table table;
  private final RowReader reader;
  private final IdColumn ids;
  private final LoggedYears years;
  private final int mostListed;
  private final Asides asides;
  private final List<Problem> skipped = new ArrayList<>();
  private int skippedCount;
  private int sessionCount;
  private int longStays;
  private String firstLongStay = "";

  /** Prepares a pass that lists up to {@code mostListed} skipped rows, and at least one. */
  Pass(Table table, RowReader reader, IdColumn ids, LoggedYears years, int mostListed) {
    this.years = years;
    this.table = table;
    this.reader = reader;
    this.ids = ids;
    this.mostListed = mostListed;
    this.asides = new Asides(table, reader.timeColumns(), ids.column(), this::skip);
  }

  /**
   * Makes the pass. False means that the pass must be made again: it handed on sessions from clocks
   * that were not set, or with priorities from a column that turned out to hold none.
   */
  boolean run(Consumer<Session> sink, DoubleConsumer progress) {
    table.scanAll(row -> read(row, sink), progress);
    asides.finish();
    if (sessionCount == 0) {
      throw table
          .source()
          .refusal(
              skipped.isEmpty()
                  ? "has a header but no rows. Export it again with some."
                  : "has no usable row. " + firstFault());
    }
    boolean hadWrongColumn = reader.needsAnotherPass();
    if (years.needsAnotherPass() || hadWrongColumn) {
      return false;
    }
    if (longStays > 0) {
      table.warn(
          "has stays that last for weeks or months: %d of %d, first %s. Day and month may be swapped in some dates; they were read as written."
              .formatted(longStays, sessionCount, firstLongStay));
    }
    return true;
  }

  List<Problem> skipped() {
    return skipped;
  }

  int rowsRead() {
    return sessionCount + skippedCount;
  }

  private void read(Row row, Consumer<Session> sink) {
    Session session;
    try {
      session = reader.read(row, ids.of(table, row));
      years.check(session);
    } catch (BadCellException e) {
      asides.reject(row, e.reason());
      return;
    }
    asides.dataFollows();
    long days =
        (session.departure().getEpochSecond() - session.arrival().getEpochSecond()) / DAY_SECONDS;
    if (days >= SUSPECT_STAY_DAYS && longStays++ == 0) {
      firstLongStay = days + " days on line " + row.line();
    }
    sessionCount++;
    sink.accept(session);
  }

  private void skip(Row row, String reason) {
    reader.noteSkipped(row, reason);
    if (++skippedCount > InputLimits.SKIPPED_ROWS) {
      throw table
          .source()
          .refusal("has more than 1,000,000 rows that cannot be sessions. " + firstFault());
    }
    if (skipped.size() < mostListed) {
      skipped.add(new Problem(row.line(), ids.stated(table, row), Problem.Action.SKIPPED, reason));
    }
  }

  private String firstFault() {
    return "On line " + skipped.get(0).line() + ", " + skipped.get(0).reason() + ".";
  }
}
