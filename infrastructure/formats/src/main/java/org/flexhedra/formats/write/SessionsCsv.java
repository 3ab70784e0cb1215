package org.flexhedra.formats.write;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.text.Decimals;
import org.flexhedra.formats.text.Timestamps;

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
          "phases");
  private static final int REQUIRED = 5;
  private static final int WITH_MINIMA = 7;

  private SessionsCsv() {}

  /** The five required columns. */
  public static Content plain(Iterable<Session> sessions, ZoneId zone) {
    return of(sessions, zone, REQUIRED);
  }

  /** The five required columns, and the minima if any session of the model has one. */
  public static Content like(Fleet model, Iterable<Session> sessions, ZoneId zone) {
    boolean minima =
        IntStream.range(0, model.size())
            .anyMatch(
                at -> model.minPowerKw(at) > 0 || model.minEnergyKwh(at) < model.energyKwh(at));
    return of(sessions, zone, minima ? WITH_MINIMA : REQUIRED);
  }

  /** A fleet, with its minima, and its charge points if any session has one. */
  public static Content whole(Fleet fleet, ZoneId zone) {
    return of(fleet, zone, fleet.hasChargePoints() ? COLUMNS.size() : WITH_MINIMA);
  }

  /** The planned sessions, with their minima, and their charge points if any has one. */
  public static Content planned(Schedules schedules) {
    return of(
        () -> IntStream.range(0, schedules.size()).mapToObj(schedules::session).iterator(),
        schedules.horizon().zone(),
        schedules.cars().fleet.hasChargePoints() ? COLUMNS.size() : WITH_MINIMA);
  }

  private static Content of(Iterable<Session> sessions, ZoneId zone, int columns) {
    return Csv.of(
        COLUMNS.subList(0, columns),
        csv -> {
          Timestamps times = new Timestamps(zone);
          sessions.forEach(session -> csv.writeRecord(row(session, times, columns)));
        });
  }

  private static List<String> row(Session session, Timestamps times, int columns) {
    List<String> row = new ArrayList<>(columns);
    row.add(Csv.text(session.id()));
    row.add(times.format(session.arrival()));
    row.add(times.format(session.departure()));
    row.add(Decimals.format(session.energyKwh()));
    row.add(Decimals.format(session.maxPowerKw()));
    if (columns > REQUIRED) {
      row.add(Decimals.format(session.minEnergyKwh()));
      row.add(Decimals.format(session.minPowerKw()));
    }
    if (columns > WITH_MINIMA) {
      row.add(orEmpty(session.connector()));
      row.add(Csv.text(session.transaction().orElse("")));
      row.add(orEmpty(session.phases()));
    }
    return row;
  }

  private static String orEmpty(OptionalInt value) {
    return value.isPresent() ? Integer.toString(value.getAsInt()) : "";
  }
}
