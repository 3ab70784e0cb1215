package org.flexhedra.formats.write;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.schedule.Schedules;

/** Sessions in the plain form. */
public final class SessionsCsv {
  /** The columns with which a table of planned sessions starts. */
  @Internal
  public static final List<String> COLUMNS =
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

  /** The five required columns, and those of the first session's battery. */
  @Internal
  public static Content madeUp(Iterable<Session> sessions, ZoneId zone) {
    Optional<Session> first = StreamSupport.stream(sessions.spliterator(), false).findFirst();
    return of(
        sessions,
        zone,
        REQUIRED,
        Detail.OF_A_BATTERY.stream()
            .filter(detail -> first.flatMap(session -> session.detail(detail)).isPresent())
            .toList());
  }

  /**
   * The five required columns, with the minima, the discharging and the curves of the model if it
   * has any.
   */
  @Internal
  public static Content like(Fleet model, Iterable<Session> sessions, ZoneId zone) {
    boolean minima =
        IntStream.range(0, model.size())
            .anyMatch(
                at -> model.minPowerKw(at) > 0 || model.minEnergyKwh(at) < model.energyKwh(at));
    return of(
        sessions,
        zone,
        minima ? WITH_MINIMA : REQUIRED,
        model.canDischarge() || model.has(Detail.CURVE)
            ? Detail.OF_A_BATTERY.stream().filter(model::has).toList()
            : List.of());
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

  /**
   * The planned sessions, with their minima and their charge points if any has one. They have their
   * batteries if any discharges, makes trips or has a curve.
   */
  public static Content planned(Schedules schedules) {
    Cars cars = schedules.cars();
    boolean hasBatteries = cars.followsLevels() || cars.fleet.has(Detail.CURVE);
    List<Detail> details =
        detailsOf(
            detail ->
                (Detail.OF_A_BATTERY.contains(detail) && detail != Detail.CURVE)
                    ? hasBatteries
                    : detail != Detail.STATED_DEPARTURE && cars.fleet.has(detail));
    return Csv.ofMany(
        header(WITH_MINIMA, details),
        schedules.horizon().zone(),
        schedules.size(),
        ROWS_PER_PART,
        (rows, at) -> {
          Session session = schedules.session(at);
          add(
              rows,
              session,
              hasBatteries ? plannedBattery(cars, at, session) : Optional.empty(),
              WITH_MINIMA,
              details);
        });
  }

  private static Optional<Battery> plannedBattery(Cars cars, int car, Session session) {
    // The state of charge of a later stay follows from the stays before.
    boolean isLaterStay = cars.trips != null && cars.trips.before[car] >= 0;
    return (isLaterStay ? session.toBuilder().detail(Detail.SOC, null).build() : session)
        .battery()
        .filter(Battery::counts)
        .map(Battery::spelledOut)
        .map(
            battery ->
                cars.bands == null ? battery.toBuilder().maxDischargeKw(0).build() : battery);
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
          Session session = left.next();
          add(
              rows,
              session,
              session
                  .battery()
                  .filter(own -> details.contains(own.hasTrip() ? Detail.TRIP_KWH : Detail.SOC)),
              columns,
              details);
        }
        rows.writeTo(out);
      }
      out.flush();
    };
  }

  private static void add(
      Rows rows, Session session, Optional<Battery> battery, int columns, List<Detail> details) {
    // When it is read again, an energy would win over the target, which may be below the state on
    // arrival.
    boolean hasEnergy =
        battery
            .filter(
                own -> own.hasTrip() || (own.maxDischargeKw() > 0 && own.targetSoc().isPresent()))
            .isEmpty();
    rows.cell(Rows.cellOf(session.id()))
        .time(session.arrival().getEpochSecond())
        .time(session.departure().getEpochSecond());
    (hasEnergy ? rows.decimal(session.energyKwh()) : rows.cell(new byte[0]))
        .decimal(session.maxPowerKw());
    if (columns > REQUIRED) {
      (hasEnergy ? rows.decimal(session.minEnergyKwh()) : rows.cell(new byte[0]))
          .decimal(session.minPowerKw());
    }
    for (Detail detail : details) {
      Optional<Object> value =
          Detail.OF_A_BATTERY.contains(detail)
              ? battery.flatMap(own -> own.stated(detail))
              : session.detail(detail);
      if (value.orElse("") instanceof Instant time) {
        rows.time(time.getEpochSecond());
      } else {
        rows.cell(Rows.cellOf(value.map(SessionsCsv::textOf).orElse("")));
      }
    }
    rows.endRecord();
  }

  private static String textOf(Object value) {
    return value instanceof Double number
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : value.toString();
  }
}
