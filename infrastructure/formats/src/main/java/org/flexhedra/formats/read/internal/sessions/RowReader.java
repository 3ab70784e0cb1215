package org.flexhedra.formats.read.internal.sessions;

import java.util.List;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.LeastPower;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.VoidRows;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Turns a log's rows into sessions. */
final class RowReader {
  private final Table table;
  private final Stays stays;
  private final Quantities quantities;
  private final ChargePoints chargePoints;
  private final DriverColumns drivers;
  private final VoidRows voidRows;
  private final CreditNotes creditNotes;
  private final LeastPower leastPower;

  RowReader(Table table, Picker picker, Request request) {
    this.table = table;
    stays = new Stays(table, picker);
    chargePoints = new ChargePoints(table, picker);
    quantities = new Quantities(table, picker, request, stays, chargePoints.phasesColumn());
    drivers = new DriverColumns(table, picker);
    voidRows = new VoidRows(table);
    creditNotes = new CreditNotes(table);
    leastPower = request.leastPower();
  }

  /**
   * The session in a row.
   *
   * @throws BadCellException if the row cannot be one
   */
  Session read(Row row, String id) {
    if (table.overflows(row)) {
      throw new BadCellException(table.overflow(row));
    }
    creditNotes.requireStanding(row);
    String whyVoid = voidRows.whyVoid(row);
    if (whyVoid != null) {
      throw new BadCellException(whyVoid);
    }
    Session.Builder session = Session.builder(id).line(row.line());
    stays.addTo(session, row);
    quantities.addTo(session, row);
    chargePoints.addTo(session, row);
    drivers.addTo(session, row);
    return leastPower.fillIn(BadCellException.unlessValid(session::build));
  }

  /** Says what a skipped row means for the other rows. */
  void noteSkipped(Row row, String reason) {
    quantities.noteSkipped(row, reason);
  }

  /** Whether the sessions of the pass that just ended would now be read otherwise. */
  boolean needsAnotherPass() {
    boolean hadWrongRotations = chargePoints.needsAnotherPass();
    return drivers.needsAnotherPass() || hadWrongRotations;
  }

  List<Integer> timeColumns() {
    return stays.columns();
  }

  String describe() {
    return "%s%s, %s; %s"
        .formatted(
            stays.describeColumns(),
            chargePoints.describe() + drivers.describe(),
            quantities.describe(),
            stays.describeTimes());
  }
}
