package org.flexhedra.formats.read.internal.sessions;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DayOrder;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.names.Publisher;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Turns a log's rows into sessions. */
final class RowReader {
  private final Table table;
  private final Request request;
  private final TimeColumn arrival;
  private final TimeColumn departure;
  private final Quantities quantities;
  private final NumberColumn energy;
  private final @Nullable NumberColumn meterStart;
  private final @Nullable NumberColumn minEnergy;
  private final @Nullable NumberColumn maxPower;
  private final @Nullable NumberColumn minPower;
  private final ChargePoints chargePoints;
  private final int creditColumn;

  RowReader(Table table, Picker picker, Request request) {
    this.table = table;
    this.request = request;
    StayFinder stays = new StayFinder(table, picker);
    TimeCells from = stays.arrival();
    TimeCells to = stays.departure(from);
    DayOrder order = DayOrder.ofStays(table, from, to);
    arrival = new TimeColumn(table, "arrival", from, to, order);
    departure = new TimeColumn(table, "departure", to, from, order);
    quantities = new Quantities(table, picker, request.maxPowerKw() > 0);
    energy = Objects.requireNonNull(quantities.reader(Field.ENERGY));
    meterStart = quantities.meterStart(energy.unit());
    minEnergy = quantities.reader(Field.MIN_ENERGY);
    maxPower = quantities.reader(Field.MAX_POWER);
    minPower = quantities.reader(Field.MIN_POWER);
    chargePoints = new ChargePoints(table, picker);
    List<Integer> credit = table.columns(name -> name.text().equals("credit"));
    creditColumn =
        table.publisher() == Publisher.OCPI && !credit.isEmpty() ? credit.get(0) : Picker.NONE;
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
    if (row.text(creditColumn).equals("true")) {
      throw new BadCellException("it is a credit note for another record");
    }
    Session.Builder session = Session.builder(id).line(row.line());
    addStay(session, row);
    session.energyKwh(energyKwh(row)).maxPowerKw(maxPowerKw(row));
    if (minEnergy != null && !minEnergy.isMissing(row)) {
      session.minEnergyKwh(minEnergy.read(row));
    }
    session.minPowerKw(
        minPower == null || minPower.isMissing(row) ? request.minPowerKw() : minPower.read(row));
    chargePoints.addTo(session, row);
    try {
      return session.build();
    } catch (InvalidInputException e) {
      throw new BadCellException(String.valueOf(e.getMessage()));
    }
  }

  List<Integer> timeColumns() {
    TimeCells from = arrival.cells();
    TimeCells to = departure.cells();
    return List.of(from.column(), from.clockColumn(), to.column(), to.clockColumn());
  }

  String describe() {
    return "arrival %s, departure %s%s, %s; %s"
        .formatted(
            arrival.cells().describe(table),
            departure.cells().describe(table),
            chargePoints.describe(),
            quantities.describe(),
            TimeColumn.describe(List.of(arrival, departure)));
  }

  private void addStay(Session.Builder session, Row row) {
    Moment from = arrival.read(row);
    Moment to = departure.read(row);
    Instant start = from.first();
    if (departure.cells().borrowsDate() && to.second().isBefore(start)) {
      to = to.plusDays(1);
    }
    if (from.isSkipped() || (to.isSkipped() && !to.isJump())) {
      throw new BadCellException(
          (from.isSkipped() ? "arrival " + from.whySkipped() : "departure " + to.whySkipped())
              + "; if the log is in another zone, set --zone");
    }
    session.arrival(start).departure(to.after(start)).messageZone(from.zone());
  }

  private double energyKwh(Row row) {
    double kwh = energy.read(row);
    return meterStart == null
        ? kwh
        : BigDecimal.valueOf(kwh).subtract(BigDecimal.valueOf(meterStart.read(row))).doubleValue();
  }

  private double maxPowerKw(Row row) {
    if (maxPower == null || maxPower.isMissing(row)) {
      if (request.maxPowerKw() == 0) {
        throw new BadCellException("there is no maximum power; give one with --max-power");
      }
      return request.maxPowerKw();
    }
    double kw = maxPower.read(row);
    return kw == 0 ? request.maxPowerKw() : kw;
  }
}
