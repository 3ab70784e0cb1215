package org.flexhedra.formats.write;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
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
          "min_power_kw");
  private static final int REQUIRED = 5;
  private static final int WITH_MINIMA = 7;
  // Released files have all three of these, or none.
  private static final List<Detail> TOGETHER =
      List.of(Detail.CONNECTOR, Detail.TRANSACTION, Detail.PHASES);
  private static final int ROWS_PER_PART = 2048;

  private SessionsCsv() {}

  /** The five required columns. */
  public static Content plain(Iterable<Session> sessions, ZoneId zone) {
    return of(sessions, zone, REQUIRED, List.of());
  }

  /** The five required columns, and the minima if any session of the model has one. */
  @Internal
  public static Content like(Fleet model, Iterable<Session> sessions, ZoneId zone) {
    boolean minima =
        IntStream.range(0, model.size())
            .anyMatch(
                at -> model.minPowerKw(at) > 0 || model.minEnergyKwh(at) < model.energyKwh(at));
    return of(sessions, zone, minima ? WITH_MINIMA : REQUIRED, List.of());
  }

  /**
   * Sessions with their minima, and every column that one of them has. They are gone through twice.
   */
  @Internal
  public static Content whole(Iterable<Session> sessions, ZoneId zone) {
    Set<Detail> had = EnumSet.noneOf(Detail.class);
    List<Detail> all = List.of(Detail.values());
    sessions.forEach(
        session ->
            all.forEach(
                detail -> {
                  if (session.detail(detail).isPresent()) {
                    had.add(detail);
                  }
                }));
    return of(sessions, zone, WITH_MINIMA, detailsOf(had::contains));
  }

  /** The planned sessions, with their minima, and their charge points if any has one. */
  public static Content planned(Schedules schedules) {
    List<Detail> details = detailsOf(schedules.cars().fleet::has);
    return Csv.ofMany(
        header(WITH_MINIMA, details),
        schedules.horizon().zone(),
        schedules.size(),
        ROWS_PER_PART,
        (rows, at) -> add(rows, schedules.session(at), WITH_MINIMA, details));
  }

  private static List<Detail> detailsOf(Predicate<Detail> has) {
    boolean hasAny = TOGETHER.stream().anyMatch(has);
    return Arrays.stream(Detail.values())
        .filter(detail -> TOGETHER.contains(detail) ? hasAny : has.test(detail))
        .toList();
  }

  private static List<String> header(int columns, List<Detail> details) {
    return Stream.concat(COLUMNS.stream().limit(columns), details.stream().map(Detail::column))
        .toList();
  }

  private static Content of(
      Iterable<Session> sessions, ZoneId zone, int columns, List<Detail> details) {
    return out -> {
      Csv.of(header(columns, details), csv -> {}).writeTo(out);
      for (Iterator<Session> left = sessions.iterator(); left.hasNext(); ) {
        Rows rows = new Rows(zone);
        for (int row = 0; row < ROWS_PER_PART && left.hasNext(); row++) {
          add(rows, left.next(), columns, details);
        }
        rows.writeTo(out);
      }
      out.flush();
    };
  }

  private static void add(Rows rows, Session session, int columns, List<Detail> details) {
    rows.cell(Rows.cellOf(session.id()))
        .time(session.arrival().getEpochSecond())
        .time(session.departure().getEpochSecond())
        .decimal(session.energyKwh())
        .decimal(session.maxPowerKw());
    if (columns > REQUIRED) {
      rows.decimal(session.minEnergyKwh()).decimal(session.minPowerKw());
    }
    for (Detail detail : details) {
      rows.cell(Rows.cellOf(session.detail(detail).map(Object::toString).orElse("")));
    }
    rows.endRecord();
  }
}
