package org.flexhedra.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.schedule.Schedules;

/** Sessions in the plain form. */
public final class SessionsCsv {
  private static final List<String> COLUMNS =
      List.of(
          "id",
          "arrival",
          "departure",
          "energy_kwh",
          "max_power_kw",
          "min_energy_kwh",
          "min_power_kw",
          "connector",
          "transaction",
          "phases",
          "station");
  private static final int REQUIRED = 5;
  private static final int WITH_MINIMA = 7;
  private static final int WITH_CHARGE_POINTS = 10;
  private static final int ROWS_PER_PART = 2048;

  private SessionsCsv() {}

  /** The five required columns. */
  public static Content plain(Iterable<Session> sessions, ZoneId zone) {
    return of(sessions, zone, REQUIRED);
  }

  /** The five required columns, and the minima if any session of the model has one. */
  @Internal
  public static Content like(Fleet model, Iterable<Session> sessions, ZoneId zone) {
    boolean minima =
        IntStream.range(0, model.size())
            .anyMatch(
                at -> model.minPowerKw(at) > 0 || model.minEnergyKwh(at) < model.energyKwh(at));
    return of(sessions, zone, minima ? WITH_MINIMA : REQUIRED);
  }

  /** A fleet, with its minima, and its charge points if any session has one. */
  @Internal
  public static Content whole(Fleet fleet, ZoneId zone) {
    return whole(fleet, fleet.size(), fleet::session, zone);
  }

  /** The planned sessions, with their minima, and their charge points if any has one. */
  public static Content planned(Schedules schedules) {
    return whole(
        schedules.cars().fleet, schedules.size(), schedules::session, schedules.horizon().zone());
  }

  private static Content whole(Fleet fleet, int count, IntFunction<Session> sessions, ZoneId zone) {
    int columns =
        fleet.hasStations()
            ? COLUMNS.size()
            : fleet.hasChargePoints() ? WITH_CHARGE_POINTS : WITH_MINIMA;
    return Csv.ofMany(
        COLUMNS.subList(0, columns),
        zone,
        count,
        ROWS_PER_PART,
        (rows, at) -> add(rows, sessions.apply(at), columns));
  }

  private static Content of(Iterable<Session> sessions, ZoneId zone, int columns) {
    return out -> {
      Csv.of(COLUMNS.subList(0, columns), csv -> {}).writeTo(out);
      for (Iterator<Session> left = sessions.iterator(); left.hasNext(); ) {
        Rows rows = new Rows(zone);
        for (int row = 0; row < ROWS_PER_PART && left.hasNext(); row++) {
          add(rows, left.next(), columns);
        }
        rows.writeTo(out);
      }
      out.flush();
    };
  }

  private static void add(Rows rows, Session session, int columns) {
    rows.cell(Rows.cellOf(session.id()))
        .time(session.arrival().getEpochSecond())
        .time(session.departure().getEpochSecond())
        .decimal(session.energyKwh())
        .decimal(session.maxPowerKw());
    if (columns > REQUIRED) {
      rows.decimal(session.minEnergyKwh()).decimal(session.minPowerKw());
    }
    if (columns > WITH_MINIMA) {
      rows.cell(orEmpty(session.connector()))
          .cell(Rows.cellOf(session.transaction().orElse("")))
          .cell(orEmpty(session.phases()));
    }
    if (columns > WITH_CHARGE_POINTS) {
      rows.cell(Rows.cellOf(session.station().orElse("")));
    }
    rows.endRecord();
  }

  private static byte[] orEmpty(OptionalInt value) {
    return (value.isPresent() ? Integer.toString(value.getAsInt()) : "").getBytes(UTF_8);
  }
}
