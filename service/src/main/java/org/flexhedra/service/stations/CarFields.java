package org.flexhedra.service.stations;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.jspecify.annotations.Nullable;

/**
 * Says what is known of the car of a stay, by the names of an event's fields. An empty text takes a
 * field away.
 */
final class CarFields {

  // A car repeats its needs whenever it gets a new profile. Only a real change is news.
  private static final double NOTICEABLE_KWH = 0.5;

  private CarFields() {}

  /** Where the car is plugged in, and what it can draw there. */
  static Map<String, String> ofCharger(Station station, Stay stay, Circuits circuits) {
    StationSettings settings = station.settings();
    Phases assumed = settings.assumedPhases();
    Optional<Phases> stated =
        Phases.named(stay.needs().getOrDefault(Detail.PHASES.column(), ""))
            .filter(
                own ->
                    own == Phases.DC
                        ? settings.phases() == null
                        : assumed != Phases.DC && own.lines() < assumed.lines());
    boolean isMisstated = station.hasMorePhasesThanStated(circuits);
    Optional<Phases> used =
        isMisstated
            ? Optional.of(Phases.THREE)
            : stay.meter().phasesOtherThan(stated.orElse(assumed)).or(() -> stated);
    double kw =
        settings.maxPowerKw()
            * Math.min(1, (double) used.orElse(assumed).lines() / assumed.lines());
    double ownKw = Double.parseDouble(stay.needs().getOrDefault(EventField.MAX_POWER, "Infinity"));
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put(Detail.STATION.column(), station.id());
    fields.put(Detail.CONNECTOR.column(), Integer.toString(stay.connector()));
    fields.put(Detail.TRANSACTION.column(), stay.transaction().id());
    fields.put(Detail.DRIVER.column(), Objects.toString(stay.transaction().card(), ""));
    fields.put(Detail.CIRCUIT.column(), settings.circuit());
    fields.put(
        Detail.ROTATION.column(),
        Objects.toString(isMisstated ? Station.ALL_LINES : settings.rotation(), ""));
    // A lower power must not change which phases are assumed.
    fields.put(
        Detail.PHASES.column(),
        used.map(Phases::toString)
            .orElse(settings.phases() == null && ownKw >= kw ? "" : assumed.toString()));
    fields.put(EventField.MAX_POWER, Double.toString(Math.min(kw, ownKw)));
    return fields;
  }

  /** What the car has asked for. Each field comes after those that it depends on. */
  static Map<String, String> ofNeeds(Stay stay) {
    Map<String, String> fields = new LinkedHashMap<>();
    Stream.of(
            EventField.DEPARTURE,
            EventField.ENERGY,
            Detail.BATTERY_KWH.column(),
            Detail.SOC.column(),
            Detail.MIN_SOC.column(),
            Detail.MAX_DISCHARGE_KW.column())
        .filter(stay.needs()::containsKey)
        .forEach(name -> fields.put(name, stay.needs().get(name)));
    return fields;
  }

  /** A stay with what its car has just said. A value that no car could mean is left out. */
  static Stay withNeeds(Station station, Stay stay, CarNeeds needs, double volts, Instant now) {
    Map<String, String> fields = new TreeMap<>(stay.needs());
    Optional.ofNullable(needs.departure())
        .filter(
            time ->
                time.isAfter(now.plusSeconds(1)) && time.isBefore(now.plus(Drivers.LONGEST_STAY)))
        .ifPresent(
            time ->
                fields.put(EventField.DEPARTURE, time.truncatedTo(ChronoUnit.SECONDS).toString()));
    double knownKwh = Double.parseDouble(fields.getOrDefault(EventField.ENERGY, "-1"));
    within(needs.energyKwh(), 0, Drivers.MOST_KWH)
        .map(kwh -> Math.max(0, kwh + stay.meter().chargedKwh()))
        .filter(kwh -> Math.abs(kwh - knownKwh) > NOTICEABLE_KWH)
        .ifPresent(kwh -> fields.put(EventField.ENERGY, kwh.toString()));
    Optional<Phases> phases = Optional.ofNullable(needs.phases());
    phases.ifPresent(own -> fields.put(Detail.PHASES.column(), own.toString()));
    within(needs.maxPowerKw(), 1, Session.MAX_QUANTITY)
        .or(
            () ->
                within(needs.maxAmps(), 6, 1000)
                    .map(
                        amps ->
                            amps
                                * volts
                                / 1000
                                * phases.orElse(station.settings().assumedPhases()).lines()))
        .ifPresent(kw -> fields.put(EventField.MAX_POWER, kw.toString()));
    Optional<Double> batteryKwh = within(needs.batteryKwh(), 1, Drivers.MOST_KWH);
    Optional<Double> soc = within(needs.soc(), 0, 100);
    if (batteryKwh.isPresent() && soc.isPresent()) {
      fields.put(Detail.BATTERY_KWH.column(), batteryKwh.get().toString());
      double onArrival = soc.get() - 100 * stay.meter().chargedKwh() / batteryKwh.get();
      fields.putIfAbsent(
          Detail.SOC.column(), Double.toString(Math.max(0, Math.min(100, onArrival))));
      within(needs.minSoc(), 0, 100)
          .ifPresent(percent -> fields.put(Detail.MIN_SOC.column(), percent.toString()));
      within(needs.maxDischargeKw(), 0, Session.MAX_QUANTITY)
          .ifPresent(
              kw ->
                  fields.put(
                      Detail.MAX_DISCHARGE_KW.column(),
                      Double.toString(Math.min(kw, station.settings().maxPowerKw()))));
    }
    return stay.withNeeds(fields);
  }

  static Optional<Double> within(@Nullable Double value, double least, double most) {
    return Optional.ofNullable(value).filter(number -> number >= least && number <= most);
  }
}
