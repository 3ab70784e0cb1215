package org.flexhedra.documents;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.InputStream;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.fleets.ListedSession;

/** Finds a plan's sessions and their runs in its tables, without holding either. */
final class PlannedSessions {
  private static final List<Detail> SHOWN =
      Stream.concat(
              Stream.of(
                  Detail.STATION,
                  Detail.CIRCUIT,
                  Detail.STATIONARY_BATTERY,
                  Detail.VEHICLE,
                  Detail.TRIP_KWH),
              Detail.OF_A_BATTERY.stream())
          .toList();

  private PlannedSessions() {}

  /** Some of those whose id or place has a text. {@code file} opens one of the plan's files. */
  static List<ListedSession> search(
      Function<String, InputStream> file, String text, ListPage slice) {
    List<Session> found =
        CsvRows.read(
            file.apply(PlanFiles.PLANNED),
            rows ->
                slice
                    .of(
                        rows.filter(
                            row -> ListedSession.matches(text, text(row, "id"), placeOf(row))))
                    .stream()
                    .map(PlannedSessions::sessionOf)
                    .toList());
    Set<String> ids = found.stream().map(Session::id).collect(Collectors.toSet());
    Map<String, List<Run>> runs =
        CsvRows.read(
            file.apply(PlanFiles.SCHEDULES),
            rows ->
                rows.filter(row -> ids.contains(text(row, "id")))
                    .collect(
                        Collectors.groupingBy(
                            row -> text(row, "id"),
                            Collectors.mapping(
                                row ->
                                    new Run(
                                        time(row, "start"),
                                        time(row, "end"),
                                        number(row, "power_kw")),
                                Collectors.toList()))));
    return found.stream()
        .map(session -> new ListedSession(session, runs.getOrDefault(session.id(), List.of())))
        .toList();
  }

  private static Session sessionOf(NamedCsvRecord row) {
    Session.Builder session =
        Session.builder(text(row, "id"))
            .arrival(time(row, "arrival"))
            .departure(time(row, "departure"))
            .maxPowerKw(number(row, "max_power_kw"));
    for (Detail detail : SHOWN) {
      String cell = text(row, detail.column());
      if (!cell.isEmpty()) {
        session.detail(detail, detail.type().parse(cell));
      }
    }
    // Where a battery has a target or a trip, the energies follow from that, and their cells may be
    // empty.
    if (text(row, Detail.TARGET_SOC.column()).isEmpty() && !text(row, "energy_kwh").isEmpty()) {
      session.energyKwh(number(row, "energy_kwh")).minEnergyKwh(number(row, "min_energy_kwh"));
    }
    return session.build();
  }

  private static String placeOf(NamedCsvRecord row) {
    return ListedSession.placeOf(
        text(row, Detail.STATION.column()), text(row, Detail.CIRCUIT.column()));
  }

  private static String text(NamedCsvRecord row, String column) {
    return FormulaGuard.removed(row.findField(column).orElse(""));
  }

  private static Instant time(NamedCsvRecord row, String column) {
    return OffsetDateTime.parse(row.getField(column)).toInstant();
  }

  private static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }
}
