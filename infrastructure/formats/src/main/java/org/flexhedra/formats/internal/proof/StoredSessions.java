package org.flexhedra.formats.internal.proof;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.SessionsCsv;

/** Reads the sessions as a plan wrote them. */
final class StoredSessions {
  private StoredSessions() {}

  /** Returns how many it added. */
  static int addTo(Fleet.Builder fleet, Input file) {
    int[] count = {0};
    StrictTable.read(
        file,
        table -> {
          int[] columns = SessionsCsv.COLUMNS.stream().mapToInt(table::column).toArray();
          Map<Detail, Integer> details = new EnumMap<>(Detail.class);
          Stream.concat(
                  Stream.of(
                      Detail.CIRCUIT,
                      Detail.STATIONARY_BATTERY,
                      Detail.PRIORITY,
                      Detail.PHASES,
                      Detail.ROTATION,
                      Detail.VEHICLE,
                      Detail.TRIP_KWH),
                  Detail.OF_A_BATTERY.stream())
              .filter(detail -> table.has(detail.column()))
              .forEach(detail -> details.put(detail, table.column(detail.column())));
          return () -> {
            fleet.add(sessionOf(table, columns, details));
            count[0]++;
          };
        });
    return count[0];
  }

  private static Session sessionOf(StrictTable table, int[] columns, Map<Detail, Integer> details) {
    Session.Builder session =
        Session.builder(table.text(columns[0]))
            .arrival(Instant.ofEpochSecond(table.second(columns[1])))
            .departure(Instant.ofEpochSecond(table.second(columns[2])))
            .maxPowerKw(table.number(columns[4]))
            .statedMinPowerKw(table.number(columns[6]))
            .line(table.line());
    boolean hasEnergy = !table.isEmpty(columns[3]);
    details.forEach(
        (detail, column) -> {
          // An energy wins over a target.
          if (!table.isEmpty(column) && !(hasEnergy && detail == Detail.TARGET_SOC)) {
            session.detail(detail, valueOf(detail, table, column));
          }
        });
    return (hasEnergy
            ? session.energyKwh(table.number(columns[3])).minEnergyKwh(table.number(columns[5]))
            : session)
        .build();
  }

  private static Object valueOf(Detail detail, StrictTable table, int column) {
    return switch (detail) {
      case CURVE -> ChargingCurve.of(table.text(column));
      case CIRCUIT, VEHICLE -> table.text(column);
      case ROTATION -> Rotation.of(table.text(column));
      case PHASES -> OptionValues.phases(table.text(column), "phases");
      case STATIONARY_BATTERY -> 1;
      case PRIORITY -> priorityIn(table, column);
      default -> table.number(column);
    };
  }

  private static int priorityIn(StrictTable table, int column) {
    try {
      return Integer.parseInt(table.text(column));
    } catch (NumberFormatException notWhole) {
      throw table.flaw(
          "Its priority " + UserText.quote(table.text(column)) + " is no whole number.");
    }
  }
}
