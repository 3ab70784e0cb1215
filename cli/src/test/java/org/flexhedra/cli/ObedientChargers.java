package org.flexhedra.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Session;

/**
 * The load of a site, second by second, whose chargers know nothing but their OCPP 2.1 payloads.
 * Each car draws what its limit allows, and pauses below 6 A. It shares no code with the product.
 */
final class ObedientChargers {
  private final AnyPlan site;
  private final long start;
  private final Map<String, double[]> loadKw = new TreeMap<>();
  private final Map<Line, double[]> amperes = new LinkedHashMap<>();

  /** A line of a circuit, and 1 for what it draws or -1 for what it feeds in. */
  private record Line(String circuit, String name, int sign) {}

  /** The energy that each car's charger let through. */
  final Map<String, Double> kwh = new HashMap<>();

  ObedientChargers(AnyPlan site) {
    this.site = site;
    start = site.horizon.start().getEpochSecond();
  }

  /** Follows a line of what the command ocpp prints. */
  void obey(JsonNode line) {
    Session car = site.fleet.session(site.fleet.indexOf(line.get("id").asText()).orElseThrow());
    JsonNode schedule = line.at("/payload/chargingProfile/chargingSchedule/0");
    long origin = OffsetDateTime.parse(schedule.get("startSchedule").asText()).toEpochSecond();
    double kwPerAmp = site.volts / 1000 * phasesOf(car);
    double kwPerUnit = schedule.get("chargingRateUnit").asText().equals("A") ? kwPerAmp : 0.001;
    long departure = car.departure().getEpochSecond();
    long end = schedule.has("duration") ? origin + schedule.get("duration").asLong() : departure;
    // Where no period holds, nothing limits the car.
    draw(car, car.arrival().getEpochSecond(), origin, car.maxPowerKw());
    draw(car, end, departure, car.maxPowerKw());
    JsonNode periods = schedule.get("chargingSchedulePeriod");
    for (int place = 0; place < periods.size(); place++) {
      JsonNode period = periods.get(place);
      double kw = kwPerUnit * period.path(period.has("setpoint") ? "setpoint" : "limit").asDouble();
      draw(
          car,
          Math.max(car.arrival().getEpochSecond(), origin + period.get("startPeriod").asLong()),
          place + 1 < periods.size()
              ? origin + periods.get(place + 1).get("startPeriod").asLong()
              : end,
          Math.abs(kw) < 6 * kwPerAmp - 1e-9 ? 0 : Math.min(kw, car.maxPowerKw()));
    }
  }

  /** Adds a device's power between two seconds since the epoch. */
  void draw(Session device, long from, long to, double kw) {
    kwh.merge(device.id(), kw * Math.max(0, to - from) / 3600, Double::sum);
    for (String circuit : AnyPlan.circuitsAbove(device)) {
      double[] load = loadKw.computeIfAbsent(circuit, name -> new double[site.seconds()]);
      for (long second = from - start; second < Math.min(to - start, load.length); second++) {
        load[(int) second] += kw;
      }
      for (String line :
          site.circuitA.containsKey(circuit) ? List.of("L1", "L2", "L3") : List.<String>of()) {
        for (int sign : new int[] {1, -1}) {
          // A car on unknown lines is on whichever is worst.
          boolean isOn =
              site.linesOf(device).isEmpty() ? sign * kw > 0 : site.linesOf(device).contains(line);
          double each = isOn ? sign * kw * 1000 / site.volts / phasesOf(device) : 0;
          double[] current =
              amperes.computeIfAbsent(
                  new Line(circuit, line, sign), own -> new double[site.seconds()]);
          for (long second = from - start; second < Math.min(to - start, load.length); second++) {
            current[(int) second] += each;
          }
        }
      }
    }
  }

  private int phasesOf(Session device) {
    return site.linesOf(device).isEmpty()
        ? device.phases().orElseThrow()
        : site.linesOf(device).length() / 2;
  }

  /** The first second at which a limit is broken by more than the files' rounding, if any. */
  Optional<String> breach() {
    for (Map.Entry<String, double[]> circuit : loadKw.entrySet()) {
      for (int second = 0; second < site.seconds(); second++) {
        double kw = circuit.getValue()[second];
        double overKw = Math.abs(kw) - site.roomKw(circuit.getKey(), kw < 0 ? -1 : 1, second);
        if (overKw > 2e-5) {
          return Optional.of(
              "%s kW at second %d is %s kW beyond the room of '%s'"
                  .formatted(kw, second, overKw, circuit.getKey()));
        }
      }
    }
    for (Map.Entry<Line, double[]> line : amperes.entrySet()) {
      for (int second = 0; second < site.seconds(); second++) {
        double overA =
            line.getValue()[second] - site.roomA(line.getKey().circuit, line.getKey().sign, second);
        if (overA > 1e-4) {
          return Optional.of(
              "%s is %s A beyond its room at second %d".formatted(line.getKey(), overA, second));
        }
      }
    }
    return Optional.empty();
  }
}
